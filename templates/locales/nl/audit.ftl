audit = Audit
audit-log = Logboek
audit-about = Persoon, applicatie of ID
audit-action = Actie begint met
audit-from = Van
audit-until = Tot
audit-search = Zoeken
audit-lead = Het nieuwste eerst. Een export bevat alle gevonden vermeldingen.
audit-checkpoint = Ondertekend controlepunt
audit-older = Oudere vermeldingen
audit-empty = Geen vermelding gevonden
audit-empty-hint = Zoek een persoon op gebruikersnaam, adres of federatie-ID, en al het andere op ID.

holders = Wie een rol had
holders-application = Applicatie
holders-role = Rol
holders-day = Op deze dag
holders-by-approval = Goedgekeurd
holders-by-auto-role = Toegekend door het beleid
holders-by-application = Geschreven door de applicatie
holders-by-import = Geïmporteerd
holders-no-end = geen einde
holders-empty = Niemand had de rol op die dag
holders-empty-hint = De rolnaam moet exact overeenkomen.

receipt = Ondertekend bewijs downloaden
