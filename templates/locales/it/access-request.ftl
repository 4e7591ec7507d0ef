justification = Motivazione
comment = Commento
decided-by = Decisione di
requested-by = Richiesto da
deputy-for = Lei sostituisce
on-behalf-of = per conto di { $person }
message = Messaggio
valid-from = Valido dal
start-hint = Lasci vuoto per iniziare dall’approvazione.
begins = Inizia il { $time }
valid-until = Valido fino al
approve = Approva
deny = Rifiuta
request-access = Richiedi l’accesso
view-request = Visualizza la richiesta
back-to = Torna a { $application }
roles-left-to-approver = A scelta dell’approvatore
no-roles-yet = Nessun ruolo
expires = Scade il { $time }
end-hint = L’accesso dura fino al termine di quel giorno ({ $zone }).
end-empty = Lasci vuoto per non fissare una data di fine.
end-longest = Dura al massimo { $span }.

## The form and its closing page

form-title = Richiedi l’accesso a { $application }
form-open = La sua richiesta del { $time } è ancora aperta.
form-held = I suoi ruoli attuali
form-held-hint = Se l’applicazione non li mostra, esca e acceda di nuovo.
form-automatic = Ottiene subito
form-further-roles = Altri ruoli
form-conflict = Può avere uno solo di questi ruoli:
form-sensitive = Questi ruoli richiedono un’ulteriore approvazione:
form-for = Questa richiesta è per { $person } ({ $email }).
form-for-other = Richiedi per un’altra persona
grant-now = Richiedi e approva
form-further-hint = Questi ruoli richiedono la decisione di un approvatore.
form-roles-hint = Scelga ciò che le serve, oppure non selezioni nulla e lasci la scelta all’approvatore.
form-justification-hint = Spieghi all’approvatore a che cosa le serve.
form-no-approval = Non occorre alcuna approvazione.
form-nothing-left = Ha già tutti i ruoli che si possono richiedere qui. Se l’applicazione non li mostra, esca e acceda di nuovo.
form-deciders = Chi decide
form-deciders-then = poi
form-deciders-others = e altri { $count }
form-deciders-reserve = un approvatore di riserva o un amministratore
form-usually = Di solito una decisione richiede { $span }.

closing-pending = La sua richiesta è stata inviata
closing-recorded = La sua richiesta è registrata
closing-sign-in-again = Ha ottenuto l’accesso
closing-scheduled = Il suo accesso è programmato
closing-in-effect = Ha ottenuto l’accesso
closing-ended = Il suo accesso è terminato
closing-revoked = Il suo accesso è stato revocato
closing-denied = La sua richiesta è stata rifiutata
closing-withdrawn = La sua richiesta è stata ritirata
closing-expired = La sua richiesta è scaduta
closing-automatic = Senza approvazione ottiene: { $roles }.

## Where a request stands: as a badge, for the requester, and for others

standing-pending = In attesa
standing-recorded = Registrata
standing-sign-in-again = Concessa: accedere di nuovo
standing-scheduled = Programmata
standing-in-effect = In vigore
standing-ended = Terminata
standing-revoked = Revocata
standing-denied = Rifiutata
standing-withdrawn = Ritirata
standing-expired = Scaduta

own-pending = Un approvatore deciderà e lei riceverà un’e-mail.
own-recorded = La richiesta è approvata e registrata; i ruoli seguiranno a breve. Non occorre ripeterla.
own-sign-in-again = Esca e acceda di nuovo per usare i suoi ruoli in { $application }.
own-scheduled = La richiesta è approvata. Acceda dopo l’inizio del periodo per usare i suoi ruoli in { $application }.
own-in-effect = { $application } ha ricevuto questi ruoli al suo login.
own-ended = Il periodo di questi ruoli è terminato. Può richiederli di nuovo.
own-revoked = Questi ruoli sono stati revocati.
own-denied = Un approvatore ha rifiutato questa richiesta.
own-withdrawn = Questa richiesta è stata ritirata prima della decisione.
own-expired = Nessuno ha deciso in tempo. Può ripetere la richiesta.

other-pending = { $person } attende una decisione.
other-recorded = L’approvazione è registrata; i ruoli seguiranno a breve. Non occorre fare altro.
other-sign-in-again = { $person } avrà questi ruoli al prossimo login.
other-scheduled = La richiesta è approvata, ma il suo periodo non è ancora iniziato.
other-in-effect = { $person } ha effettuato il login con questi ruoli.
other-ended = Il periodo di questi ruoli è terminato.
other-revoked = Questi ruoli sono stati revocati.
other-denied = Questa richiesta è stata rifiutata.
other-withdrawn = Questa richiesta è stata ritirata. Non c’è nulla da decidere.
other-expired = Nessuno ha deciso in tempo.

## The request's page

request-title = Accesso a { $application }
request-details = Dettagli
request-held = Ruoli attuali
ballot = La sua decisione
ballot-approve = Conferma dell’approvazione
ballot-deny = Conferma del rifiuto
ballot-roles = Ruoli da assegnare in caso di approvazione
ballot-comment-hint = Lo leggerà chi ha fatto la richiesta.
ballot-deputy = Lei decide per conto di { $person }.
ask-title = Fai una domanda al richiedente
question = Domanda
ask = Invia la domanda
answer-title = Un approvatore ha una domanda
answer = La sua risposta
answer-send = Invia la risposta
nudge-title = L’attesa è troppo lunga?
nudge = Sollecita gli approvatori
withdraw-title = Non serve più?
withdraw = Ritira la richiesta
revoke-title = Revoca questo accesso
give-back-title = Restituisci questo accesso
give-back = Restituisci
revoke-reason = Motivo
revoke = Revoca

timeline = Cronologia
timeline-awaited = In attesa di { $people }
timeline-nobody = Nessun approvatore è disponibile. Quando la policy ne indicherà un altro, ritiri questa richiesta e la ripeta.
still-held = Il ruolo «{ $role }» resta, perché deriva anche da un’altra assegnazione.
timeline-stage = Fase { $stage } di { $stages }
timeline-missing = Approvazioni ancora necessarie: { $count }
timeline-deputy = { $deputy } sostituisce { $person }.
timeline-escalates = Dal { $time } vengono interpellati altri approvatori.
event-question = Domanda di { $by }
event-answer = Risposta di { $by }
event-nudge = Sollecito di { $by }
event-escalation = In ritardo: interpellati altri approvatori
event-revoked-in-review = Revoca per mancata conferma in una revisione
timeline-sign-in = In attesa del prossimo login
event-requested = Richiesta di { $by }
event-approved = Approvazione di { $by }
event-denied = Rifiuto di { $by }
event-withdrawn = Richiesta ritirata
event-expired = Scaduta senza decisione
event-granted = Ruoli assegnati
event-granted-automatically = Ruoli assegnati dalla policy
event-in-effect = Ruoli trasmessi con un login
event-revoked = Revoca da parte di { $by }

## Lists

my-access = I miei accessi
my-access-lead = I ruoli di cui dispone. Un’applicazione riceve le modifiche al suo prossimo login.
my-access-empty = Non ha ancora alcun ruolo
my-access-empty-hint = Quando una richiesta è concessa, i relativi ruoli compaiono qui.
source-application = Assegnato dall’applicazione
source-approval = Approvato
source-auto-role = Assegnato dalla policy
source-import = Importato
my-requests = Le mie richieste
my-requests-lead = Le sue richieste, a partire dalla più recente.
my-requests-empty = Non ha ancora richiesto nulla
my-requests-empty-hint = Apra un’applicazione o ne scelga una nel catalogo.
inbox = Da gestire
inbox-waiting = In attesa della sua decisione
inbox-decided = Le sue decisioni
inbox-empty = Nulla da gestire
inbox-empty-hint = Quando una richiesta attende la sua decisione, compare qui e lei riceve un’e-mail.
inbox-decided-empty = Non ha ancora preso decisioni
inbox-decided-empty-hint = Le richieste che approva o rifiuta sono conservate qui.

inbox-select = Seleziona la richiesta di { $person } per { $application }
inbox-bulk = Decidi sulle richieste selezionate
inbox-bulk-hint = L’approvazione assegna i ruoli indicati per il periodo richiesto.
inbox-approve = Approva la selezione
inbox-deny = Rifiuta la selezione
inbox-done = Decisioni registrate: { $count }.
inbox-campaign = La revisione degli accessi a { $application } è aperta fino al { $time }.

## Absence

absence = Assenza
absence-lead = Durante la sua assenza, il sostituto può decidere sulle richieste in attesa. Le decisioni sono registrate come prese per suo conto.
absence-planned = { $deputy } la sostituisce dal { $from } al { $until }.
absence-deputy = Nome utente o indirizzo e-mail del sostituto
absence-from = Primo giorno
absence-until = Ultimo giorno
absence-save = Salva l’assenza
absence-end = Rimuovi l’assenza
absence-empty = Non le serve un sostituto
absence-empty-hint = Solo gli approvatori e i superiori ne designano uno.

## Mails

mail-greeting = Gentile { $name },
mail-decide-subject = { $person } richiede l’accesso a { $application }
mail-decide-lead = { $person } ha richiesto un accesso e lei è tra gli approvatori.
mail-decide-closing = Un link apre soltanto la richiesta: nulla è deciso finché non accede e conferma. La richiesta scade il { $deadline }.
mail-reminder-subject = Promemoria: { mail-decide-subject }
mail-reminder-lead = { $person } attende ancora la sua decisione.
mail-reminder-closing = { mail-decide-closing }
mail-overdue-subject = In ritardo: { mail-decide-subject }
mail-overdue-lead = Questa richiesta non è stata decisa in tempo, perciò vengono interpellati altri approvatori.
mail-overdue-closing = { mail-decide-closing }
mail-nudge-subject = Ancora in attesa: { mail-decide-subject }
mail-nudge-lead = { $by } le chiede di decidere su questa richiesta.
mail-nudge-closing = { mail-decide-closing }
mail-question-subject = Una domanda sulla richiesta per { $application }
mail-question-lead = { $by } vorrebbe saperne di più prima di decidere.
mail-question-closing = Risponda sulla pagina della richiesta. La richiesta scade il { $deadline }.
mail-answer-subject = Risposta ricevuta: { mail-decide-subject }
mail-answer-lead = { $by } ha risposto alla sua domanda.
mail-answer-closing = { mail-decide-closing }
mail-approved-subject = Accesso a { $application } concesso
mail-approved-lead = La richiesta per { $person } è stata approvata.
mail-approved-closing = I ruoli sono trasmessi al primo login nel periodo di validità.
mail-granted-subject = Accesso a { $application } concesso
mail-granted-lead = La sua richiesta è stata approvata.
mail-granted-closing = Esca e acceda di nuovo per usare i suoi ruoli.
mail-denied-subject = Accesso a { $application } rifiutato
mail-denied-lead = La sua richiesta è stata rifiutata.
mail-denied-closing = Se la situazione cambia, può ripetere la richiesta.
mail-expired-subject = La sua richiesta per { $application } è scaduta
mail-expired-lead = Nessuno ha deciso sulla sua richiesta entro il { $deadline }.
mail-expired-closing = Se l’accesso le serve ancora, ripeta la richiesta.
mail-sign-in-again-subject = Acceda di nuovo per usare i suoi ruoli in { $application }
mail-sign-in-again-lead = La sua richiesta è stata approvata, ma { $application } non ha ancora ricevuto i nuovi ruoli.
mail-sign-in-again-closing = Esca dall’applicazione e acceda di nuovo. Questo è l’unico promemoria.
catalogue = Catalogo
catalogue-search = Applicazione, compito o ruolo
catalogue-other = Altre applicazioni
catalogue-held = Accesso attivo
catalogue-automatic = Subito
catalogue-for = Sta scegliendo per { $person }.
catalogue-empty = Nessuna applicazione trovata
catalogue-empty-hint = Provi con meno parole o con un’altra categoria.
filter-all = Tutto
home-inbox = Richieste in attesa della sua decisione: { $count }
home-ending = In scadenza
home-waiting = È in attesa di
home-open = Apri
home-open-named = Apri { $application }
