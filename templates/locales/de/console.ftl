save = Speichern
saved = Erledigt.
settings = Einstellungen
read-only = Nur Administratoren können diese Einstellungen ändern.
kind-applications = Anwendungen
kind-people = Personen
kind-groups = Gruppen
kind-clients = Organisationen
kind-providers = Identitätsanbieter
kind-themes = Designs
kind-policy = Richtlinie
new-applications = Anwendung hinzufügen
new-people = Person hinzufügen
new-groups = Gruppe hinzufügen
new-clients = Organisation hinzufügen
new-providers = Anbieter hinzufügen
new-themes = Design hinzufügen
entries-empty = Nichts gefunden
entries-empty-hint = Fügen Sie einen Eintrag hinzu oder suchen Sie mit weniger Buchstaben.

## The overview

overview = Übersicht
start-title = Drei Schritte für den Anfang
start-import = Personen und ihre Rollen aus einer Tabelle importieren
overview-waiting = Wartet auf Entscheidung
overview-waiting-total = offene Anträge
overview-decided = Zeit bis zur Entscheidung
overview-decided-total = in 90 Tagen entschieden
overview-median = Median
overview-ending = Endende Berechtigungen
overview-ending-total = in den nächsten 90 Tagen
overview-oldest = Wartet am längsten
overview-undelivered = Nicht zugestellte E-Mails und Ereignisse: { $count }
band-under = weniger als { $to }
band-between = { $from } bis { $to }
band-over = mehr als { $from }

## The forms' sections

section-general = Allgemein
section-more = Weiteres
section-roles = Regeln für Rollen
section-sign-in = Adressen und Anmeldung
section-oidc = OpenID Connect
section-saml = SAML
section-claims = Was die Anwendung lesen und tun darf
section-reviews = Zugriffsprüfungen
section-webhook = Webhook
section-deadlines = Fristen und Ersatzgenehmiger
section-stages = Genehmigungsstufe { $number }
section-stages-hint = Eine Stufe ohne Genehmiger entfällt. Nach dem Speichern ist Platz für weitere Stufen.
section-questions = Frage { $number }
section-questions-hint = Die Frage wird im Antragsformular gestellt. Ohne Text entfällt sie.

## How to fill in a field

shape-id = Buchstaben, Ziffern, «-», «_» und «.». Später nicht mehr änderbar.
shape-span = Eine Dauer wie 36h oder 14d.
shape-colour = Eine Farbe wie #1f5c4d.
shape-metadata = Fügen Sie das XML ein. Adressen und Zertifikate werden daraus übernommen.
shape-lines = Ein Eintrag pro Zeile.
shape-sets = Eine Kombination pro Zeile, die Rollen durch Kommas getrennt.
shape-pairs = Ein «Name = Wert» pro Zeile.
shape-person = Ein Benutzername oder eine E-Mail-Adresse.
shape-people = Ein Benutzername oder eine E-Mail-Adresse pro Zeile.
shape-secret = Leer lassen, um das gespeicherte Secret zu behalten.

## Fields

field-id = ID
field-name = Name
field-members = Mitglieder
field-primary-color = Farbe der Schaltflächen
field-header-color = Farbe der Kopfzeile
field-logo = Logo
keep-logo = Bisheriges Logo behalten, sofern kein neues gewählt wird
field-email = E-Mail-Adresse
field-username = Benutzername, falls nicht die Adresse
field-active = Aktiv. Das Ausschalten beendet alle Zugriffe dieser Person endgültig.
field-manager = Vorgesetzte Person
field-given_name = Vorname
field-family_name = Nachname
field-language = Sprache
field-platform-roles = Aufgaben in Placet
field-federation-id = Föderations-ID
field-attributes = Attribute
field-roles = Rollen
field-clients = Zugehörige Organisationen, neben jenen mit einer Richtlinie
field-approval-only = Rollen, die die Anwendung nicht selbst schreiben kann
field-conflicts = Rollen, die sich gegenseitig ausschliessen
field-coarse-role = Rolle, ohne die niemand Zugriff erhält
field-enforce-coarse-role = Diese Rolle auch bei Anmeldungen über OpenID Connect und SAML verlangen
field-strict-roles = Werte abweisen, die nicht auf der Stammliste stehen
field-owners = Verantwortliche
field-urls = Adressen der Anwendung
field-return-urls = Weitere Rücksprungadressen
field-theme = Design
field-min-assurance = Minimales Vertrauensniveau
field-oidc-redirect-uris = Redirect-Adressen für OpenID Connect
field-oidc-post-logout-redirect-uris = Adressen nach der Abmeldung
field-oidc-backchannel-logout-uri = Adresse für Back-Channel-Logout
field-oidc-public = Läuft im Browser oder auf einem Gerät und hat kein Secret
field-oidc-signing-algorithm = Signaturalgorithmus
field-oidc-jwks = Öffentliche Schlüssel als JWK-Set
field-saml-metadata = Metadaten
field-saml-entity-id = Entity-ID
field-saml-acs-urls = Assertion Consumer Services
field-saml-name-id = NameID-Format
field-saml-sign = Was signiert wird
field-saml-require-signed-requests = Anfragen müssen signiert sein
field-saml-encrypt = Assertions verschlüsseln
field-saml-cipher = Verschlüsselungsverfahren
field-saml-attributes = Andere Namen für Attribute
field-saml-sso-url = Anmeldeadresse
field-ail-scope = Welche Rollen sie erfährt
field-ail-applications = Erfährt, welche Anwendungen eine Person genutzt hat
field-identity-card = Erhält die Ausweisdaten verknüpfter Identitäten
field-release = Attribute, die sie erhält
field-ail-lookup = Darf jede Person abfragen, deren Föderations-ID sie kennt
field-writes-roles = Darf Rollen über die API schreiben
field-writes-to-strangers = Darf Rollen für Personen schreiben, die sich nie bei ihr angemeldet haben
field-governance-api = Darf mit allen Rechten der Person handeln, die sich bei ihr anmeldet
field-scim = Ist ein Verzeichnis und darf jede Person anlegen, ändern und deaktivieren
field-access-review-every = Abstand zwischen Prüfungen
field-access-review-lasts = Dauer einer Prüfung
field-access-review-remind-after = Prüfende erinnern alle
field-access-review-unanswered = Was niemand rechtzeitig geprüft hat
field-webhook-url = Adresse
field-webhook-allow-private = Die Adresse darf in einem privaten Netz liegen
field-webhook-secret = Signatur-Secret
field-preset = Vorlage
field-disabled = Ausgeschaltet
field-existing-only = Kann keine Konten erstellen
field-trust-email = Den gemeldeten Adressen vertrauen
field-session-check = Im Hintergrund nachfragen, ob jemand angemeldet ist
field-encrypted = Antworten müssen verschlüsselt sein
field-level = Vertrauensniveau
field-levels = Vertrauensniveaus nach den Namen des Anbieters
field-oidc-issuer = Issuer
field-oidc-client-id = Client-ID von Placet beim Anbieter
field-oidc-secret = Secret von Placet beim Anbieter
field-oidc-scopes = Scopes
field-oidc-service-code = Servicecode für itsme
field-claims-subject = Claim, der eine Person identifiziert
field-claims-name = Claims, die den Namen bilden
field-claims-email = Claim mit der E-Mail-Adresse
field-claims-card = Claims auf dem Ausweis
field-auto-roles = Rollen, die sofort vergeben werden
field-max-duration = Höchstdauer
field-remind-after = Genehmiger erinnern alle
field-expire-after = Ein Antrag läuft ab nach
field-escalate-after = Eine Stufe eskalieren nach
field-escalate-to = Eskalieren an
field-fallback = Wer angefragt wird, wenn kein Genehmiger mehr da ist
field-warn-before = So lange vor dem Ende des Zugriffs warnen
field-approver-assurance = Minimales Vertrauensniveau der Genehmiger
field-pending-text = Schlusstext, wenn die Entscheidung noch aussteht
field-granted-text = Schlusstext, wenn die Rollen sofort vergeben wurden
field-relogin-remind-after = An die erneute Anmeldung erinnern nach
field-relogin-expire-after = Nicht mehr auf diese Anmeldung warten nach
field-stages-approvers = Genehmiger
field-stages-groups = Gruppen
field-stages-manager = Die vorgesetzte Person des Antragstellers
field-stages-quorum = Nötige Genehmigungen, falls mehr als eine
field-stages-for-roles = Nur für diese Rollen
field-questions-text = Frage
field-questions-id = ID
field-questions-required = Eine Antwort ist erforderlich
field-questions-choices = Antworten zur Auswahl

option-default = Standard
option-en = English
option-de = Deutsch
option-fr = Français
option-it = Italiano
option-nl = Nederlands
option-admin = Administrator
option-auditor = Auditor
option-data-quality-lead = Leitung Datenqualität
option-board = Board-Mitglied
option-disabled = Deaktiviert
option-retired = Stillgelegt
option-own = Die eigenen
option-all = Die aller Anwendungen
option-keep = Behalten
option-revoke = Entziehen

## An application's policies, secret and preview

policies = Richtlinien
policies-none = Eine Richtlinie legt fest, wie Personen in einer Organisation Rollen erhalten. Es gibt keine anzuzeigen.
policy-title = Richtlinie für { $client }
policy-add = Richtlinie für { $client } hinzufügen
policy-summary = Genehmigungsstufen: { $stages } · Sofort vergebene Rollen: { $automatic }
policy-remove = Richtlinie entfernen
secret-rotate = Neues Secret erzeugen
secret-old-works = Das bisherige gilt danach
secret-no-overlap = gar nicht mehr
secret-overlap = Das vorherige Secret gilt bis { $time }.
secret-end-overlap = Altes Secret jetzt ungültig machen
retired-hint = Diese Anwendung ist stillgelegt. Speichern nimmt sie wieder in Betrieb, ohne ihre Berechtigungen.
preview = Vorschau
preview-lead = Was eine Anmeldung mit Passwort jetzt übermitteln würde. Nichts wird signiert, und die Person wird nicht angemeldet.
preview-assertion = SAML-Assertion

action-invite = Link zur Passwortwahl senden
action-export = Daten der Person herunterladen
action-sure = Mir ist klar, dass sich dies nicht rückgängig machen lässt
action-erase = Diese Person löschen
action-erase-hint = Dies beendet ihre Zugriffe und entfernt Name, Adresse und alle Freitexte über sie. Welche Rollen sie hatte und was sie entschied, bleibt unter ihrer Föderations-ID erhalten.
action-retire = Diese Anwendung stilllegen
action-retire-hint = Dies beendet alle ihre Berechtigungen und offenen Anträge und entfernt ihre Einstellungen. Frühere Anträge bleiben lesbar.
action-delete = Diese Gruppe löschen
action-delete-hint = Die Mitglieder bleiben unverändert. Eine Gruppe, die in einer Richtlinie steht, lässt sich nicht löschen.

## Mail and webhooks

undelivered = Nicht zugestellt
undelivered-lead = E-Mails und Webhook-Ereignisse, die abgewiesen oder noch nicht angenommen wurden. Die Anträge selbst laufen weiter.
undelivered-empty = Alles ist angekommen
undelivered-empty-hint = Weist ein Mailserver oder eine Anwendung eine Nachricht ab, erscheint sie hier mit der Ursache.
failed-mails-attempts = { $count ->
    [one] Einmal versucht, am { $last }
   *[other] { $count }-mal versucht, zuletzt am { $last }
}
delivery-sent = Zugestellt
delivery-failed = Fehlgeschlagen
delivery-retrying = Wird erneut versucht
send-again = Erneut senden
webhook-secret = Adresse und Signatur-Secret anzeigen
webhook-empty = Noch nichts gesendet
webhook-empty-hint = Sobald in den Einstellungen ein Webhook steht, erscheinen seine Ereignisse hier.

## Tables

import = Import
export = Export
table-grants = Berechtigungen
import-table = Inhalt der Tabelle
import-file = XLSX- oder CSV-Datei
import-other-file = Andere Datei anstelle der eingelesenen
import-columns = Spalten
import-columns-hint = Fett gedruckte sind erforderlich. Importieren Sie Personen vor ihren Berechtigungen.
import-date-order = Datumsreihenfolge
import-dmy = Tag, Monat, Jahr
import-mdy = Monat, Tag, Jahr
import-encoding = Zeichencodierung
import-sheet = Tabellenblatt
import-revive = Auch Rollen vergeben, die entzogen wurden oder abgelaufen sind
import-confirm = Jetzt importieren
import-done = Die Tabelle wurde importiert.
import-code-page = Die Datei ist nicht in UTF-8 und wird als { $name } gelesen. Prüfen Sie Umlaute und Akzente.
import-ignored = Diese Spalten werden ignoriert: { $names }
import-row = Zeile { $row }:
import-cell = Zeile { $row }, Spalte { $column }:
row-added = Neu
row-changed = Geändert
row-unchanged = Unverändert
row-past = Übersprungen, da das Ende vorbei ist
row-lost = Übersprungen, da entzogen oder abgelaufen
row-fault = Fehler
