## Signing in

continue-with = Continuer avec { $name }
start-again = Retour à la connexion
step-up-title = Une connexion plus sûre est nécessaire
step-up-enrol = Un mot de passe seul ne suffit pas ici. Ajoutez une application d’authentification pour continuer aussitôt.
step-up-password = Votre connexion n’est pas assez sûre ici. Ajoutez un mot de passe et une application d’authentification à votre compte, puis revenez.
step-up-impossible = Aucun des moyens de connexion proposés ici n’est assez sûr. Veuillez en informer votre administrateur.
matching-title = Avez-vous un compte ?
matching-lead = { $provider } a confirmé votre identité, pour la première fois ici. Connectez-vous une fois à votre compte, et les deux resteront liés.
matching-new = Pas encore de compte ?
code = Code
code-title = Saisissez votre code
code-lead = Les six chiffres de votre application d’authentification, ou un code de récupération.
code-wrong = Le code est incorrect ou a déjà servi. Attendez le suivant et réessayez.
code-paused = Trop de codes incorrects ont été saisis. Réessayez après le { $time }.
card-title = Lecture de votre carte
card-lead = Choisissez votre certificat d’authentification et saisissez votre code PIN lorsque le navigateur le demande.

mishap-cancelled = La connexion a été annulée ou refusée chez le fournisseur. Réessayez ou choisissez un autre moyen.
mishap-unreachable = Le fournisseur est injoignable. Réessayez dans un instant ou choisissez un autre moyen.
mishap-invalid = La réponse du fournisseur n’a pas pu être acceptée. Réessayez ; si le problème persiste, informez votre administrateur.
mishap-missing-attribute = Le fournisseur n’a pas transmis « { $name } », qui est nécessaire pour vous reconnaître. Veuillez en informer votre administrateur.
mishap-nobody-there = Vous n’avez pas de session ouverte chez le fournisseur. Réessayez ou choisissez un autre moyen.
mishap-expired = Cette tentative a expiré ou a commencé dans un autre navigateur. Veuillez recommencer.
mishap-card-not-read = Votre carte n’a pas pu être lue. Vérifiez le lecteur, la carte et votre code PIN, puis réessayez ; il faudra peut-être redémarrer le navigateur. Vous pouvez aussi choisir un autre moyen.
mishap-card-refused = Ce certificat ne permet pas de vous connecter. Choisissez le certificat d’authentification de la carte et vérifiez qu’elle est valable.
mishap-card-unchecked = La validité de votre carte ne peut pas être vérifiée pour le moment. Réessayez plus tard ou choisissez un autre moyen.
mishap-disabled = Ce compte est désactivé. Veuillez vous adresser à votre administrateur.
mishap-identity-taken = Cette identité est déjà liée à un autre compte.
mishap-other-tenant = Ce compte appartient à une organisation qui ne peut pas se connecter ici. Réessayez avec votre compte professionnel.

## New accounts and forgotten passwords

register = Créer un compte
register-instead = J’ai déjà un compte
reset-link = Mot de passe oublié ?
reset-lead = Vous recevrez un lien pour en choisir un nouveau.
reset-submit = Envoyer le lien
reset-done = Votre nouveau mot de passe est enregistré. Utilisez-le pour vous connecter.
notice-mailed = Consultez vos e-mails
notice-mailed-hint = Si l’adresse peut servir à cet effet, un e-mail indiquant la marche à suivre est en route. Cela peut prendre quelques minutes.
choose-password-lead = Choisissez un mot de passe pour { $username }.
link-activate = Activer votre compte
link-register = Activer votre compte
link-reset = Enregistrer un nouveau mot de passe
link-exists = Se connecter
link-verify = Créer le compte
link-verify-lead = Votre compte aura l’adresse { $email }.
link-confirm-email = Confirmer la nouvelle adresse
link-confirm-email-lead = Désormais, les e-mails de Placet seront envoyés à { $email }, et vous vous connecterez avec cette adresse.
link-invite = Choisir votre mot de passe

## The account page

account = Compte
language-hint = Pour les pages et les e-mails. Tant que vous n’en choisissez pas, les pages suivent la langue de votre navigateur.
language-save = Utiliser cette langue
export-own-data = Télécharger tout ce que Placet conserve à votre sujet
password-new = Nouveau mot de passe
password-current = Mot de passe actuel
password-none = Vous n’avez pas de mot de passe. En définir un vous permet aussi de vous connecter directement ici.
password-save = Enregistrer le mot de passe
totp = Application d’authentification
totp-on = Activée
totp-lead = Avec une application d’authentification, votre mot de passe seul ne suffit plus à ouvrir votre compte.
totp-set-up = Configurer une application d’authentification
totp-replace = Reconfigurer
totp-remove = Désactiver
totp-codes-left = { $count ->
    [one] Il vous reste { $count } code de récupération.
   *[other] Il vous reste { $count } codes de récupération.
} Une reconfiguration vous en donne dix.
totp-scan = Scannez ceci avec votre application d’authentification, puis saisissez le code affiché.
totp-qr = Code QR contenant votre clé
totp-type = Ou saisissez la clé :
totp-turn-on = Activer
recovery-title = Conservez ces codes de récupération
recovery-lead = Chacun remplace un code une seule fois si vous perdez votre appareil. Ils ne seront plus affichés.
identities = Identités liées
identities-none = Liez une identité pour pouvoir aussi vous connecter avec elle.
identity-add = Lier { $name }
identity-remove = Supprimer { $name }
done-password-changed = Votre mot de passe est enregistré, et vos autres sessions ont pris fin.
done-totp-removed = L’application d’authentification est désactivée.
done-linked = L’identité est liée.
done-unlinked = L’identité est supprimée.

administration = Administration
lookup-has-totp = Cette personne utilise une application d’authentification. Vérifiez qui en fait la demande avant de la réinitialiser : son mot de passe suffira ensuite pour se connecter.
lookup-reset = Réinitialiser l’application d’authentification

## Mails

mail-once = Le lien ne fonctionne qu’une fois, jusqu’au { $deadline }. Si vous n’avez rien demandé, ignorez ce message : rien ne changera.
mail-activate-subject = Activez votre compte pour { $application }
mail-activate-lead = Un compte pour { $application } vous attend. Choisissez un mot de passe pour commencer à l’utiliser.
mail-activate-closing = Le lien ne fonctionne qu’une fois, jusqu’au { $deadline }. Si vous n’attendiez pas ce message, ignorez-le.
mail-confirm-email-subject = Confirmez votre nouvelle adresse e-mail
mail-confirm-email-lead = Cette adresse a été indiquée comme nouvelle adresse de votre compte. Connectez-vous et confirmez-la.
mail-confirm-email-closing = { mail-once }
mail-register-subject = Activez votre compte
mail-register-lead = Choisissez un mot de passe, et votre compte sera prêt.
mail-register-closing = { mail-once }
mail-verify-subject = Confirmez votre adresse e-mail
mail-verify-lead = Ouvrez ce lien dans le navigateur où vous avez commencé, et votre compte sera prêt.
mail-verify-closing = { mail-once }
mail-reset-subject = Choisissez un nouveau mot de passe
mail-reset-lead = Quelqu’un, sans doute vous, a demandé la réinitialisation de votre mot de passe.
mail-reset-closing = { mail-once }
mail-exists-subject = Vous avez déjà un compte
mail-exists-lead = Quelqu’un, sans doute vous, a tenté de créer un compte avec cette adresse. Connectez-vous à votre compte existant ; vous pourrez y réinitialiser le mot de passe.
mail-exists-closing = Si ce n’était pas vous, ignorez ce message : rien n’a changé.
mail-test-subject = E-mail de test de Placet
mail-test-lead = Vous avez demandé cet e-mail dans la console. Il montre que les e-mails de Placet vous parviennent.
mail-test-closing = S’il a été classé comme indésirable, ceux des autres le seront aussi.
mail-invite-subject = Bienvenue : votre compte est prêt
mail-invite-lead = Vous êtes invité : c’est ici que vous vous connectez aux applications de votre organisation et demandez des accès. Choisissez d’abord un mot de passe.
mail-invite-closing = { mail-activate-closing }
device-title = Connecter un appareil
device-lead = Saisissez le code affiché par l’appareil ou le programme devant vous.
device-code = Code
device-question = Se connecter à { $application } sur un appareil ?
device-warning = N’autorisez que si vous venez de lancer vous-même la demande et que votre propre appareil affiche { $code }. Si quelqu’un vous a envoyé le code ou le lien, cette personne obtiendrait votre accès.
device-can = L’appareil pourra :
device-acts = utiliser { $application } en tant que { $name }
device-roles = y utiliser vos rôles : { $roles }
device-profile = lire votre nom et votre nom d’utilisateur
device-email = lire votre adresse e-mail
device-governs = faire tout ce que vous pouvez faire dans Placet, par exemple approuver des demandes
device-online = Cela dure jusqu’à la fin de votre session dans ce navigateur.
device-offline = Cela dure { $span }, même si vous vous déconnectez. Vous pouvez y mettre fin plus tôt dans vos sessions.
device-allow = Autoriser
device-deny = Refuser
sign-ins-offline = La connexion est maintenue quand vous vous déconnectez.
