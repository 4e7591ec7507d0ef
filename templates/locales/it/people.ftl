team = Il mio team
team-lead = Le persone che riportano a lei. Segua il nome di un’applicazione per vedere perché qualcuno ha un ruolo, o per revocarlo.
team-request = Richiedi per questa persona
team-empty = Nessuno riporta a lei
team-empty-hint = Le persone compaiono qui quando lei risulta come loro responsabile.
search-people = Nome o indirizzo
