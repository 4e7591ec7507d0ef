justification = Justification
comment = Commentaire
decided-by = Décision de
requested-by = Demandé par
deputy-for = Vous suppléez
on-behalf-of = au nom de { $person }
message = Message
valid-from = Valable à partir du
start-hint = Laissez vide pour commencer dès l’approbation.
begins = Commence le { $time }
valid-until = Valable jusqu’au
approve = Approuver
deny = Refuser
request-access = Demander l’accès
view-request = Voir la demande
back-to = Retour à { $application }
roles-left-to-approver = Au choix de l’approbateur
no-roles-yet = Aucun rôle
expires = Expire le { $time }
end-hint = L’accès dure jusqu’à la fin de ce jour ({ $zone }).
end-empty = Laissez vide pour ne pas fixer de date de fin.
end-longest = Il dure { $span } au maximum.

## The form and its closing page

form-title = Demander l’accès à { $application }
form-open = Votre demande du { $time } est toujours en cours.
form-held = Vos rôles actuels
form-held-hint = Si l’application ne les affiche pas, déconnectez-vous puis reconnectez-vous.
form-automatic = Vous obtenez aussitôt
form-further-roles = Autres rôles
form-conflict = Vous ne pouvez détenir qu’un seul de ces rôles :
form-sensitive = Ces rôles exigent une approbation supplémentaire :
form-for = Cette demande est pour { $person } ({ $email }).
form-for-other = Demander pour une autre personne
grant-now = Demander et approuver
form-further-hint = Ces rôles exigent la décision d’un approbateur.
form-roles-hint = Choisissez ce dont vous avez besoin, ou ne cochez rien et laissez l’approbateur choisir.
form-justification-hint = Expliquez à l’approbateur pourquoi vous en avez besoin.
form-no-approval = Aucune approbation n’est nécessaire.
form-nothing-left = Vous détenez tous les rôles qui peuvent être demandés ici. Si l’application ne les affiche pas, déconnectez-vous puis reconnectez-vous.
form-deciders = Qui décide
form-deciders-then = puis
form-deciders-others = et { $count } de plus
form-deciders-reserve = un suppléant ou un administrateur
form-usually = Une décision prend d’habitude { $span }.

closing-pending = Votre demande a été envoyée
closing-recorded = Votre demande est enregistrée
closing-sign-in-again = Vous avez accès
closing-scheduled = Votre accès est planifié
closing-in-effect = Vous avez accès
closing-ended = Votre accès a pris fin
closing-revoked = Votre accès a été révoqué
closing-denied = Votre demande a été refusée
closing-withdrawn = Votre demande a été retirée
closing-expired = Votre demande a expiré
closing-automatic = Vous obtenez sans approbation : { $roles }.

## Where a request stands: as a badge, for the requester, and for others

standing-pending = En attente
standing-recorded = Enregistrée
standing-sign-in-again = Accordée : se reconnecter
standing-scheduled = Planifiée
standing-in-effect = En vigueur
standing-ended = Terminée
standing-revoked = Révoquée
standing-denied = Refusée
standing-withdrawn = Retirée
standing-expired = Expirée

own-pending = Un approbateur va décider, et vous recevrez un e-mail.
own-recorded = La demande est approuvée et enregistrée ; les rôles suivront sous peu. Inutile de la refaire.
own-sign-in-again = Déconnectez-vous puis reconnectez-vous pour utiliser vos rôles dans { $application }.
own-scheduled = La demande est approuvée. Connectez-vous après le début de la période pour utiliser vos rôles dans { $application }.
own-in-effect = { $application } a reçu ces rôles lors de votre connexion.
own-ended = La période de ces rôles est terminée. Vous pouvez les redemander.
own-revoked = Ces rôles ont été révoqués.
own-denied = Un approbateur a refusé cette demande.
own-withdrawn = Cette demande a été retirée avant toute décision.
own-expired = Personne n’a décidé à temps. Vous pouvez refaire une demande.

other-pending = { $person } attend une décision.
other-recorded = L’approbation est enregistrée ; les rôles suivront sous peu. Il n’y a plus rien à faire.
other-sign-in-again = { $person } aura ces rôles à sa prochaine connexion.
other-scheduled = La demande est approuvée, mais sa période n’a pas encore commencé.
other-in-effect = { $person } a ouvert une session avec ces rôles.
other-ended = La période de ces rôles est terminée.
other-revoked = Ces rôles ont été révoqués.
other-denied = Cette demande a été refusée.
other-withdrawn = Cette demande a été retirée. Il n’y a rien à décider.
other-expired = Personne n’a décidé à temps.

## The request's page

request-title = Accès à { $application }
request-details = Détails
request-held = Rôles actuels
ballot = Votre décision
ballot-approve = Confirmez votre approbation
ballot-deny = Confirmez votre refus
ballot-roles = Rôles à attribuer si vous approuvez
ballot-comment-hint = La personne qui a fait la demande le lira.
ballot-deputy = Vous décidez au nom de { $person }.
ask-title = Poser une question sur la demande
question = Question
ask = Envoyer la question
answer-title = Un approbateur a une question
answer = Votre réponse
answer-send = Envoyer la réponse
nudge-title = L’attente est trop longue ?
nudge = Relancer les approbateurs
withdraw-title = Vous n’en avez plus besoin ?
withdraw = Retirer la demande
revoke-title = Révoquer cet accès
give-back-title = Restituer cet accès
give-back = Restituer
revoke-reason = Motif
revoke = Révoquer

timeline = Historique
timeline-awaited = En attente de { $people }
timeline-nobody = Aucun approbateur n’est disponible. Dès que la politique en désigne un autre, retirez cette demande et refaites-la.
still-held = Le rôle « { $role } » est conservé, car il provient aussi d’une autre attribution.
timeline-stage = Étape { $stage } sur { $stages }
timeline-missing = Approbations encore nécessaires : { $count }
timeline-deputy = { $deputy } supplée { $person }.
timeline-escalates = D’autres approbateurs sont sollicités à partir du { $time }.
event-question = Question de { $by }
event-answer = Réponse de { $by }
event-nudge = Relance de { $by }
event-escalation = En retard : autres approbateurs sollicités
event-revoked-in-review = Révocation faute de confirmation lors d’une revue
timeline-sign-in = En attente de la prochaine connexion
event-requested = Demande de { $by }
event-approved = Approbation par { $by }
event-denied = Refus par { $by }
event-withdrawn = Demande retirée
event-expired = Expirée sans décision
event-granted = Rôles attribués
event-granted-automatically = Rôles attribués par la politique
event-in-effect = Rôles transmis lors d’une connexion
event-revoked = Révocation par { $by }

## Lists

my-access = Mes accès
my-access-lead = Les rôles que vous détenez. Une application est informée d’un changement à votre prochaine connexion.
my-access-empty = Vous ne détenez encore aucun rôle
my-access-empty-hint = Dès qu’une demande est accordée, ses rôles apparaissent ici.
source-application = Attribué par l’application
source-approval = Approuvé
source-auto-role = Attribué par la politique
source-import = Importé
my-requests = Mes demandes
my-requests-lead = Vos demandes, de la plus récente à la plus ancienne.
my-requests-empty = Vous n’avez encore rien demandé
my-requests-empty-hint = Ouvrez une application, ou choisissez-en une dans le catalogue.
inbox = À traiter
inbox-waiting = En attente de votre décision
inbox-decided = Vos décisions
inbox-empty = Rien à traiter
inbox-empty-hint = Lorsqu’une demande attend votre décision, elle apparaît ici et vous recevez un e-mail.
inbox-decided-empty = Vous n’avez encore pris aucune décision
inbox-decided-empty-hint = Les demandes que vous approuvez ou refusez sont conservées ici.

inbox-select = Sélectionner la demande de { $person } pour { $application }
inbox-bulk = Décider des demandes sélectionnées
inbox-bulk-hint = L’approbation attribue les rôles affichés pour la période demandée.
inbox-approve = Approuver la sélection
inbox-deny = Refuser la sélection
inbox-done = Décisions enregistrées : { $count }.
inbox-campaign = La revue des accès à { $application } est ouverte jusqu’au { $time }.

## Absence

absence = Absence
absence-lead = Pendant votre absence, votre suppléant peut décider des demandes qui vous attendent. Ses décisions sont enregistrées comme prises en votre nom.
absence-planned = { $deputy } vous supplée du { $from } au { $until }.
absence-deputy = Nom d’utilisateur ou adresse e-mail du suppléant
absence-from = Premier jour
absence-until = Dernier jour
absence-save = Enregistrer l’absence
absence-end = Supprimer l’absence
absence-empty = Vous n’avez pas besoin de suppléant
absence-empty-hint = Seuls les approbateurs et les responsables hiérarchiques en désignent un.

## Mails

mail-greeting = Bonjour { $name },
mail-decide-subject = { $person } demande l’accès à { $application }
mail-decide-lead = { $person } a demandé un accès, et vous faites partie des approbateurs.
mail-decide-closing = Un lien ne fait qu’ouvrir la demande : rien n’est décidé avant votre connexion et votre confirmation. La demande expire le { $deadline }.
mail-reminder-subject = Rappel : { mail-decide-subject }
mail-reminder-lead = { $person } attend toujours votre décision.
mail-reminder-closing = { mail-decide-closing }
mail-overdue-subject = En retard : { mail-decide-subject }
mail-overdue-lead = Faute de décision dans les délais, d’autres approbateurs sont sollicités pour cette demande.
mail-overdue-closing = { mail-decide-closing }
mail-nudge-subject = Toujours en attente : { mail-decide-subject }
mail-nudge-lead = { $by } vous prie de prendre une décision sur cette demande.
mail-nudge-closing = { mail-decide-closing }
mail-question-subject = Une question sur la demande pour { $application }
mail-question-lead = { $by } souhaite en savoir plus avant de décider.
mail-question-closing = Veuillez répondre sur la page de la demande. Celle-ci expire le { $deadline }.
mail-answer-subject = Réponse reçue : { mail-decide-subject }
mail-answer-lead = { $by } a répondu à votre question.
mail-answer-closing = { mail-decide-closing }
mail-approved-subject = Accès à { $application } accordé
mail-approved-lead = La demande pour { $person } a été approuvée.
mail-approved-closing = Les rôles sont transmis à la première connexion pendant la période de validité.
mail-granted-subject = Accès à { $application } accordé
mail-granted-lead = Votre demande a été approuvée.
mail-granted-closing = Déconnectez-vous puis reconnectez-vous pour utiliser vos rôles.
mail-denied-subject = Accès à { $application } refusé
mail-denied-lead = Votre demande a été refusée.
mail-denied-closing = Si la situation change, vous pouvez refaire une demande.
mail-expired-subject = Votre demande pour { $application } a expiré
mail-expired-lead = Aucune décision n’a été prise sur votre demande avant le { $deadline }.
mail-expired-closing = Si vous avez toujours besoin de cet accès, veuillez refaire une demande.
mail-sign-in-again-subject = Reconnectez-vous pour utiliser vos rôles dans { $application }
mail-sign-in-again-lead = Votre demande a été approuvée, mais { $application } n’a pas encore reçu vos nouveaux rôles.
mail-sign-in-again-closing = Déconnectez-vous de l’application puis reconnectez-vous. Il n’y aura pas d’autre rappel.
catalogue = Catalogue
catalogue-search = Application, tâche ou rôle
catalogue-other = Autres applications
catalogue-held = Accès accordé
catalogue-automatic = Immédiat
catalogue-for = Vous choisissez pour { $person }.
catalogue-empty = Aucune application trouvée
catalogue-empty-hint = Essayez avec moins de mots ou une autre catégorie.
filter-all = Tout
home-inbox = Demandes en attente de votre décision : { $count }
home-ending = Se termine bientôt
home-waiting = Vous attendez
home-open = Ouvrir
home-open-named = Ouvrir { $application }
