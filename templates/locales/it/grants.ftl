## Why someone holds a role, or does not

why-link = Perché questi ruoli e non altri?
why-title = Ruoli in { $application }
why-claims = Che cosa trasmetterà il prossimo login
why-policy = La policy richiedeva:
why-stage = { $count ->
    [one] un’approvazione
   *[other] { $count } approvazioni
}
why-stage-for = solo per { $roles }
why-policy-automatic = La policy ha assegnato questi ruoli senza approvazione: { $roles }
why-taken = Tolto dall’applicazione, o alla disattivazione dell’account o dell’applicazione
why-in-review = in una revisione degli accessi
why-ended = Il periodo è terminato il { $time }.
why-denied = La richiesta è stata rifiutata il { $time }.
why-trimmed = Un approvatore lo ha escluso il { $time }.
why-lapsed = La richiesta è scaduta o è stata ritirata il { $time }.
why-automatic = Non è stato richiesto. La policy lo assegna subito.
why-on-approval = Non è stato richiesto. Occorre un’approvazione.
why-not-offered = Non può essere richiesto in questa organizzazione.
why-request = Richiedi { $role }
reason-badge-held = Assegnato
reason-badge-scheduled = Programmato
reason-badge-recorded = Registrato
reason-badge-waiting = In attesa
reason-badge-conflict = Vietato
reason-badge-denied = Rifiutato
reason-badge-trimmed = Escluso
reason-badge-lapsed = Senza decisione
reason-badge-revoked = Revocato
reason-badge-ended = Terminato
reason-badge-automatic = Non richiesto
reason-badge-on-approval = Non richiesto
reason-badge-not-offered = Non disponibile
reason-badge-not-eligible = Non idoneo

## An approver's applications

my-applications = Le mie applicazioni
my-applications-lead = Veda chi ha accesso, assegni e revochi ruoli e svolga le revisioni degli accessi.
my-applications-empty = Non è responsabile di alcuna applicazione
my-applications-empty-hint = Un’applicazione compare qui quando la relativa policy la indica tra gli approvatori.
who-has-access = Chi ha accesso
contract-tab = Integrazione
grant-title = Assegna ruoli a una persona
search-holders = Nome, indirizzo o ruolo
last-sign-in = Ultimo login il { $time }
never-signed-in = Nessun login finora
access-empty = Nessuna persona trovata
access-empty-hint = Le persone compaiono qui quando hanno un ruolo. Se ha fatto una ricerca, provi con meno lettere.

## Access reviews

campaigns = Revisioni degli accessi
campaigns-empty = Ancora nessuna revisione degli accessi
campaigns-empty-hint = In una revisione gli approvatori mantengono o revocano ogni ruolo assegnato.
campaign-title = Revisione degli accessi a { $application }
campaign-started = Revisione avviata il { $time }
campaign-next = La prossima revisione programmata inizia il { $time }.
campaign-open = Aperta
campaign-closed = Chiusa
campaign-closed-at = Si è chiusa il { $time }.
campaign-start-title = Avvia una revisione
campaign-start = Avvia la revisione
campaign-due = Ultimo giorno
campaign-unanswered = Ciò che nessuno avrà esaminato entro allora
campaign-unanswered-keep = Ciò che nessuno avrà esaminato entro il { $time } sarà mantenuto.
campaign-unanswered-revoke = Ciò che nessuno avrà esaminato entro il { $time } sarà revocato.
campaign-report = Scarica il rapporto
campaign-show = Mostra
campaign-show-all = Tutto
campaign-own = I suoi accessi sono esaminati da un’altra persona.
campaign-keep = Mantieni la selezione
campaign-revoke = Revoca la selezione
campaign-revoke-hint = Una revoca ha effetto immediato e la persona può leggere il commento.
campaign-keep-all = Mantieni tutti i restanti
campaign-keep-matching = Mantieni tutti i risultati della ricerca
campaign-empty = Nulla da mostrare
campaign-empty-hint = Non resta nulla da esaminare, oppure nulla corrisponde alla ricerca.
campaign-show-marked = Quelli da guardare
campaign-keep-ask = Mantenere tutto? Ruoli: { $count }
campaign-keep-ask-hint = Il rapporto dirà che lei li ha confermati tutti, e non si potrà annullare.
campaign-keep-marked = Quelli da guardare prima: { $count }
campaign-keep-sure = Sì, mantienili
keep = Mantieni
outcome-open = Da esaminare
outcome-kept = Mantenuto
outcome-kept-unanswered = Mantenuto senza risposta
outcome-revoked = Revocato
outcome-revoked-unanswered = Revocato senza risposta
outcome-gone = Terminato nel frattempo

## Mails

extend = Proroga
view-access = Visualizza i ruoli
mail-ends-soon-subject = Il suo accesso a { $application } sta per terminare
mail-ends-soon-lead = Questi ruoli terminano il { $deadline }.
mail-ends-soon-closing = Se non le servono più, non deve fare nulla.
mail-campaign-subject = Esamini chi ha accesso a { $application }
mail-campaign-lead = Mantenga i ruoli ancora necessari e revochi gli altri.
mail-campaign-closing = { $rule }
mail-campaign-reminder-subject = Promemoria: { mail-campaign-subject }
mail-campaign-reminder-lead = Alcuni ruoli attendono ancora la sua revisione.
mail-campaign-reminder-closing = { $rule }
mail-campaign-over-subject = La revisione degli accessi a { $application } è conclusa
mail-campaign-over-lead = Ecco l’esito per i ruoli sottoposti a revisione.
mail-campaign-over-closing = Il rapporto completo è sulla pagina della revisione.
mail-revoked-subject = Le sono stati revocati dei ruoli in { $application }
mail-revoked-lead = { $cause }.
mail-revoked-closing = Se le servono ancora, può richiederli di nuovo.
open-campaign = Apri la verifica degli accessi
go-back = Indietro
mark-unused = Inutilizzato da 90 giorni
mark-high-risk = { option-high }
mark-moved = Ha cambiato reparto
mark-unlike-colleagues = Diverso dai colleghi
