skip-to-content = Vai al contenuto
main-navigation = Navigazione principale
application = Applicazione
client = Organizzazione
person = Persona
roles = Ruoli
optional = facoltativo
older = Meno recenti
next-page = Pagina successiva

## Times

when = { $day } { $month } { $year }, { $time } { $zone }
until = fino al { $end }
no-end = Senza data di fine
month-1 = gen
month-2 = feb
month-3 = mar
month-4 = apr
month-5 = mag
month-6 = giu
month-7 = lug
month-8 = ago
month-9 = set
month-10 = ott
month-11 = nov
month-12 = dic
span-d = { $count ->
    [one] un giorno
   *[other] { $count } giorni
}
span-h = { $count ->
    [one] un’ora
   *[other] { $count } ore
}
span-m = { $count ->
    [one] un minuto
   *[other] { $count } minuti
}
span-s = { $count ->
    [one] un secondo
   *[other] { $count } secondi
}

## Notices

notice-invalid = Questo link o modulo contiene un errore
notice-invalid-hint = Non è cambiato nulla. Se proviene da un’applicazione, inoltri questo messaggio a chi la gestisce.
notice-forbidden = Non dispone dell’autorizzazione
notice-forbidden-hint = Se ha un altro account, esca e provi con quello.
notice-not-found = Qui non c’è nulla
notice-not-found-hint = Controlli l’indirizzo e verifichi di usare l’account a cui era destinato il link.
notice-conflict = Al momento non è possibile
notice-conflict-hint = Non è cambiato nulla.
notice-stale-form = Questo modulo è scaduto
notice-stale-form-hint = Non è cambiato nulla. Torni indietro, ricarichi la pagina e riprovi. Il browser deve accettare i cookie di questo sito.
notice-too-large = I dati inviati sono troppi
notice-too-large-hint = Non è cambiato nulla. Torni indietro, accorci il testo e riprovi.
notice-busy = Troppe richieste in questo momento
notice-busy-hint = Non è cambiato nulla. Attenda un minuto e riprovi.
notice-failure = Si è verificato un errore da parte nostra
notice-failure-hint = Riprovi tra poco. Se il problema persiste, informi il suo amministratore: la causa è nel log.
notice-signed-out = La sessione è terminata
notice-signed-out-hint = Il prossimo login trasmetterà i suoi ruoli attuali.

notice-email-changed = Il suo indirizzo è stato modificato
notice-email-changed-hint = Le applicazioni lo riceveranno al suo prossimo login.
notice-device-allowed = Il dispositivo è collegato
notice-device-allowed-hint = Torni al dispositivo. Prosegue entro pochi secondi.
notice-device-denied = Il dispositivo è stato rifiutato
notice-device-denied-hint = Non ha ottenuto alcun accesso e il suo codice non è più valido.

choice-title = Scelga un’organizzazione
choice-sign-in = Un login trasmette i ruoli di una sola organizzazione. Per quale desidera accedere?
choice-request = Ce n’è più di una. Per quale è la sua richiesta?

## Signing in

sign-in = Accedi
sign-in-as-other = Accedi con un altro account
sign-in-for = per continuare su { $application }
sign-in-name = Nome utente o indirizzo e-mail
sign-in-wrong = Il nome o la password non sono corretti. Li controlli e riprovi.
sign-in-paused = Sono state inserite troppe password errate per questo nome. Riprovi dopo il { $time }.
sign-out = Esci
sign-out-title = Uscire?
sign-out-hint = Uscirà da Placet e dalle applicazioni aperte tramite Placet in questo browser.
sign-out-stay = Mantieni la sessione
continue = Continua
onward-title = Un momento
onward-hint = Reindirizzamento all’applicazione in corso. Se non succede nulla, prema il pulsante.
sign-ins = Sessioni
sign-ins-lead = Le sue sessioni aperte. Quando ne termina una, vengono informate anche le applicazioni per cui è stata usata.
sign-ins-current = Questo browser
sign-ins-unknown-device = Browser sconosciuto
sign-ins-period = Dal { $start }, fino al { $end }
sign-ins-end = Termina
sign-ins-end-all = Esci ovunque
sign-out-no-return = Non si tornerà all’applicazione, perché la sua richiesta contiene un errore:
sign-in-next = Avanti
sign-in-with-password = Ho una password qui
username = Nome utente
password = Password
password-hint = Almeno 8 caratteri, né il suo nome né una password comune.
email = Indirizzo e-mail
full-name = Nome e cognome
setup-title = Le diamo il benvenuto in Placet
setup-lead = Crei il primo amministratore. Questo link funziona una sola volta.
setup-submit = Crea l’amministratore
setup-guards = Consigliato
setup-admin_assurance = Amministratori, revisori, helpdesk e comitato hanno bisogno di un secondo fattore. Il suo lo aggiunge subito dopo.
setup-confirm_first_factor = Per aggiungere per la prima volta un secondo fattore serve un link via e-mail, così un ladro non può farlo. Occorre un server di posta.

## API reference

api-title = API REST
api-parameters = Parametri
api-body = Corpo
api-responses = Risposte
api-schemas = Schemi
api-required = obbligatorio
api-index = Indice
