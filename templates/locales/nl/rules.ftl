kind-rules = Regels
new-rules = Nieuwe regel
rules-lead = Een regel geeft rollen aan iedereen die aan de voorwaarde voldoet, en neemt ze terug als dat niet meer zo is.
rules-id = Korte naam
rules-who = Wie
rules-all = Iedereen die aan al het volgende voldoet
rules-any = Iedereen die aan een van de volgende voldoet
rules-fact = Kenmerk
rules-operator = Vergelijking
rules-value = Waarde
rules-written = De voorwaarde zelf schrijven
rules-written-hint = Een SCIM-filter. Het vervangt de menu’s hierboven.
rules-roles-hint = Rollen die alleen een goedkeurder kan geven, staan er niet bij. Het voorbeeld voegt lege regels toe.
rules-keep-for = Hoe lang de rollen blijven als de voorwaarde niet meer geldt
rules-keep-for-hint = Bijvoorbeeld 14d. Leeg gelaten vervallen ze meteen.
rules-disabled = De regel uitzetten en terugnemen wat hij gaf
rules-preview = Voorbeeld
rules-no-effect = Niemand krijgt of verliest een rol.
rules-others = en nog { $count }
rules-confirm = Ja, neem van zoveel mensen ({ $count }) rollen af. Anders houden ze die voorlopig.
rules-held = Wacht op bevestiging
rules-working = Wordt toegepast
rules-overview-held = De regel ‘{ $rule }’ zou veel mensen rollen afnemen en wacht op uw bevestiging.
rules-skipped = { $count } overgeslagen
rules-skips = Rollen die hij niet kon geven
rules-why = Aan de voorwaarde van de regel ‘{ $rule }’ is voldaan:
rules-why-no-longer = Aan de voorwaarde van de regel ‘{ $rule }’ is niet meer voldaan:
rules-reviewed = Gegeven door regels
rules-reviewed-hint = Deze rollen volgen de kenmerken van mensen en staan daarom niet afzonderlijk vermeld. Klopt een regel niet, vraag dan een beheerder hem te wijzigen.
rules-holders = { $count ->
    [one] 1 houder
   *[other] { $count } houders
}
rules-matching = { $count ->
    [one] 1 persoon voldoet aan de voorwaarde
   *[other] { $count } mensen voldoen aan de voorwaarde
}
rules-gains = { $count ->
    [one] 1 persoon krijgt
   *[other] { $count } mensen krijgen
}
rules-loses = { $count ->
    [one] 1 persoon verliest
   *[other] { $count } mensen verliezen
}
rules-loses-later = { $count ->
    [one] 1 persoon verliest na de termijn
   *[other] { $count } mensen verliezen na de termijn
}
rules-is-skipped = { $count ->
    [one] 1 persoon heeft een conflict of komt niet in aanmerking, en krijgt niet
   *[other] { $count } mensen hebben een conflict of komen niet in aanmerking, en krijgen niet
}
source-rule = Gegeven door een regel
holders-by-rule = { source-rule }
fact-groups = Groep
fact-clients = Lid van
fact-manager = Leidinggevende
fact-email = E-mailadres
fact-username = Gebruikersnaam
fact-language = Taal
operator-eq = is
operator-ne = is niet
operator-co = bevat
operator-sw = begint met
operator-ew = eindigt op
operator-gt = is groter dan
operator-ge = is ten minste
operator-lt = is kleiner dan
operator-le = is ten hoogste
operator-pr = heeft een waarde
suggestions-title = Voorstellen
suggestions-lead = Patronen in de rollen die mensen vandaag hebben. Er verandert niets tot u er een opslaat.
suggestions-empty = Geen patroon gevonden
suggestions-empty-hint = Er zijn minstens tien mensen nodig met hetzelfde attribuut of dezelfde groep, die bijna allemaal dezelfde rol hebben.
suggestions-evidence = { $holding } van de { $count } mensen in { $values } hebben { $role } in { $application }
suggestions-gainers = Zouden ze krijgen: { $count }
suggestions-exceptions = Uitzonderingen, die ze hebben en in geen patroon passen: { $count }
suggestions-together = { $holding } van de { $count } mensen met { $role } in { $application } hebben al deze rollen
suggestions-lacking = Uitzonderingen, die een deel missen: { $count }
suggestions-open = Openen als nieuwe bundel
