kind-rules = Regeln
new-rules = Neue Regel
rules-lead = Eine Regel gibt allen Rollen, die ihre Bedingung erfüllen, und nimmt sie zurück, wenn das nicht mehr zutrifft.
rules-id = Kurzname
rules-who = Wer
rules-all = Alle, auf die alles Folgende zutrifft
rules-any = Alle, auf die eines davon zutrifft
rules-fact = Merkmal
rules-operator = Vergleich
rules-value = Wert
rules-written = Die Bedingung stattdessen schreiben
rules-written-hint = Ein SCIM-Filter. Er ersetzt die Menüs oben.
rules-roles-hint = Rollen, die nur Genehmigende vergeben können, fehlen hier. Die Vorschau fügt leere Zeilen hinzu.
rules-keep-for = Wie lange die Rollen bleiben, wenn die Bedingung nicht mehr zutrifft
rules-keep-for-hint = Etwa 14d. Leer gelassen enden sie sofort.
rules-disabled = Die Regel ausschalten und zurücknehmen, was sie vergeben hat
rules-preview = Vorschau
rules-no-effect = Niemand erhält oder verliert eine Rolle.
rules-others = und { $count } weitere
rules-confirm = Ja, so vielen Personen ({ $count }) Rollen entziehen. Sonst behalten sie diese vorerst.
rules-held = Wartet auf Bestätigung
rules-working = Wird angewendet
rules-overview-held = Die Regel «{ $rule }» würde vielen Personen Rollen entziehen und wartet auf Ihre Bestätigung.
rules-skipped = { $count } übersprungen
rules-skips = Rollen, die sie nicht vergeben konnte
rules-why = Die Bedingung der Regel «{ $rule }» ist erfüllt:
rules-why-no-longer = Die Bedingung der Regel «{ $rule }» ist nicht mehr erfüllt:
rules-reviewed = Durch Regeln vergeben
rules-reviewed-hint = Diese Rollen folgen den Merkmalen der Personen und sind darum nicht einzeln aufgeführt. Ist eine Regel falsch, bitten Sie einen Administrator, sie zu ändern.
rules-holders = { $count ->
    [one] 1 Person
   *[other] { $count } Personen
}
rules-matching = { $count ->
    [one] 1 Person erfüllt die Bedingung
   *[other] { $count } Personen erfüllen die Bedingung
}
rules-gains = { $count ->
    [one] 1 Person erhält
   *[other] { $count } Personen erhalten
}
rules-loses = { $count ->
    [one] 1 Person verliert
   *[other] { $count } Personen verlieren
}
rules-loses-later = { $count ->
    [one] 1 Person verliert nach der Frist
   *[other] { $count } Personen verlieren nach der Frist
}
rules-is-skipped = { $count ->
    [one] 1 Person hat einen Konflikt oder ist nicht berechtigt und erhält nicht
   *[other] { $count } Personen haben einen Konflikt oder sind nicht berechtigt und erhalten nicht
}
source-rule = Durch eine Regel vergeben
holders-by-rule = { source-rule }
fact-groups = Gruppe
fact-clients = Mitglied von
fact-manager = Vorgesetzte Person
fact-email = E-Mail-Adresse
fact-username = Benutzername
fact-language = Sprache
operator-eq = ist
operator-ne = ist nicht
operator-co = enthält
operator-sw = beginnt mit
operator-ew = endet auf
operator-gt = ist grösser als
operator-ge = ist mindestens
operator-lt = ist kleiner als
operator-le = ist höchstens
operator-pr = hat einen Wert
suggestions-title = Vorschläge
suggestions-lead = Muster in den heute vergebenen Rollen. Es ändert sich nichts, bis Sie eines speichern.
suggestions-empty = Kein Muster gefunden
suggestions-empty-hint = Es braucht mindestens zehn Personen mit gleichem Attribut oder gleicher Gruppe, die fast alle dieselbe Rolle haben.
suggestions-evidence = { $holding } von { $count } Personen in { $values } haben { $role } in { $application }
suggestions-gainers = Würden sie erhalten: { $count }
suggestions-exceptions = Ausnahmen, die sie haben und in kein Muster passen: { $count }
suggestions-together = { $holding } von { $count } Personen mit { $role } in { $application } haben alle diese Rollen
suggestions-lacking = Ausnahmen, denen ein Teil fehlt: { $count }
suggestions-open = Als neues Paket öffnen
