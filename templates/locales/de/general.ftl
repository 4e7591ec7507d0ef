skip-to-content = Zum Inhalt springen
main-navigation = Hauptnavigation
application = Anwendung
client = Organisation
person = Person
roles = Rollen
optional = optional
older = Ältere
next-page = Nächste Seite

## Times

when = { $day }. { $month } { $year }, { $time } { $zone }
until = bis { $end }
no-end = Kein Enddatum
month-1 = Jan.
month-2 = Feb.
month-3 = März
month-4 = Apr.
month-5 = Mai
month-6 = Juni
month-7 = Juli
month-8 = Aug.
month-9 = Sept.
month-10 = Okt.
month-11 = Nov.
month-12 = Dez.
span-d = { $count ->
    [one] 1 Tag
   *[other] { $count } Tage
}
span-h = { $count ->
    [one] 1 Stunde
   *[other] { $count } Stunden
}
span-m = { $count ->
    [one] 1 Minute
   *[other] { $count } Minuten
}
span-s = { $count ->
    [one] 1 Sekunde
   *[other] { $count } Sekunden
}

## Notices

notice-invalid = Dieser Link oder dieses Formular ist fehlerhaft
notice-invalid-hint = Es wurde nichts geändert. Hat eine Anwendung Sie hierher geleitet, geben Sie diese Meldung an deren Betreiber weiter.
notice-forbidden = Darauf haben Sie keinen Zugriff
notice-forbidden-hint = Wenn Sie ein anderes Konto haben, melden Sie sich ab und versuchen Sie es damit.
notice-not-found = Hier gibt es nichts
notice-not-found-hint = Prüfen Sie die Adresse und ob Sie mit dem Konto angemeldet sind, für das der Link bestimmt ist.
notice-conflict = Das ist jetzt nicht möglich
notice-conflict-hint = Es wurde nichts geändert.
notice-stale-form = Dieses Formular ist abgelaufen
notice-stale-form-hint = Es wurde nichts geändert. Gehen Sie zurück, laden Sie die Seite neu und versuchen Sie es erneut. Ihr Browser muss Cookies dieser Website annehmen.
notice-too-large = Das war zu viel zum Senden
notice-too-large-hint = Es wurde nichts geändert. Gehen Sie zurück, kürzen Sie Ihren Text und versuchen Sie es erneut.
notice-busy = Gerade gibt es zu viele Anfragen
notice-busy-hint = Es wurde nichts geändert. Warten Sie eine Minute und versuchen Sie es erneut.
notice-failure = Bei uns ist ein Fehler aufgetreten
notice-failure-hint = Bitte versuchen Sie es gleich noch einmal. Bleibt der Fehler, informieren Sie Ihren Administrator: Die Ursache steht im Protokoll.
notice-signed-out = Sie sind abgemeldet
notice-signed-out-hint = Bei der nächsten Anmeldung werden Ihre aktuellen Rollen übermittelt.

notice-email-changed = Ihre Adresse wurde geändert
notice-email-changed-hint = Anwendungen erfahren davon bei Ihrer nächsten Anmeldung.
notice-device-allowed = Das Gerät ist verbunden
notice-device-allowed-hint = Kehren Sie zum Gerät zurück. Es fährt in wenigen Sekunden fort.
notice-device-denied = Das Gerät wurde abgelehnt
notice-device-denied-hint = Es hat keinen Zugang erhalten, und sein Code gilt nicht mehr.

choice-title = Organisation wählen
choice-sign-in = Eine Anmeldung übermittelt die Rollen einer einzigen Organisation. Für welche gilt diese?
choice-request = Mehrere kommen infrage. Für welche gilt Ihr Antrag?

## Signing in

sign-in = Anmelden
sign-in-as-other = Mit einem anderen Konto anmelden
sign-in-for = und weiter zu { $application }
sign-in-name = Benutzername oder E-Mail-Adresse
sign-in-wrong = Der Name oder das Passwort ist falsch. Prüfen Sie beides und versuchen Sie es erneut.
sign-in-paused = Zu viele falsche Passwörter für diesen Namen. Versuchen Sie es nach dem { $time } erneut.
sign-out = Abmelden
sign-out-title = Abmelden?
sign-out-hint = Damit melden Sie sich von Placet ab und von den Anwendungen, die Sie in diesem Browser darüber geöffnet haben.
sign-out-stay = Angemeldet bleiben
continue = Weiter
onward-title = Einen Moment
onward-hint = Sie werden zur Anwendung weitergeleitet. Falls nichts geschieht, klicken Sie auf die Schaltfläche.
sign-ins = Anmeldungen
sign-ins-lead = Wo Sie angemeldet sind. Beenden Sie eine Anmeldung, erfahren das auch die Anwendungen, für die sie genutzt wurde.
sign-ins-current = Dieser Browser
sign-ins-unknown-device = Unbekannter Browser
sign-ins-period = Seit { $start }, bis { $end }
sign-ins-end = Beenden
sign-ins-end-all = Überall abmelden
sign-out-no-return = Sie werden nicht zur Anwendung zurückgeleitet, weil ihre Anfrage fehlerhaft ist:
sign-in-next = Weiter
sign-in-with-password = Ich habe hier ein Passwort
username = Benutzername
password = Passwort
password-hint = Mindestens 8 Zeichen, weder Ihr Name noch ein verbreitetes Passwort.
email = E-Mail-Adresse
full-name = Vor- und Nachname
setup-title = Willkommen bei Placet
setup-lead = Erstellen Sie den ersten Administrator. Dieser Link funktioniert einmal.
setup-submit = Administrator erstellen
setup-guards = Empfohlen
setup-admin_assurance = Administratoren, Prüfer, Helpdesk und Gremium brauchen einen zweiten Faktor. Ihren fügen Sie gleich hinzu.
setup-confirm_first_factor = Wer erstmals einen zweiten Faktor hinzufügt, braucht einen Link per E-Mail, damit kein Dieb es tun kann. Dazu ist ein Mailserver nötig.

## API reference

api-title = REST API
api-parameters = Parameter
api-body = Body
api-responses = Antworten
api-schemas = Schemas
api-required = erforderlich
api-index = Verzeichnis
