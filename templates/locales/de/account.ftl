## Signing in

continue-with = Weiter mit { $name }
start-again = Zurück zur Anmeldung
step-up-title = Eine stärkere Anmeldung ist nötig
step-up-enrol = Ein Passwort allein genügt hier nicht. Fügen Sie eine Authenticator-App hinzu, dann geht es direkt weiter.
step-up-password = Ihre Anmeldung ist hier nicht stark genug. Fügen Sie Ihrem Konto ein Passwort und eine Authenticator-App hinzu und kehren Sie dann zurück.
step-up-impossible = Keine der Anmeldemethoden hier ist stark genug. Bitte informieren Sie Ihren Administrator.
matching-title = Haben Sie ein Konto?
matching-lead = { $provider } hat Ihre Identität hier zum ersten Mal bestätigt. Melden Sie sich einmal bei Ihrem Konto an, dann bleiben beide verknüpft.
matching-new = Noch kein Konto?
code = Code
code-title = Geben Sie Ihren Code ein
code-lead = Die sechs Ziffern aus Ihrer Authenticator-App oder ein Wiederherstellungscode.
code-wrong = Der Code ist falsch oder wurde schon verwendet. Warten Sie auf den nächsten und versuchen Sie es erneut.
code-paused = Zu viele falsche Codes. Versuchen Sie es nach dem { $time } erneut.
card-title = Ihre Karte wird gelesen
card-lead = Wählen Sie Ihr Authentifizierungszertifikat und geben Sie Ihre PIN ein, wenn der Browser danach fragt.

mishap-cancelled = Die Anmeldung wurde beim Anbieter abgebrochen oder abgewiesen. Versuchen Sie es erneut oder wählen Sie eine andere Methode.
mishap-unreachable = Der Anbieter war nicht erreichbar. Versuchen Sie es gleich noch einmal oder wählen Sie eine andere Methode.
mishap-invalid = Die Antwort des Anbieters konnte nicht akzeptiert werden. Versuchen Sie es erneut; bleibt der Fehler, informieren Sie Ihren Administrator.
mishap-missing-attribute = Der Anbieter hat «{ $name }» nicht gesendet. Diese Angabe ist nötig, um Sie zu erkennen. Bitte informieren Sie Ihren Administrator.
mishap-nobody-there = Sie sind beim Anbieter nicht angemeldet. Versuchen Sie es erneut oder wählen Sie eine andere Methode.
mishap-expired = Dieser Versuch ist abgelaufen oder wurde in einem anderen Browser begonnen. Bitte beginnen Sie neu.
mishap-card-not-read = Ihre Karte konnte nicht gelesen werden. Prüfen Sie Lesegerät, Karte und PIN und versuchen Sie es erneut; eventuell müssen Sie den Browser neu starten. Oder wählen Sie eine andere Methode.
mishap-card-refused = Mit diesem Zertifikat können Sie sich nicht anmelden. Wählen Sie das Authentifizierungszertifikat der Karte und prüfen Sie, ob die Karte gültig ist.
mishap-card-unchecked = Ob Ihre Karte noch gültig ist, lässt sich gerade nicht prüfen. Versuchen Sie es später erneut oder wählen Sie eine andere Methode.
mishap-disabled = Dieses Konto ist deaktiviert. Bitte wenden Sie sich an Ihren Administrator.
mishap-identity-taken = Diese Identität ist bereits mit einem anderen Konto verknüpft.
mishap-other-tenant = Dieses Konto gehört zu einer Organisation, die sich hier nicht anmelden kann. Versuchen Sie es mit Ihrem Arbeitskonto.

## New accounts and forgotten passwords

register = Konto erstellen
register-instead = Ich habe ein Konto
reset-link = Passwort vergessen?
reset-lead = Sie erhalten einen Link, um ein neues zu wählen.
reset-submit = Link senden
reset-done = Ihr neues Passwort ist gespeichert. Melden Sie sich damit an.
notice-mailed = Prüfen Sie Ihr Postfach
notice-mailed-hint = Wenn sich die Adresse dafür verwenden lässt, ist eine E-Mail mit dem nächsten Schritt unterwegs. Das kann einige Minuten dauern.
choose-password-lead = Wählen Sie ein Passwort für { $username }.
link-activate = Konto aktivieren
link-register = Konto aktivieren
link-reset = Neues Passwort speichern
link-exists = Anmelden
link-verify = Konto erstellen
link-verify-lead = Ihr Konto erhält die Adresse { $email }.
link-confirm-email = Neue Adresse bestätigen
link-confirm-email-lead = E-Mails von Placet gehen künftig an { $email }, und Sie melden sich mit dieser Adresse an.
link-invite = Passwort wählen

## The account page

account = Konto
language-hint = Für Seiten und E-Mails. Bis Sie eine wählen, richten sich die Seiten nach Ihrem Browser.
language-save = Diese Sprache verwenden
export-own-data = Alles herunterladen, was Placet über Sie speichert
password-new = Neues Passwort
password-current = Aktuelles Passwort
password-none = Sie haben kein Passwort. Mit einem Passwort können Sie sich hier auch direkt anmelden.
password-save = Passwort speichern
totp = Authenticator-App
totp-on = Ein
totp-lead = Mit einer Authenticator-App genügt Ihr Passwort allein nicht mehr, um Ihr Konto zu öffnen.
totp-set-up = Authenticator einrichten
totp-replace = Neu einrichten
totp-remove = Ausschalten
totp-codes-left = { $count ->
    [one] Sie haben noch 1 Wiederherstellungscode.
   *[other] Sie haben noch { $count } Wiederherstellungscodes.
} Beim Neueinrichten erhalten Sie zehn.
totp-scan = Scannen Sie dies mit Ihrer Authenticator-App und geben Sie den angezeigten Code ein.
totp-qr = QR-Code mit Ihrem Schlüssel
totp-type = Oder geben Sie den Schlüssel ein:
totp-turn-on = Einschalten
recovery-title = Bewahren Sie diese Wiederherstellungscodes auf
recovery-lead = Jeder ersetzt einmal einen Code, falls Sie Ihr Gerät verlieren. Sie werden nicht noch einmal angezeigt.
identities = Verknüpfte Identitäten
identities-none = Verknüpfen Sie eine Identität, um sich auch damit anzumelden.
identity-add = { $name } verknüpfen
identity-remove = { $name } entfernen
done-password-changed = Ihr Passwort ist gespeichert, und Ihre anderen Anmeldungen sind beendet.
done-totp-removed = Der Authenticator ist ausgeschaltet.
done-linked = Die Identität ist verknüpft.
done-unlinked = Die Identität ist entfernt.

administration = Verwaltung
lookup-has-totp = Diese Person nutzt einen Authenticator. Vergewissern Sie sich vor dem Zurücksetzen, wer darum bittet: Danach genügt das Passwort allein zur Anmeldung.
lookup-reset = Authenticator zurücksetzen

## Mails

mail-once = Der Link funktioniert einmal, bis { $deadline }. Wenn Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail: Es ändert sich nichts.
mail-activate-subject = Aktivieren Sie Ihr Konto für { $application }
mail-activate-lead = Ein Konto für { $application } steht für Sie bereit. Wählen Sie ein Passwort, um es zu nutzen.
mail-activate-closing = Der Link funktioniert einmal, bis { $deadline }. Wenn Sie diese E-Mail nicht erwartet haben, ignorieren Sie sie.
mail-confirm-email-subject = Bestätigen Sie Ihre neue E-Mail-Adresse
mail-confirm-email-lead = Diese Adresse wurde als neue Adresse Ihres Kontos angegeben. Melden Sie sich an und bestätigen Sie sie.
mail-confirm-email-closing = { mail-once }
mail-register-subject = Aktivieren Sie Ihr Konto
mail-register-lead = Wählen Sie ein Passwort, dann ist Ihr Konto bereit.
mail-register-closing = { mail-once }
mail-verify-subject = Bestätigen Sie Ihre E-Mail-Adresse
mail-verify-lead = Öffnen Sie diesen Link in dem Browser, in dem Sie begonnen haben, dann ist Ihr Konto bereit.
mail-verify-closing = { mail-once }
mail-reset-subject = Wählen Sie ein neues Passwort
mail-reset-lead = Jemand, vermutlich Sie, möchte Ihr Passwort zurücksetzen.
mail-reset-closing = { mail-once }
mail-exists-subject = Sie haben bereits ein Konto
mail-exists-lead = Jemand, vermutlich Sie, wollte mit dieser Adresse ein Konto erstellen. Melden Sie sich bei Ihrem bestehenden Konto an; dort können Sie auch das Passwort zurücksetzen.
mail-exists-closing = Waren Sie das nicht, ignorieren Sie diese E-Mail: Es hat sich nichts geändert.
mail-test-subject = Test-E-Mail von Placet
mail-test-lead = Sie haben diese E-Mail in der Konsole angefordert. Sie zeigt, dass die E-Mails von Placet bei Ihnen ankommen.
mail-test-closing = Ist sie im Spam gelandet, geschieht das auch bei anderen.
mail-invite-subject = Willkommen: Ihr Konto ist bereit
mail-invite-lead = Sie sind eingeladen: Hier melden Sie sich bei den Anwendungen Ihrer Organisation an und beantragen Zugriff. Wählen Sie zuerst ein Passwort.
mail-invite-closing = { mail-activate-closing }
device-title = Gerät verbinden
device-lead = Geben Sie den Code ein, den das Gerät oder Programm vor Ihnen anzeigt.
device-code = Code
device-question = Auf einem Gerät bei { $application } anmelden?
device-warning = Erlauben Sie dies nur, wenn Sie es soeben selbst gestartet haben und Ihr eigenes Gerät { $code } anzeigt. Hat Ihnen jemand den Code oder den Link geschickt, erhielte diese Person Ihren Zugang.
device-can = Das Gerät kann dann:
device-acts = { $application } als { $name } verwenden
device-roles = Ihre dortigen Rollen nutzen: { $roles }
device-profile = Ihren Namen und Benutzernamen lesen
device-email = Ihre E-Mail-Adresse lesen
device-governs = alles tun, was Sie in Placet tun können, etwa Anträge genehmigen
device-online = Das gilt, bis Ihre Anmeldung in diesem Browser endet.
device-offline = Dauer: { $span }, auch wenn Sie sich abmelden. Unter Ihren Anmeldungen können Sie es früher beenden.
device-allow = Erlauben
device-deny = Ablehnen
sign-ins-offline = Die Verbindung bleibt bestehen, wenn Sie sich abmelden.
