audit = Audit
audit-log = Protokoll
audit-about = Person, Anwendung oder ID
audit-action = Aktion beginnt mit
audit-from = Von
audit-until = Bis
audit-search = Suchen
audit-lead = Das Neueste zuerst. Ein Export enthält alle passenden Einträge.
audit-checkpoint = Signierter Prüfpunkt
audit-older = Ältere Einträge
audit-empty = Kein passender Eintrag
audit-empty-hint = Geben Sie für Personen Benutzername, Adresse oder Föderations-ID an, für alles andere die ID.

holders = Wer eine Rolle hatte
holders-application = Anwendung
holders-role = Rolle
holders-day = An diesem Tag
holders-by-approval = Genehmigt
holders-by-auto-role = Durch die Richtlinie vergeben
holders-by-application = Von der Anwendung geschrieben
holders-by-import = Importiert
holders-no-end = unbefristet
holders-empty = Niemand hatte die Rolle an diesem Tag
holders-empty-hint = Der Rollenname muss genau übereinstimmen.

receipt = Signierten Beleg herunterladen
