role-names = Rollennamen
role-name = Rollenname
description = Beschreibung
choose = Auswählen…
today = Heute
people = { $count ->
    [one] 1 Person
   *[other] { $count } Personen
}
age = { $days ->
    [0] seit heute
    [one] seit 1 Tag
   *[other] seit { $days } Tagen
}

## The master list

master-list = Stammliste
master-list-lead = Die genehmigten Namen, gemeinsam für alle Anwendungen.
master-list-empty = Die Liste ist leer
master-list-empty-hint = Schlagen Sie dem Board einen Namen vor oder ergänzen Sie Namen mit «sml» im Katalog.
synonyms = Auch bekannt als: { $names }
name-retired = Stillgelegt
retire = Stilllegen…

## The review

review = Namensprüfung
review-lead = Vergebene Werte, die nicht auf der Liste stehen. Sie gelten wie geschrieben, bis Sie sie klären.
review-next = Nächste Läufe:
review-last = Letzter Lauf: { $time }
review-now = Jetzt ausführen
review-started = Die Namensprüfung ist gestartet. Ist etwas offen, erhält die Leitung Datenqualität die Zusammenfassung.
review-empty = Nichts ist markiert
review-empty-hint = Jeder verwendete Wert steht auf der Stammliste.
flag-open = Offen
flag-conflict = Konflikt: braucht einen anderen Namen
flag-with-board = Beim Board
flag-renaming = Wird umbenannt
flag-used-in = Verwendet in
flag-conflict-label = Ein Konflikt: Der Name soll lauten
flag-propose = Den Verantwortlichen vorschlagen
flag-accept-label = Ein neuer Name: Sein Verwendungszweck ist
flag-accept = Annehmen
flag-cutover = Vorgeschlagener Tag der Umstellung
suggestions = Vorschläge
reason-spelling = gleicher Name, anders geschrieben
reason-synonym = bekanntes Synonym
reason-similar = wenige Buchstaben Unterschied

## The board

board = Board
board-lead = Das Change Request Board genehmigt jede Änderung der Stammliste.
board-lead-own = Ihre Vorschläge an das Change Request Board.
board-empty = Kein Fall ist offen
board-empty-hint = Neue Namen, Stilllegungen und neue Anwendungen kommen hier zur Abstimmung.
board-past = Frühere Entscheidungen
board-export = Als CSV exportieren
chart-title = Markierte und genehmigte Werte je Namensprüfung
chart-approved = { $count } genehmigt
chart-flagged = { $count } markiert
chart-summary = Markierte Werte: anfangs { $then }, jetzt { $now }.
proposal-new-value = Neuer Name: { $name }
proposal-retire = Stilllegen: { $name }
proposal-onboard = Neue Anwendung: { $name }
propose-new-value = Namen vorschlagen
propose-new-value-lead = Fragen Sie das Board, bevor eine Anwendung den Namen verwendet.
propose-retire = Namen stilllegen
propose-retire-lead = Die Personen behalten die Rolle. Wo der Name noch verwendet wird, wird er zum Umbenennen markiert.
propose-onboard = Anwendung anbinden
propose-onboard-lead = Sie werden für sie verantwortlich und genehmigen ihre Rollen.
propose-roles-hint = Durch Kommas getrennt. Bevorzugen Sie Namen der Stammliste; über die anderen entscheidet das Board mit.
propose-submit = An das Board senden
use-case = Verwendungszweck
application-name = Name der Anwendung
application-id = Anwendungs-ID
application-id-hint = Buchstaben, Ziffern, «-», «_» und «.». Später nicht mehr änderbar.
address = Webadresse
redirect-uri = OIDC-Redirect-Adresse
view-case = Fall ansehen
case-open = Offen
case-carried = Erfasst
case-approved = Genehmigt
case-rejected = Abgelehnt
case-withdrawn = Zurückgezogen
case-expired = Abgelaufen
case-void = Hinfällig
case-void-hint = Das Board hat zugestimmt, aber inzwischen hatte eine andere Anwendung die ID oder die Adresse belegt. Reichen Sie den Vorschlag mit einer anderen erneut ein.
case-onboarded = Die Anwendung ist registriert.
case-votes = { $favour } dafür, { $against } dagegen
case-needs = { $count } nötig
case-nobody = Niemand sonst kann abstimmen. Ein Administrator kann Board-Mitglieder hinzufügen.
case-similar = Bereits auf der Liste
case-unlisted = Neu für die Liste
case-your-vote = Ihre Stimme
case-discuss = Diskussion
case-comment = Nur kommentieren
case-withdraw = Vorschlag zurückziehen
vote-approve = Dafür stimmen
vote-deny = Dagegen stimmen
voted-approve = { $by } hat dafür gestimmt
voted-deny = { $by } hat dagegen gestimmt

## The integration contract

contract = Integrationsvertrag
contract-lead = Was das Team der Anwendung für die Anbindung braucht. Das Secret gehört nicht dazu.
contract-download = Herunterladen
contract-hash = Hash in AIL Applications
contract-discovery = OIDC-Discovery
contract-token = Token-Endpunkt
contract-saml-metadata = SAML-Metadaten
contract-access-request = Zugriffsantrag
contract-api = API-Beschreibung
contract-roles-hint = Jeder andere Wert, den die Anwendung schreibt, wird für die Namensprüfung markiert.
contract-claims = Beispiel-Claims
contract-saml = In SAML hat das Rollenattribut diese Werte:
contract-secret = Das Secret der Anwendung
contract-secret-hint = Es wird nur einmal angezeigt. Halten Sie einen sicheren Ablageort bereit.
contract-make-secret = Secret erzeugen
contract-secret-once = Kopieren Sie das Secret jetzt. Es wird nicht noch einmal angezeigt.
contract-added = Die Anwendung ist hinzugefügt. Fügen Sie die folgenden Einstellungen dort ein und testen Sie dann eine Anmeldung.
contract-issuer = Aussteller (Issuer)
contract-client-id = Client-ID
contract-proxy = Prüfadresse für den Proxy
contract-idp-entity = Entity-ID von Placet
contract-sso = Single-Sign-on-URL
contract-slo = Single-Logout-URL
contract-sp-entity = Entity-ID der Anwendung
contract-acs = Ihr Assertion Consumer Service
contract-sp-slo = Ihre Logout-URL
contract-name-id = NameID-Format
contract-signed = Signiert
contract-encrypted = Verschlüsselt mit
contract-attributes = SAML-Attribute
contract-certificate = Signaturzertifikat von Placet
contract-try = Anmeldung testen
contract-try-request = Beantragen Sie eine Rolle für sich
contract-try-open = Öffnen Sie die Anwendung und melden Sie sich dort an
contract-try-waiting = Die Anwendung hat Sie noch nicht angemeldet.
contract-try-again = Erneut nachsehen
contract-try-arrived = Sie wurden am { $time } angemeldet

## Renames

renames = Umbenennungen
renames-empty = Keine Umbenennungen
renames-empty-hint = Schlägt die Leitung Datenqualität für einen Wert Ihrer Anwendung einen anderen Namen vor, erscheint das hier und Sie erhalten eine E-Mail.
view-rename = Umbenennung ansehen
cutover = Umstellung
cutover-hint = Bis dahin erhalten die Personen beide Namen. Stellen Sie die Anwendung vor diesem Zeitpunkt ({ $zone }) auf den neuen Namen um.
rename-title = { $old } → { $new }
rename-affected = Betroffen
rename-with-both = { $count } mit beiden Namen, danach mit einem
rename-to-rewrite = Noch umzuschreiben
rename-reversible = Umkehrbar bis
rename-agree = Zustimmen
rename-counter-title = Anderen Namen vorschlagen
rename-counter = An die Leitung Datenqualität senden
rename-finish-title = Vorzeitig abschliessen
rename-finish-hint = Damit wird der alte Name jetzt stillgelegt. Danach lässt sich nichts mehr rückgängig machen.
rename-finish = Alten Namen stilllegen
rename-cancel = Diese Umbenennung abbrechen
rename-roll-back = Rückgängig machen
rename-stop = Alten Namen behalten
rename-proposed = Vorgeschlagen
rename-proposed-hint = Die Verantwortlichen der Anwendung sind um Zustimmung gebeten. Noch hat sich nichts geändert.
rename-countered = Gegenvorschlag
rename-countered-hint = Die Verantwortlichen bevorzugen «{ $new }», und die Leitung Datenqualität ist um Zustimmung gebeten.
rename-with-bva = Beim Genehmiger
rename-with-bva-hint = Einer der Namen ist genehmigungspflichtig, daher müssen in jeder betroffenen Organisation die Genehmiger zustimmen wie bei einem Antrag.
rename-overlap = Beide Namen
rename-overlap-hint = Wer «{ $old }» hat, erhält bis zur Umstellung auch «{ $new }».
rename-agreed = Umgestellt
rename-agreed-hint = Alle erhalten nur noch «{ $new }». Die gespeicherten Berechtigungen werden umgeschrieben.
rename-rewritten = Umgeschrieben
rename-rewritten-hint = Alle erhalten nur noch «{ $new }». Die Umbenennung lässt sich noch rückgängig machen.
rename-done = Abgeschlossen
rename-done-hint = «{ $old }» ist stillgelegt. Schreibt die Anwendung den Namen weiterhin, erhalten die Personen «{ $new }».
rename-rolling-back = Wird rückgängig gemacht
rename-rolling-back-hint = Alle erhalten wieder «{ $old }». Die gespeicherten Berechtigungen werden wiederhergestellt.
rename-rolled-back = Rückgängig gemacht
rename-rolled-back-hint = Alle haben wieder «{ $old }», und der Wert ist zurück in der Namensprüfung.
rename-cancelled = Abgebrochen
rename-cancelled-hint = Es hat sich nichts geändert, und «{ $old }» ist zurück in der Namensprüfung.
rename-expired = Abgelaufen
rename-expired-hint = Niemand hat rechtzeitig geantwortet, und «{ $old }» ist zurück in der Namensprüfung.
rename-event-proposed = Vorgeschlagen von { $by }
rename-event-countered = Anderer Name vorgeschlagen von { $by }
rename-event-agreed = Zustimmung von { $by }
rename-event-rewritten = Berechtigungen umgeschrieben
rename-event-finished = Alter Name stillgelegt
rename-event-cut-short = Frist zum Zurücknehmen vorzeitig beendet von { $by }
rename-event-stopped = Gestoppt von { $by }
rename-event-restored = Berechtigungen wiederhergestellt
rename-event-expired = Ohne Antwort abgelaufen

## Mails

open-review = Namensprüfung öffnen
digest-line = { people } in { $applications }
digest-line-suggested = { digest-line }. Vorschlag: { $names }
mail-digest-subject = { $count ->
    [one] 1 Rollenname wartet auf Ihre Prüfung
   *[other] { $count } Rollennamen warten auf Ihre Prüfung
}
mail-digest-lead = Diese Werte werden verwendet, stehen aber nicht auf der Stammliste.
mail-digest-closing = Vorerst gelten sie wie geschrieben. Was Sie offenlassen, steht in der nächsten Zusammenfassung wieder.
mail-vote-subject = Ihre Stimme: { $title }
mail-vote-lead = { $person } hat dem Change Request Board einen Fall vorgelegt.
mail-vote-closing = Die Abstimmung endet am { $deadline }.
mail-vote-reminder-subject = Erinnerung: { $title }
mail-vote-reminder-lead = Dieser Fall wartet noch auf Ihre Stimme.
mail-vote-reminder-closing = { mail-vote-closing }
mail-case-settled-subject = { $outcome } – { $title }
mail-case-settled-lead = Der Fall des Change Request Board ist abgeschlossen.
mail-case-settled-closing = Stimmen und Diskussion finden Sie auf der Seite des Falls.
mail-rename-subject = { $old } in { $application } zu { $new } umbenennen?
mail-rename-lead = Eine Umbenennung braucht Ihre Zustimmung. Die zugehörige Seite zeigt, wer betroffen ist.
mail-rename-closing = Bis zur Zustimmung ändert sich nichts.
mail-rename-reminder-subject = Erinnerung: { mail-rename-subject }
mail-rename-reminder-lead = Diese Umbenennung wartet noch auf Sie.
mail-rename-reminder-closing = { mail-rename-closing }
mail-rename-agreed-subject = Vereinbart: { $old } wird in { $application } zu { $new }
mail-rename-agreed-lead = Bis zur Umstellung erhalten die Personen beide Namen, danach nur noch { $new }.
mail-rename-agreed-closing = Stellen Sie sicher, dass die Anwendung den neuen Namen bis dahin akzeptiert.
mail-rename-over-subject = { $outcome }: Umbenennung von { $old } ({ $application })
mail-rename-over-lead = Die Umbenennung von { $old } zu { $new } ist beendet.
mail-rename-over-closing = Das Ergebnis steht auf der Seite der Umbenennung.
