team = Mon équipe
team-lead = Les personnes qui relèvent de vous. Suivez le nom d’une application pour voir pourquoi quelqu’un a un rôle, ou pour le retirer.
team-request = Demander pour cette personne
team-empty = Personne ne relève de vous
team-empty-hint = Les personnes apparaissent ici quand vous êtes inscrit comme leur responsable.
search-people = Nom ou adresse
