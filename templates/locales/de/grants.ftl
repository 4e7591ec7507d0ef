## Why someone holds a role, or does not

why-link = Warum diese Rollen und keine anderen?
why-title = Rollen in { $application }
why-claims = Was die nächste Anmeldung übermittelt
why-policy = Die Richtlinie verlangte:
why-stage = { $count ->
    [one] eine Genehmigung
   *[other] { $count } Genehmigungen
}
why-stage-for = nur für { $roles }
why-policy-automatic = Die Richtlinie vergab ohne Genehmigung: { $roles }
why-taken = Entzogen durch die Anwendung oder beim Deaktivieren des Kontos oder der Anwendung
why-in-review = in einer Zugriffsprüfung
why-ended = Der Zeitraum endete am { $time }.
why-denied = Der Antrag wurde am { $time } abgelehnt.
why-trimmed = Ein Genehmiger hat die Rolle am { $time } weggelassen.
why-lapsed = Der Antrag ist am { $time } abgelaufen oder zurückgezogen worden.
why-automatic = Die Rolle wurde nicht beantragt. Die Richtlinie vergibt sie sofort.
why-on-approval = Die Rolle wurde nicht beantragt. Sie braucht eine Genehmigung.
why-not-offered = Die Rolle lässt sich in dieser Organisation nicht beantragen.
why-request = { $role } beantragen
reason-badge-held = Vergeben
reason-badge-scheduled = Geplant
reason-badge-recorded = Erfasst
reason-badge-waiting = Ausstehend
reason-badge-conflict = Unzulässig
reason-badge-denied = Abgelehnt
reason-badge-trimmed = Weggelassen
reason-badge-lapsed = Nicht entschieden
reason-badge-revoked = Entzogen
reason-badge-ended = Beendet
reason-badge-automatic = Nicht beantragt
reason-badge-on-approval = Nicht beantragt
reason-badge-not-offered = Nicht angeboten
reason-badge-not-eligible = Nicht berechtigt

## An approver's applications

my-applications = Meine Anwendungen
my-applications-lead = Sehen Sie, wer Zugriff hat, vergeben und entziehen Sie Rollen und führen Sie Zugriffsprüfungen durch.
my-applications-empty = Sie sind für keine Anwendung zuständig
my-applications-empty-hint = Eine Anwendung erscheint hier, wenn ihre Richtlinie Sie als Genehmiger nennt.
who-has-access = Wer Zugriff hat
contract-tab = Integration
grant-title = Rollen an eine Person vergeben
search-holders = Name, Adresse oder Rolle
last-sign-in = Zuletzt angemeldet am { $time }
never-signed-in = Noch nie angemeldet
access-empty = Niemand gefunden
access-empty-hint = Personen erscheinen hier, sobald sie eine Rolle haben. Falls Sie gesucht haben, versuchen Sie es mit weniger Buchstaben.

## Access reviews

campaigns = Zugriffsprüfungen
campaigns-empty = Noch keine Zugriffsprüfung
campaigns-empty-hint = In einer Prüfung entscheiden die Genehmiger für jede vergebene Rolle: behalten oder entziehen.
campaign-title = Zugriffsprüfung für { $application }
campaign-started = Prüfung gestartet am { $time }
campaign-next = Die nächste geplante Prüfung beginnt am { $time }.
campaign-open = Offen
campaign-closed = Abgeschlossen
campaign-closed-at = Abgeschlossen am { $time }.
campaign-start-title = Eine Prüfung starten
campaign-start = Prüfung starten
campaign-due = Letzter Tag
campaign-unanswered = Was bis dahin niemand geprüft hat
campaign-unanswered-keep = Was bis { $time } niemand geprüft hat, wird behalten.
campaign-unanswered-revoke = Was bis { $time } niemand geprüft hat, wird entzogen.
campaign-report = Bericht herunterladen
campaign-show = Anzeigen
campaign-show-all = Alle
campaign-own = Ihren eigenen Zugriff prüft jemand anderes.
campaign-keep = Auswahl behalten
campaign-revoke = Auswahl entziehen
campaign-revoke-hint = Ein Entzug gilt sofort, und die Person kann Ihren Kommentar lesen.
campaign-keep-all = Alle übrigen behalten
campaign-keep-matching = Alle Suchtreffer behalten
campaign-empty = Nichts anzuzeigen
campaign-empty-hint = Es ist nichts mehr zu prüfen, oder nichts passt zu Ihrer Suche.
campaign-show-marked = Auffällige
campaign-keep-ask = Alle behalten? Rollen: { $count }
campaign-keep-ask-hint = Im Bericht steht dann, dass Sie jede bestätigt haben. Das lässt sich nicht rückgängig machen.
campaign-keep-marked = Davon auffällig: { $count }
campaign-keep-sure = Ja, behalten
keep = Behalten
outcome-open = Zu prüfen
outcome-kept = Behalten
outcome-kept-unanswered = Ohne Antwort behalten
outcome-revoked = Entzogen
outcome-revoked-unanswered = Ohne Antwort entzogen
outcome-gone = Inzwischen beendet

## Mails

extend = Verlängern
view-access = Ihre Rollen ansehen
mail-ends-soon-subject = Ihr Zugriff auf { $application } endet bald
mail-ends-soon-lead = Diese Rollen enden am { $deadline }.
mail-ends-soon-closing = Wenn Sie sie nicht mehr brauchen, ist nichts zu tun.
mail-campaign-subject = Bitte prüfen Sie, wer Zugriff auf { $application } hat
mail-campaign-lead = Behalten Sie jede Rolle, die noch gebraucht wird, und entziehen Sie die übrigen.
mail-campaign-closing = { $rule }
mail-campaign-reminder-subject = Erinnerung: { mail-campaign-subject }
mail-campaign-reminder-lead = Einige Rollen warten noch auf Ihre Prüfung.
mail-campaign-reminder-closing = { $rule }
mail-campaign-over-subject = Die Zugriffsprüfung für { $application } ist abgeschlossen
mail-campaign-over-lead = Das ist aus den geprüften Rollen geworden.
mail-campaign-over-closing = Den vollständigen Bericht finden Sie auf der Seite der Prüfung.
mail-revoked-subject = Ihnen wurden Rollen in { $application } entzogen
mail-revoked-lead = { $cause }.
mail-revoked-closing = Wenn Sie sie weiterhin brauchen, können Sie sie erneut beantragen.
open-campaign = Zugriffsprüfung öffnen
go-back = Zurück
mark-unused = Seit 90 Tagen ungenutzt
mark-high-risk = { option-high }
mark-moved = Abteilung gewechselt
mark-unlike-colleagues = Anders als im Kollegium
