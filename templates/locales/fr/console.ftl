save = Enregistrer
saved = C’est fait.
settings = Paramètres
read-only = Seuls les administrateurs modifient ces paramètres.
kind-applications = Applications
kind-people = Personnes
kind-groups = Groupes
kind-clients = Organisations
kind-providers = Fournisseurs d’identité
kind-themes = Thèmes
kind-policy = Politique
new-applications = Ajouter une application
new-people = Ajouter une personne
new-groups = Ajouter un groupe
new-clients = Ajouter une organisation
new-providers = Ajouter un fournisseur
new-themes = Ajouter un thème
entries-empty = Aucun résultat
entries-empty-hint = Ajoutez un élément, ou cherchez avec moins de lettres.

## The overview

overview = Vue d’ensemble
start-title = Trois étapes pour commencer
start-import = Importer des personnes et leurs rôles depuis un tableur
overview-waiting = En attente de décision
overview-waiting-total = demandes en cours
overview-decided = Délai de décision
overview-decided-total = traitées en 90 jours
overview-median = médiane
overview-ending = Attributions arrivant à échéance
overview-ending-total = dans les 90 prochains jours
overview-oldest = Attentes les plus longues
overview-undelivered = E-mails et événements non remis : { $count }
band-under = moins de { $to }
band-between = de { $from } à { $to }
band-over = plus de { $from }

## The forms' sections

section-general = Général
section-more = Plus
section-roles = Règles des rôles
section-sign-in = Adresses et connexion
section-oidc = OpenID Connect
section-saml = SAML
section-claims = Ce qu’elle peut lire et faire
section-reviews = Revues des accès
section-webhook = Webhook
section-deadlines = Délais et approbateurs de réserve
section-stages = Étape d’approbation { $number }
section-stages-hint = Une étape sans approbateur est ignorée. Après l’enregistrement, vous pourrez ajouter d’autres étapes.
section-questions = Question { $number }
section-questions-hint = Elle est posée dans le formulaire de demande. Une question sans texte est ignorée.

## How to fill in a field

shape-id = Lettres, chiffres, « - », « _ » et « . ». Non modifiable par la suite.
shape-span = Une durée telle que 36h ou 14d.
shape-colour = Une couleur telle que #1f5c4d.
shape-metadata = Collez le XML. Il renseigne les adresses et les certificats.
shape-lines = Une valeur par ligne.
shape-sets = Un ensemble par ligne, avec des virgules entre ses rôles.
shape-pairs = Une paire « nom = valeur » par ligne.
shape-person = Un nom d’utilisateur ou une adresse e-mail.
shape-people = Un nom d’utilisateur ou une adresse e-mail par ligne.
shape-secret = Laissez vide pour conserver le secret enregistré.

## Fields

field-id = Identifiant
field-name = Nom
field-members = Membres
field-primary-color = Couleur des boutons
field-header-color = Couleur de l’en-tête
field-logo = Logo
keep-logo = Conserver le logo actuel, sauf si un nouveau est choisi
field-email = Adresse e-mail
field-username = Nom d’utilisateur, s’il diffère de l’adresse
field-active = Compte actif. Le désactiver met définitivement fin à tous ses accès.
field-manager = Responsable hiérarchique
field-given_name = Prénom
field-family_name = Nom de famille
field-language = Langue
field-platform-roles = Fonctions dans Placet
field-federation-id = Identifiant de fédération
field-attributes = Attributs
field-roles = Rôles
field-clients = Organisations dont elle fait partie, outre celles qui ont une politique
field-approval-only = Rôles que l’application ne peut pas écrire elle-même
field-conflicts = Rôles non cumulables
field-coarse-role = Rôle sans lequel personne n’entre
field-enforce-coarse-role = Exiger aussi ce rôle lors des connexions OpenID Connect et SAML
field-strict-roles = Refuser les valeurs absentes de la liste de référence
field-owners = Propriétaires
field-urls = Adresses de l’application
field-return-urls = Autres adresses de retour
field-theme = Thème
field-min-assurance = Niveau de garantie minimal
field-oidc-redirect-uris = Adresses de redirection pour OpenID Connect
field-oidc-post-logout-redirect-uris = Adresses après la déconnexion
field-oidc-backchannel-logout-uri = Adresse de déconnexion back-channel
field-oidc-public = Elle s’exécute dans un navigateur ou sur un appareil, et n’a pas de secret
field-oidc-signing-algorithm = Algorithme de signature
field-oidc-jwks = Ses clés publiques, sous forme de JWK set
field-saml-metadata = Métadonnées
field-saml-entity-id = Entity ID
field-saml-acs-urls = Assertion Consumer Services
field-saml-name-id = Format du NameID
field-saml-sign = Éléments signés
field-saml-require-signed-requests = Ses requêtes doivent être signées
field-saml-encrypt = Chiffrer les assertions
field-saml-cipher = Algorithme de chiffrement
field-saml-attributes = Autres noms des attributs
field-saml-sso-url = Adresse de connexion
field-ail-scope = Rôles qui lui sont transmis
field-ail-applications = Elle reçoit la liste des applications qu’une personne a utilisées
field-identity-card = Elle reçoit les cartes d’identité des identités liées
field-release = Attributs qui lui sont transmis
field-ail-lookup = Elle peut consulter toute personne dont elle connaît l’identifiant de fédération
field-writes-roles = Elle peut écrire des rôles par l’API
field-writes-to-strangers = Elle peut écrire des rôles pour des personnes qui ne s’y sont jamais connectées
field-governance-api = Elle peut agir avec tous les droits de quiconque s’y connecte
field-scim = C’est un annuaire : elle peut créer, modifier et désactiver toute personne
field-access-review-every = Intervalle entre les revues
field-access-review-lasts = Durée d’une revue
field-access-review-remind-after = Intervalle des rappels aux personnes chargées de la revue
field-access-review-unanswered = Ce que personne n’a revu à temps
field-webhook-url = Adresse
field-webhook-allow-private = L’adresse peut se trouver sur un réseau privé
field-webhook-secret = Secret de signature
field-preset = Préréglage
field-disabled = Désactivé
field-existing-only = Il ne peut pas créer de comptes
field-trust-email = Se fier aux adresses qu’il transmet
field-session-check = Lui demander en arrière-plan si une session est ouverte
field-encrypted = Ses réponses doivent être chiffrées
field-level = Niveau de garantie
field-levels = Niveaux de garantie, selon ses propres noms
field-oidc-issuer = Émetteur (issuer)
field-oidc-client-id = Client ID de Placet chez ce fournisseur
field-oidc-secret = Secret de Placet chez ce fournisseur
field-oidc-scopes = Scopes
field-oidc-service-code = Code de service pour itsme
field-claims-subject = Claim qui identifie une personne
field-claims-name = Claims qui composent le nom
field-claims-email = Claim contenant l’adresse e-mail
field-claims-card = Claims de la carte d’identité
field-auto-roles = Rôles attribués aussitôt
field-max-duration = Durée maximale
field-remind-after = Intervalle des rappels aux approbateurs
field-expire-after = Une demande expire après
field-escalate-after = Faire remonter une étape après
field-escalate-to = Faire remonter à
field-fallback = Qui solliciter s’il ne reste aucun approbateur
field-warn-before = Préavis avant la fin de l’accès
field-approver-assurance = Niveau de garantie minimal des approbateurs
field-pending-text = Message final lorsqu’un approbateur doit encore décider
field-granted-text = Message final lorsque les rôles sont attribués aussitôt
field-relogin-remind-after = Rappeler à la personne de se reconnecter après
field-relogin-expire-after = Cesser d’attendre cette connexion après
field-stages-approvers = Approbateurs
field-stages-groups = Groupes
field-stages-manager = Responsable hiérarchique de la personne qui demande
field-stages-quorum = Approbations nécessaires, s’il en faut plusieurs
field-stages-for-roles = Seulement pour ces rôles
field-questions-text = Question
field-questions-id = Identifiant
field-questions-required = Réponse obligatoire
field-questions-choices = Réponses proposées

option-default = Par défaut
option-en = English
option-de = Deutsch
option-fr = Français
option-it = Italiano
option-nl = Nederlands
option-admin = Administrateur
option-auditor = Auditeur
option-data-quality-lead = Responsable qualité des données
option-board = Membre du comité
option-disabled = Désactivé
option-retired = Hors service
option-own = Les siens
option-all = Ceux de toutes les applications
option-keep = Conserver
option-revoke = Révoquer

## An application's policies, secret and preview

policies = Politiques
policies-none = Une politique définit comment obtenir des rôles dans une organisation. Il n’y en a aucune à afficher.
policy-title = Politique pour { $client }
policy-add = Ajouter une politique pour { $client }
policy-summary = Étapes d’approbation : { $stages } · Rôles attribués aussitôt : { $automatic }
policy-remove = Supprimer la politique
secret-rotate = Créer un nouveau secret
secret-old-works = Validité restante du secret actuel
secret-no-overlap = aucune
secret-overlap = Le secret précédent fonctionne jusqu’au { $time }.
secret-end-overlap = Invalider l’ancien secret maintenant
retired-hint = Cette application est hors service. L’enregistrer la remet en service, sans ses attributions.
preview = Aperçu
preview-lead = Ce qu’une connexion par mot de passe transmettrait maintenant. Rien n’est signé, et la personne n’est pas connectée.
preview-assertion = Assertion SAML

action-invite = Envoyer un lien pour choisir un mot de passe
action-export = Télécharger ses données
action-sure = Je comprends que cette action est irréversible
action-erase = Effacer cette personne
action-erase-hint = Ses accès prennent fin ; son nom, son adresse et tout texte libre à son sujet sont supprimés. Ce qu’elle a détenu et décidé reste consigné sous son identifiant de fédération.
action-retire = Mettre cette application hors service
action-retire-hint = Toutes ses attributions et demandes en cours prennent fin, et ses paramètres sont supprimés. Les demandes passées restent consultables.
action-delete = Supprimer ce groupe
action-delete-hint = Ses membres restent inchangés. Un groupe désigné dans une politique ne peut pas être supprimé.

## Mail and webhooks

undelivered = Non remis
undelivered-lead = E-mails et événements de webhook refusés ou pas encore acceptés. Les demandes elles-mêmes suivent leur cours.
undelivered-empty = Tout a été remis
undelivered-empty-hint = Si un serveur de messagerie ou une application refuse un message, il apparaît ici avec la cause.
failed-mails-attempts = { $count ->
    [one] { $count } tentative, le { $last }
   *[other] { $count } tentatives, la dernière le { $last }
}
delivery-sent = Remis
delivery-failed = Échec
delivery-retrying = Nouvelle tentative
send-again = Renvoyer
webhook-secret = Afficher l’adresse et le secret de signature
webhook-empty = Rien n’a été envoyé
webhook-empty-hint = Dès que les paramètres indiquent un webhook, ses événements sont listés ici.

## Tables

import = Importer
export = Exporter
table-grants = Attributions
import-table = Contenu du tableau
import-file = Fichier XLSX ou CSV
import-other-file = Un autre fichier, à la place de celui qui a été lu
import-columns = Colonnes
import-columns-hint = Celles en gras sont obligatoires. Importez les personnes avant leurs attributions.
import-date-order = Format des dates
import-dmy = Jour, mois, année
import-mdy = Mois, jour, année
import-encoding = Encodage
import-sheet = Feuille
import-revive = Attribuer aussi les rôles révoqués ou échus
import-confirm = Importer maintenant
import-done = Le tableau a été importé.
import-code-page = Le fichier n’est pas en UTF-8 et est lu en { $name }. Vérifiez les lettres accentuées.
import-ignored = Ces colonnes sont ignorées : { $names }
import-row = Ligne { $row } :
import-cell = Ligne { $row }, colonne { $column } :
row-added = Ajout
row-changed = Modification
row-unchanged = Sans changement
row-past = Ignoré : date de fin passée
row-lost = Ignoré : rôle révoqué ou échu
row-fault = Erreurs
