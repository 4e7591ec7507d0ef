justification = Begründung
comment = Kommentar
decided-by = Entschieden von
requested-by = Beantragt von
deputy-for = Sie vertreten
on-behalf-of = im Namen von { $person }
message = Nachricht
valid-from = Gültig ab
start-hint = Leer lassen, um mit der Genehmigung zu beginnen.
begins = Beginnt am { $time }
valid-until = Gültig bis
approve = Genehmigen
deny = Ablehnen
request-access = Zugriff beantragen
view-request = Antrag ansehen
back-to = Zurück zu { $application }
roles-left-to-approver = Dem Genehmiger überlassen
no-roles-yet = Keine Rollen
expires = Läuft am { $time } ab
end-hint = Der Zugriff gilt bis zum Ende dieses Tages ({ $zone }).
end-empty = Leer lassen, wenn es kein Enddatum gibt.
end-longest = Höchstdauer: { $span }.

## The form and its closing page

form-title = Zugriff auf { $application } beantragen
form-open = Ihr Antrag vom { $time } ist noch offen.
form-held = Sie haben
form-held-hint = Zeigt die Anwendung die Rollen nicht an, melden Sie sich ab und wieder an.
form-automatic = Sie erhalten sofort
form-further-roles = Weitere Rollen
form-conflict = Sie können nur eine dieser Rollen haben:
form-sensitive = Diese brauchen eine weitere Genehmigung:
form-for = Dieser Antrag gilt für { $person } ({ $email }).
form-for-other = Für eine andere Person beantragen
grant-now = Beantragen und genehmigen
form-further-hint = Über diese entscheidet ein Genehmiger.
form-roles-hint = Wählen Sie, was Sie brauchen, oder überlassen Sie die Wahl dem Genehmiger.
form-justification-hint = Schreiben Sie dem Genehmiger, wofür Sie den Zugriff brauchen.
form-no-approval = Dafür ist keine Genehmigung nötig.
form-nothing-left = Sie haben alle Rollen, die sich hier beantragen lassen. Zeigt die Anwendung sie nicht an, melden Sie sich ab und wieder an.
form-deciders = Wer entscheidet
form-deciders-then = danach
form-deciders-others = und { $count } weitere
form-deciders-reserve = eine Ersatzperson oder die Administration
form-usually = Übliche Dauer bis zum Entscheid: { $span }.

closing-pending = Ihr Antrag wurde gesendet
closing-recorded = Ihr Antrag ist erfasst
closing-sign-in-again = Sie haben Zugriff
closing-scheduled = Ihr Zugriff ist geplant
closing-in-effect = Sie haben Zugriff
closing-ended = Ihr Zugriff ist beendet
closing-revoked = Ihr Zugriff wurde entzogen
closing-denied = Ihr Antrag wurde abgelehnt
closing-withdrawn = Ihr Antrag wurde zurückgezogen
closing-expired = Ihr Antrag ist abgelaufen
closing-automatic = Ohne Genehmigung erhalten Sie: { $roles }.

## Where a request stands: as a badge, for the requester, and for others

standing-pending = Ausstehend
standing-recorded = Erfasst
standing-sign-in-again = Vergeben: neu anmelden
standing-scheduled = Geplant
standing-in-effect = Wirksam
standing-ended = Beendet
standing-revoked = Entzogen
standing-denied = Abgelehnt
standing-withdrawn = Zurückgezogen
standing-expired = Abgelaufen

own-pending = Ein Genehmiger entscheidet, danach erhalten Sie eine E-Mail.
own-recorded = Der Antrag ist genehmigt und erfasst, die Rollen folgen in Kürze. Ein neuer Antrag ist nicht nötig.
own-sign-in-again = Melden Sie sich ab und wieder an, um Ihre Rollen in { $application } zu nutzen.
own-scheduled = Der Antrag ist genehmigt. Melden Sie sich nach dem Beginn an, um Ihre Rollen in { $application } zu nutzen.
own-in-effect = { $application } hat diese Rollen bei Ihrer Anmeldung erhalten.
own-ended = Der Zeitraum für diese Rollen ist vorbei. Sie können sie erneut beantragen.
own-revoked = Diese Rollen wurden entzogen.
own-denied = Ein Genehmiger hat diesen Antrag abgelehnt.
own-withdrawn = Dieser Antrag wurde vor der Entscheidung zurückgezogen.
own-expired = Niemand hat rechtzeitig entschieden. Sie können einen neuen Antrag stellen.

other-pending = { $person } wartet auf eine Entscheidung.
other-recorded = Die Genehmigung ist erfasst, die Rollen folgen in Kürze. Es ist nichts weiter zu tun.
other-sign-in-again = { $person } erhält diese Rollen bei der nächsten Anmeldung.
other-scheduled = Der Antrag ist genehmigt, der Zeitraum hat noch nicht begonnen.
other-in-effect = { $person } hat sich mit diesen Rollen angemeldet.
other-ended = Der Zeitraum für diese Rollen ist vorbei.
other-revoked = Diese Rollen wurden entzogen.
other-denied = Dieser Antrag wurde abgelehnt.
other-withdrawn = Dieser Antrag wurde zurückgezogen. Es gibt nichts zu entscheiden.
other-expired = Niemand hat rechtzeitig entschieden.

## The request's page

request-title = Zugriff auf { $application }
request-details = Details
request-held = Aktuelle Rollen
ballot = Ihre Entscheidung
ballot-approve = Genehmigung bestätigen
ballot-deny = Ablehnung bestätigen
ballot-roles = Rollen, die Sie mit der Genehmigung vergeben
ballot-comment-hint = Der Antragsteller kann dies lesen.
ballot-deputy = Sie entscheiden im Namen von { $person }.
ask-title = Dem Antragsteller eine Frage stellen
question = Frage
ask = Frage senden
answer-title = Ein Genehmiger hat eine Frage
answer = Ihre Antwort
answer-send = Antwort senden
nudge-title = Dauert es zu lange?
nudge = Genehmiger erinnern
withdraw-title = Nicht mehr nötig?
withdraw = Antrag zurückziehen
revoke-title = Diesen Zugriff entziehen
give-back-title = Diesen Zugriff zurückgeben
give-back = Zurückgeben
revoke-reason = Grund
revoke = Entziehen

timeline = Verlauf
timeline-awaited = Wartet auf { $people }
timeline-nobody = Kein Genehmiger ist verfügbar. Sobald die Richtlinie einen anderen nennt, ziehen Sie diesen Antrag zurück und stellen Sie ihn neu.
still-held = «{ $role }» bleibt bestehen, weil eine andere Berechtigung diese Rolle ebenfalls umfasst.
timeline-stage = Stufe { $stage } von { $stages }
timeline-missing = Noch nötige Genehmigungen: { $count }
timeline-deputy = { $deputy } vertritt { $person }.
timeline-escalates = Ab { $time } werden weitere Genehmiger angefragt.
event-question = Frage von { $by }
event-answer = Antwort von { $by }
event-nudge = Erinnerung von { $by }
event-escalation = Überfällig: weitere Genehmiger angefragt
event-revoked-in-review = Entzogen, da in einer Zugriffsprüfung nicht bestätigt
timeline-sign-in = Wartet auf die nächste Anmeldung
event-requested = Beantragt von { $by }
event-approved = Genehmigt von { $by }
event-denied = Abgelehnt von { $by }
event-withdrawn = Zurückgezogen
event-expired = Ohne Entscheidung abgelaufen
event-granted = Rollen vergeben
event-granted-automatically = Durch die Richtlinie vergeben
event-in-effect = Bei einer Anmeldung übermittelt
event-revoked = Entzogen von { $by }

## Lists

my-access = Meine Zugriffe
my-access-lead = Ihre Rollen. Eine Anwendung erfährt von Änderungen bei Ihrer nächsten Anmeldung.
my-access-empty = Sie haben noch keine Rollen
my-access-empty-hint = Sobald ein Antrag genehmigt ist, erscheinen seine Rollen hier.
source-application = Von der Anwendung vergeben
source-approval = Genehmigt
source-auto-role = Durch die Richtlinie vergeben
source-import = Importiert
my-requests = Meine Anträge
my-requests-lead = Was Sie beantragt haben, das Neueste zuerst.
my-requests-empty = Sie haben noch nichts beantragt
my-requests-empty-hint = Öffnen Sie eine Anwendung, oder wählen Sie eine im Katalog.
inbox = Eingang
inbox-waiting = Wartet auf Sie
inbox-decided = Von Ihnen entschieden
inbox-empty = Nichts wartet auf Sie
inbox-empty-hint = Braucht ein Antrag Ihre Entscheidung, erscheint er hier und Sie erhalten eine E-Mail.
inbox-decided-empty = Sie haben noch nichts entschieden
inbox-decided-empty-hint = Hier stehen die Anträge, die Sie genehmigen oder ablehnen.

inbox-select = Antrag von { $person } für { $application } auswählen
inbox-bulk = Über die ausgewählten Anträge entscheiden
inbox-bulk-hint = Eine Genehmigung vergibt die angezeigten Rollen für den beantragten Zeitraum.
inbox-approve = Auswahl genehmigen
inbox-deny = Auswahl ablehnen
inbox-done = Erfasste Entscheidungen: { $count }.
inbox-campaign = Die Zugriffsprüfung für { $application } läuft bis { $time }.

## Absence

absence = Abwesenheit
absence-lead = Während Ihrer Abwesenheit kann Ihre Stellvertretung über die Anträge entscheiden, die auf Sie warten. Die Entscheidungen werden als in Ihrem Namen getroffen erfasst.
absence-planned = { $deputy } vertritt Sie vom { $from } bis { $until }.
absence-deputy = Benutzername oder E-Mail-Adresse der Stellvertretung
absence-from = Erster Tag
absence-until = Letzter Tag
absence-save = Abwesenheit speichern
absence-end = Abwesenheit entfernen
absence-empty = Sie brauchen keine Stellvertretung
absence-empty-hint = Nur Genehmiger und Vorgesetzte benennen eine.

## Mails

mail-greeting = Guten Tag { $name }
mail-decide-subject = { $person } beantragt Zugriff auf { $application }
mail-decide-lead = { $person } hat Zugriff beantragt, und Sie gehören zu den Genehmigern.
mail-decide-closing = Ein Link öffnet den Antrag nur: Entschieden ist erst, wenn Sie sich anmelden und bestätigen. Der Antrag läuft am { $deadline } ab.
mail-reminder-subject = Erinnerung: { mail-decide-subject }
mail-reminder-lead = { $person } wartet noch auf Ihre Entscheidung.
mail-reminder-closing = { mail-decide-closing }
mail-overdue-subject = Überfällig: { mail-decide-subject }
mail-overdue-lead = Über diesen Antrag wurde nicht rechtzeitig entschieden, daher werden weitere Genehmiger angefragt.
mail-overdue-closing = { mail-decide-closing }
mail-nudge-subject = Noch offen: { mail-decide-subject }
mail-nudge-lead = { $by } bittet Sie, über diesen Antrag zu entscheiden.
mail-nudge-closing = { mail-decide-closing }
mail-question-subject = Eine Frage zum Antrag für { $application }
mail-question-lead = { $by } möchte vor der Entscheidung mehr wissen.
mail-question-closing = Bitte antworten Sie auf der Seite des Antrags. Der Antrag läuft am { $deadline } ab.
mail-answer-subject = Beantwortet: { mail-decide-subject }
mail-answer-lead = { $by } hat Ihre Frage beantwortet.
mail-answer-closing = { mail-decide-closing }
mail-approved-subject = Zugriff auf { $application } gewährt
mail-approved-lead = Der Antrag für { $person } wurde genehmigt.
mail-approved-closing = Die Rollen werden bei der ersten Anmeldung im Gültigkeitszeitraum übermittelt.
mail-granted-subject = Zugriff auf { $application } gewährt
mail-granted-lead = Ihr Antrag wurde genehmigt.
mail-granted-closing = Melden Sie sich ab und wieder an, um Ihre Rollen zu nutzen.
mail-denied-subject = Zugriff auf { $application } abgelehnt
mail-denied-lead = Ihr Antrag wurde abgelehnt.
mail-denied-closing = Ändert sich die Lage, können Sie einen neuen Antrag stellen.
mail-expired-subject = Ihr Antrag für { $application } ist abgelaufen
mail-expired-lead = Bis { $deadline } hat niemand über Ihren Antrag entschieden.
mail-expired-closing = Wenn Sie den Zugriff noch brauchen, stellen Sie bitte einen neuen Antrag.
mail-sign-in-again-subject = Melden Sie sich neu an, um Ihre Rollen in { $application } zu nutzen
mail-sign-in-again-lead = Ihr Antrag wurde genehmigt, aber { $application } hat Ihre neuen Rollen noch nicht erhalten.
mail-sign-in-again-closing = Melden Sie sich von der Anwendung ab und wieder an. Dies ist die einzige Erinnerung.
catalogue = Katalog
catalogue-search = Anwendung, Aufgabe oder Rolle
catalogue-other = Weitere Anwendungen
catalogue-held = Zugriff besteht
catalogue-automatic = Sofort
catalogue-for = Sie wählen für { $person }.
catalogue-empty = Keine Anwendung gefunden
catalogue-empty-hint = Versuchen Sie es mit weniger Wörtern oder einer anderen Kategorie.
filter-all = Alle
home-inbox = Anträge, die auf Ihren Entscheid warten: { $count }
home-ending = Endet bald
home-waiting = Sie warten auf
home-open = Öffnen
home-open-named = { $application } öffnen
