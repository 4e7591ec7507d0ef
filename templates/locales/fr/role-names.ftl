role-names = Noms de rôles
role-name = Nom du rôle
description = Description
choose = Choisir…
today = Aujourd’hui
people = { $count ->
    [one] { $count } personne
   *[other] { $count } personnes
}
age = { $days ->
    [0] depuis aujourd’hui
    [one] depuis { $days } jour
   *[other] depuis { $days } jours
}

## The master list

master-list = Liste de référence
master-list-lead = Les noms approuvés, communs à toutes les applications.
master-list-empty = La liste est vide
master-list-empty-hint = Proposez un nom au comité, ou ajoutez des noms avec « sml » dans le catalogue.
synonyms = Aussi appelé : { $names }
name-retired = Retiré
retire = Retirer…

## The review

review = Examen
review-lead = Valeurs détenues par des personnes et absentes de la liste. Elles fonctionnent telles quelles jusqu’à ce que vous les traitiez.
review-next = Prochaines exécutions :
review-last = Dernière exécution : { $time }
review-now = Exécuter maintenant
review-started = L’examen a commencé. S’il y a des valeurs à traiter, la personne responsable de la qualité des données reçoit le récapitulatif.
review-empty = Rien n’est signalé
review-empty-hint = Toutes les valeurs utilisées figurent sur la liste de référence.
flag-open = À traiter
flag-conflict = Conflit : autre nom nécessaire
flag-with-board = Devant le comité
flag-renaming = En cours de renommage
flag-used-in = Utilisée dans
flag-conflict-label = Un conflit : le nom devrait être
flag-propose = Proposer aux propriétaires
flag-accept-label = Un nouveau nom : son cas d’usage est
flag-accept = Accepter
flag-cutover = Jour proposé pour le changement
suggestions = Suggestions
reason-spelling = même nom, écrit autrement
reason-synonym = synonyme connu
reason-similar = à quelques lettres près

## The board

board = Comité
board-lead = Le comité des changements approuve toute modification de la liste de référence.
board-lead-own = Vos propositions au comité des changements.
board-empty = Aucun dossier ouvert
board-empty-hint = Les nouveaux noms, les retraits et les nouvelles applications sont soumis au vote ici.
board-past = Décisions passées
board-export = Exporter en CSV
chart-title = Valeurs signalées et approuvées à chaque examen
chart-approved = Approuvées : { $count }
chart-flagged = Signalées : { $count }
chart-summary = Les valeurs signalées sont passées de { $then } à { $now }.
proposal-new-value = Nouveau nom : { $name }
proposal-retire = Retrait : { $name }
proposal-onboard = Nouvelle application : { $name }
propose-new-value = Proposer un nom
propose-new-value-lead = Consultez le comité avant qu’une application ne commence à l’utiliser.
propose-retire = Retirer un nom
propose-retire-lead = Les personnes conservent le rôle. Là où il est encore utilisé, il est signalé pour pouvoir être renommé.
propose-onboard = Intégrer une application
propose-onboard-lead = Vous en devenez propriétaire, et c’est vous qui approuvez ses rôles.
propose-roles-hint = Séparés par des virgules. Privilégiez les noms de la liste de référence ; le comité se prononce aussi sur les autres.
propose-submit = Envoyer au comité
use-case = Cas d’usage
application-name = Nom de l’application
application-id = Identifiant de l’application
application-id-hint = Lettres, chiffres, « - », « _ » et « . ». Non modifiable par la suite.
address = Adresse web
redirect-uri = Adresse de redirection OIDC
view-case = Voir le dossier
case-open = Ouvert
case-carried = Enregistré
case-approved = Approuvé
case-rejected = Rejeté
case-withdrawn = Retiré
case-expired = Expiré
case-void = Caduc
case-void-hint = Le comité a donné son approbation, mais une autre application avait pris l’identifiant ou l’adresse entre-temps. Refaites la proposition avec d’autres valeurs.
case-onboarded = L’application est enregistrée.
case-votes = { $favour } pour, { $against } contre
case-needs = voix requises : { $count }
case-nobody = Personne d’autre ne peut voter. Un administrateur peut ajouter des membres au comité.
case-similar = Déjà sur la liste
case-unlisted = Nouveaux sur la liste
case-your-vote = Votre vote
case-discuss = Discussion
case-comment = Commenter seulement
case-withdraw = Retirer la proposition
vote-approve = Voter pour
vote-deny = Voter contre
voted-approve = { $by } a voté pour
voted-deny = { $by } a voté contre

## The integration contract

contract = Contrat d’intégration
contract-lead = Ce dont l’équipe de l’application a besoin pour la raccorder. Le secret n’en fait pas partie.
contract-download = Télécharger
contract-hash = Hash dans AIL Applications
contract-discovery = Discovery OIDC
contract-token = Token endpoint
contract-saml-metadata = Métadonnées SAML
contract-access-request = Demande d’accès
contract-api = Description de l’API
contract-roles-hint = Toute autre valeur écrite par l’application est signalée pour examen.
contract-claims = Exemples de claims
contract-saml = En SAML, l’attribut de rôle a ces valeurs :
contract-secret = Le secret de l’application
contract-secret-hint = Il ne s’affiche qu’une fois : prévoyez un endroit sûr pour le conserver.
contract-make-secret = Créer le secret
contract-secret-once = Copiez le secret maintenant. Il ne sera plus affiché.
contract-added = L’application est ajoutée. Collez-y les paramètres ci-dessous, puis essayez une connexion.
contract-issuer = Émetteur (issuer)
contract-client-id = ID client
contract-proxy = Vérification du proxy
contract-idp-entity = Entity ID de Placet
contract-sso = URL de connexion unique
contract-slo = URL de déconnexion unique
contract-sp-entity = Entity ID de l’application
contract-acs = Son assertion consumer service
contract-sp-slo = Son URL de déconnexion
contract-name-id = Format du NameID
contract-signed = Signé
contract-encrypted = Chiffré avec
contract-attributes = Attributs SAML
contract-certificate = Certificat de signature de Placet
contract-try = Essayer une connexion
contract-try-request = Demandez un rôle pour vous
contract-try-open = Ouvrez l’application et connectez-vous
contract-try-waiting = L’application ne vous a pas encore connecté.
contract-try-again = Vérifier à nouveau
contract-try-arrived = Elle vous a connecté le { $time }

## Renames

renames = Renommages
renames-empty = Aucun renommage
renames-empty-hint = Lorsque la personne responsable de la qualité des données propose un autre nom pour une valeur de votre application, il apparaît ici et vous recevez un e-mail.
view-rename = Voir le renommage
cutover = Bascule
cutover-hint = D’ici là, les personnes reçoivent les deux noms. Faites passer l’application au nouveau nom avant ce moment ({ $zone }).
rename-title = { $old } → { $new }
rename-affected = Personnes concernées
rename-with-both = { $count } avec les deux noms, dont un seul restera
rename-to-rewrite = Reste à réécrire
rename-reversible = Réversible jusqu’au
rename-agree = Accepter
rename-counter-title = Proposer un autre nom
rename-counter = Envoyer au responsable qualité des données
rename-finish-title = Terminer plus tôt
rename-finish-hint = L’ancien nom est retiré dès maintenant. Aucun retour en arrière ne sera plus possible.
rename-finish = Retirer l’ancien nom
rename-cancel = Annuler ce renommage
rename-roll-back = Revenir en arrière
rename-stop = Conserver l’ancien nom
rename-proposed = Proposé
rename-proposed-hint = L’accord des propriétaires de l’application est demandé. Rien n’a encore changé.
rename-countered = Contre-proposition
rename-countered-hint = Les propriétaires préfèrent « { $new } », et l’accord de la personne responsable de la qualité des données est demandé.
rename-with-bva = Chez l’approbateur
rename-with-bva-hint = L’un des noms est soumis à approbation : dans chaque organisation concernée, les approbateurs doivent donner leur accord comme pour une demande.
rename-overlap = Les deux noms
rename-overlap-hint = Toute personne qui détient « { $old } » reçoit aussi « { $new } », jusqu’à la bascule.
rename-agreed = Bascule effectuée
rename-agreed-hint = Tout le monde reçoit uniquement « { $new } ». Les attributions enregistrées sont en cours de réécriture.
rename-rewritten = Réécrit
rename-rewritten-hint = Tout le monde reçoit uniquement « { $new } ». Il est encore possible de revenir en arrière.
rename-done = Terminé
rename-done-hint = « { $old } » est retiré. Si l’application l’écrit encore, les personnes reçoivent « { $new } ».
rename-rolling-back = Retour en arrière en cours
rename-rolling-back-hint = Tout le monde reçoit à nouveau « { $old } ». Les attributions enregistrées sont en cours de restauration.
rename-rolled-back = Retour en arrière effectué
rename-rolled-back-hint = Tout le monde a de nouveau « { $old } », qui revient à l’examen.
rename-cancelled = Annulé
rename-cancelled-hint = Rien n’a changé, et « { $old } » revient à l’examen.
rename-expired = Expiré
rename-expired-hint = Personne n’a répondu à temps, et « { $old } » revient à l’examen.
rename-event-proposed = Proposé par { $by }
rename-event-countered = Autre nom proposé par { $by }
rename-event-agreed = Accepté par { $by }
rename-event-rewritten = Attributions réécrites
rename-event-finished = Ancien nom retiré
rename-event-cut-short = Délai de retour en arrière écourté par { $by }
rename-event-stopped = Arrêté par { $by }
rename-event-restored = Attributions restaurées
rename-event-expired = Expiré sans réponse

## Mails

open-review = Ouvrir l’examen
digest-line = { people } dans { $applications }
digest-line-suggested = { digest-line }. Suggestions : { $names }
mail-digest-subject = { $count ->
    [one] { $count } nom de rôle attend votre examen
   *[other] { $count } noms de rôles attendent votre examen
}
mail-digest-lead = Ces valeurs sont utilisées mais ne figurent pas sur la liste de référence.
mail-digest-closing = En attendant, elles fonctionnent telles quelles. Ce que vous ne traitez pas reviendra dans le prochain récapitulatif.
mail-vote-subject = Votre vote : { $title }
mail-vote-lead = { $person } a soumis un dossier au comité des changements.
mail-vote-closing = Le vote prend fin le { $deadline }.
mail-vote-reminder-subject = Rappel : { $title }
mail-vote-reminder-lead = Ce dossier attend toujours votre vote.
mail-vote-reminder-closing = { mail-vote-closing }
mail-case-settled-subject = { $outcome } – { $title }
mail-case-settled-lead = Le dossier du comité des changements est clos.
mail-case-settled-closing = Les votes et la discussion se trouvent sur sa page.
mail-rename-subject = Renommer { $old } en { $new } dans { $application } ?
mail-rename-lead = Un renommage attend votre accord. Sa page indique les personnes concernées.
mail-rename-closing = Rien ne change tant qu’il n’est pas accepté.
mail-rename-reminder-subject = Rappel : { mail-rename-subject }
mail-rename-reminder-lead = Ce renommage attend toujours votre réponse.
mail-rename-reminder-closing = { mail-rename-closing }
mail-rename-agreed-subject = Accepté : { $old } devient { $new } dans { $application }
mail-rename-agreed-lead = Jusqu’à la bascule, les personnes reçoivent les deux noms. Ensuite, elles ne reçoivent plus que { $new }.
mail-rename-agreed-closing = Assurez-vous que l’application accepte le nouveau nom d’ici là.
mail-rename-over-subject = { $outcome } : renommage de { $old } dans { $application }
mail-rename-over-lead = Le renommage de { $old } en { $new } a pris fin.
mail-rename-over-closing = Sa page en indique l’issue.
