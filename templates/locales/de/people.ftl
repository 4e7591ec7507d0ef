team = Mein Team
team-lead = Die Personen, die Ihnen unterstellt sind. Über den Namen einer Anwendung sehen Sie, warum jemand eine Rolle hat, und können sie entziehen.
team-request = Für die Person beantragen
team-empty = Ihnen ist niemand unterstellt
team-empty-hint = Hier erscheint, für wen Sie als vorgesetzte Person eingetragen sind.
search-people = Name oder Adresse
