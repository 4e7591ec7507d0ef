team = Mijn team
team-lead = De mensen die aan u rapporteren. Volg de naam van een applicatie om te zien waarom iemand een rol heeft, of om die in te trekken.
team-request = Voor deze persoon aanvragen
team-empty = Niemand rapporteert aan u
team-empty-hint = Mensen verschijnen hier als u als hun leidinggevende bent vastgelegd.
search-people = Naam of adres
