audit = Audit
audit-log = Journal
audit-about = Personne, application ou identifiant
audit-action = L’action commence par
audit-from = Du
audit-until = Au
audit-search = Rechercher
audit-lead = Les plus récentes d’abord. L’export contient toutes les entrées correspondantes.
audit-checkpoint = Point de contrôle signé
audit-older = Entrées plus anciennes
audit-empty = Aucune entrée ne correspond
audit-empty-hint = Désignez une personne par son nom d’utilisateur, son adresse ou son identifiant de fédération, et tout autre élément par son identifiant.

holders = Qui détenait un rôle
holders-application = Application
holders-role = Rôle
holders-day = À cette date
holders-by-approval = Approuvé
holders-by-auto-role = Attribué par la politique
holders-by-application = Écrit par l’application
holders-by-import = Importé
holders-no-end = sans date de fin
holders-empty = Personne ne le détenait ce jour-là
holders-empty-hint = Le nom du rôle doit correspondre exactement.

receipt = Télécharger le reçu signé
