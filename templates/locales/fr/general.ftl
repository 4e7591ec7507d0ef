skip-to-content = Aller au contenu
main-navigation = Navigation principale
application = Application
client = Organisation
person = Personne
roles = Rôles
optional = facultatif
older = Plus anciens
next-page = Page suivante

## Times

when = { $day } { $month } { $year } à { $time } { $zone }
until = jusqu’au { $end }
no-end = Sans date de fin
month-1 = janv.
month-2 = févr.
month-3 = mars
month-4 = avr.
month-5 = mai
month-6 = juin
month-7 = juil.
month-8 = août
month-9 = sept.
month-10 = oct.
month-11 = nov.
month-12 = déc.
span-d = { $count ->
    [one] { $count } jour
   *[other] { $count } jours
}
span-h = { $count ->
    [one] { $count } heure
   *[other] { $count } heures
}
span-m = { $count ->
    [one] { $count } minute
   *[other] { $count } minutes
}
span-s = { $count ->
    [one] { $count } seconde
   *[other] { $count } secondes
}

## Notices

notice-invalid = Ce lien ou ce formulaire comporte une erreur
notice-invalid-hint = Rien n’a changé. Si vous venez d’une application, transmettez ce message à l’équipe qui la gère.
notice-forbidden = Vous n’y avez pas accès
notice-forbidden-hint = Si vous avez un autre compte, déconnectez-vous et essayez avec celui-ci.
notice-not-found = Il n’y a rien ici
notice-not-found-hint = Vérifiez l’adresse, et que vous utilisez le compte auquel le lien était destiné.
notice-conflict = Ce n’est pas possible pour le moment
notice-conflict-hint = Rien n’a changé.
notice-stale-form = Ce formulaire a expiré
notice-stale-form-hint = Rien n’a changé. Revenez en arrière, rechargez la page et réessayez. Votre navigateur doit accepter les cookies de ce site.
notice-too-large = L’envoi est trop volumineux
notice-too-large-hint = Rien n’a changé. Revenez en arrière, raccourcissez votre texte et réessayez.
notice-busy = Trop de requêtes en ce moment
notice-busy-hint = Rien n’a changé. Attendez une minute et réessayez.
notice-failure = Une erreur s’est produite de notre côté
notice-failure-hint = Veuillez réessayer dans un instant. Si le problème persiste, informez votre administrateur : la cause figure dans le journal.
notice-signed-out = Votre session est fermée
notice-signed-out-hint = Votre prochaine connexion transmettra vos rôles actuels.

notice-email-changed = Votre adresse a été modifiée
notice-email-changed-hint = Les applications en seront informées à votre prochaine connexion.
notice-device-allowed = L’appareil est connecté
notice-device-allowed-hint = Retournez à l’appareil. Il continue dans quelques secondes.
notice-device-denied = L’appareil a été refusé
notice-device-denied-hint = Il n’a obtenu aucun accès et son code n’est plus valable.

choice-title = Choisissez une organisation
choice-sign-in = Une connexion transmet les rôles d’une seule organisation. Pour laquelle vous connectez-vous ?
choice-request = Plusieurs conviennent. Laquelle votre demande concerne-t-elle ?

## Signing in

sign-in = Se connecter
sign-in-as-other = Se connecter avec un autre compte
sign-in-for = pour continuer vers { $application }
sign-in-name = Nom d’utilisateur ou adresse e-mail
sign-in-wrong = Le nom ou le mot de passe est incorrect. Vérifiez-les et réessayez.
sign-in-paused = Trop de mots de passe incorrects ont été saisis pour ce nom. Réessayez après le { $time }.
sign-out = Se déconnecter
sign-out-title = Se déconnecter ?
sign-out-hint = Cela vous déconnecte de Placet et des applications que vous avez ouvertes par son intermédiaire dans ce navigateur.
sign-out-stay = Garder la session ouverte
continue = Continuer
onward-title = Un instant
onward-hint = Redirection vers l’application en cours. Si rien ne se passe, appuyez sur le bouton.
sign-ins = Sessions
sign-ins-lead = Vos sessions ouvertes. Lorsque vous en fermez une, les applications pour lesquelles elle a servi en sont informées.
sign-ins-current = Ce navigateur
sign-ins-unknown-device = Navigateur inconnu
sign-ins-period = Depuis le { $start }, jusqu’au { $end }
sign-ins-end = Fermer
sign-ins-end-all = Se déconnecter partout
sign-out-no-return = Vous ne serez pas renvoyé vers l’application, car sa demande comporte une erreur :
sign-in-next = Suivant
sign-in-with-password = J’ai un mot de passe ici
username = Nom d’utilisateur
password = Mot de passe
password-hint = Au moins 8 caractères, ni votre nom ni un mot de passe courant.
email = Adresse e-mail
full-name = Nom complet
setup-title = Bienvenue dans Placet
setup-lead = Créez le premier administrateur. Ce lien ne fonctionne qu’une fois.
setup-submit = Créer l’administrateur
setup-guards = Recommandé
setup-admin_assurance = Les administrateurs, les auditeurs, l’assistance et le comité ont besoin d’un second facteur. Vous ajouterez le vôtre ensuite.
setup-confirm_first_factor = Le premier ajout d’un second facteur exige un lien reçu par e-mail, pour qu’un voleur ne puisse pas le faire. Il faut un serveur de messagerie.

## API reference

api-title = API REST
api-parameters = Paramètres
api-body = Corps
api-responses = Réponses
api-schemas = Schémas
api-required = obligatoire
api-index = Index
