## Why someone holds a role, or does not

why-link = Pourquoi ces rôles, et pas d’autres ?
why-title = Rôles dans { $application }
why-claims = Ce que transmettra la prochaine connexion
why-policy = La politique exigeait :
why-stage = { $count ->
    [one] { $count } approbation
   *[other] { $count } approbations
}
why-stage-for = seulement pour { $roles }
why-policy-automatic = La politique a attribué ces rôles sans approbation : { $roles }
why-taken = Retiré par l’application, ou lors de la désactivation du compte ou de l’application
why-in-review = lors d’une revue des accès
why-ended = Sa période a pris fin le { $time }.
why-denied = La demande a été refusée le { $time }.
why-trimmed = Un approbateur l’a écarté le { $time }.
why-lapsed = La demande a expiré ou a été retirée le { $time }.
why-automatic = Il n’a pas été demandé. La politique l’attribue aussitôt.
why-on-approval = Il n’a pas été demandé. Il exige une approbation.
why-not-offered = Il ne peut pas être demandé dans cette organisation.
why-request = Demander { $role }
reason-badge-held = Détenu
reason-badge-scheduled = Planifié
reason-badge-recorded = Enregistré
reason-badge-waiting = En attente
reason-badge-conflict = Interdit
reason-badge-denied = Refusé
reason-badge-trimmed = Écarté
reason-badge-lapsed = Sans décision
reason-badge-revoked = Révoqué
reason-badge-ended = Terminé
reason-badge-automatic = Non demandé
reason-badge-on-approval = Non demandé
reason-badge-not-offered = Non proposé
reason-badge-not-eligible = Non éligible

## An approver's applications

my-applications = Mes applications
my-applications-lead = Voyez qui a accès, attribuez et révoquez des rôles, et menez des revues des accès.
my-applications-empty = Vous n’êtes responsable d’aucune application
my-applications-empty-hint = Une application apparaît ici lorsque sa politique vous désigne parmi les approbateurs.
who-has-access = Qui a accès
contract-tab = Intégration
grant-title = Attribuer des rôles à une personne
search-holders = Nom, adresse ou rôle
last-sign-in = Dernière connexion le { $time }
never-signed-in = Aucune connexion à ce jour
access-empty = Aucune personne trouvée
access-empty-hint = Les personnes apparaissent ici dès qu’elles détiennent un rôle. Si vous avez fait une recherche, essayez avec moins de lettres.

## Access reviews

campaigns = Revues des accès
campaigns-empty = Pas encore de revue des accès
campaigns-empty-hint = Lors d’une revue, les approbateurs conservent ou révoquent chaque rôle détenu.
campaign-title = Revue des accès à { $application }
campaign-started = Revue lancée le { $time }
campaign-next = La prochaine revue planifiée commence le { $time }.
campaign-open = Ouverte
campaign-closed = Clôturée
campaign-closed-at = Elle a été clôturée le { $time }.
campaign-start-title = Lancer une revue
campaign-start = Lancer la revue
campaign-due = Dernier jour
campaign-unanswered = Ce que personne n’aura revu d’ici là
campaign-unanswered-keep = Ce que personne n’aura revu d’ici au { $time } sera conservé.
campaign-unanswered-revoke = Ce que personne n’aura revu d’ici au { $time } sera révoqué.
campaign-report = Télécharger le rapport
campaign-show = Afficher
campaign-show-all = Tout
campaign-own = Vos propres accès sont revus par une autre personne.
campaign-keep = Conserver la sélection
campaign-revoke = Révoquer la sélection
campaign-revoke-hint = Une révocation prend effet aussitôt, et la personne peut lire votre commentaire.
campaign-keep-all = Conserver tout le reste
campaign-keep-matching = Conserver tous les résultats de la recherche
campaign-empty = Rien à afficher
campaign-empty-hint = Il ne reste rien à revoir, ou rien ne correspond à votre recherche.
campaign-show-marked = Ceux qui méritent un regard
campaign-keep-ask = Tout conserver ? Rôles : { $count }
campaign-keep-ask-hint = Le rapport dira que vous avez confirmé chacun d’eux, sans retour possible.
campaign-keep-marked = Ceux qui méritent d’abord un regard : { $count }
campaign-keep-sure = Oui, les conserver
keep = Conserver
outcome-open = À revoir
outcome-kept = Conservé
outcome-kept-unanswered = Conservé faute de réponse
outcome-revoked = Révoqué
outcome-revoked-unanswered = Révoqué faute de réponse
outcome-gone = Terminé entre-temps

## Mails

extend = Prolonger
view-access = Voir vos rôles
mail-ends-soon-subject = Votre accès à { $application } prend bientôt fin
mail-ends-soon-lead = Ces rôles prennent fin le { $deadline }.
mail-ends-soon-closing = Si vous n’en avez plus besoin, vous n’avez rien à faire.
mail-campaign-subject = Veuillez passer en revue les accès à { $application }
mail-campaign-lead = Conservez chaque rôle encore nécessaire et révoquez les autres.
mail-campaign-closing = { $rule }
mail-campaign-reminder-subject = Rappel : { mail-campaign-subject }
mail-campaign-reminder-lead = Certains rôles attendent toujours votre revue.
mail-campaign-reminder-closing = { $rule }
mail-campaign-over-subject = La revue des accès à { $application } est terminée
mail-campaign-over-lead = Voici ce qu’il est advenu des rôles passés en revue.
mail-campaign-over-closing = Le rapport complet se trouve sur la page de la revue.
mail-revoked-subject = Des rôles vous ont été retirés dans { $application }
mail-revoked-lead = { $cause }.
mail-revoked-closing = Si vous en avez encore besoin, vous pouvez les redemander.
open-campaign = Ouvrir la revue des accès
go-back = Retour
mark-unused = Inutilisé depuis 90 jours
mark-high-risk = { option-high }
mark-moved = A changé de service
mark-unlike-colleagues = Différent des collègues
