role-names = Nomi dei ruoli
role-name = Nome del ruolo
description = Descrizione
choose = Scegli…
today = Oggi
people = { $count ->
    [one] 1 persona
   *[other] { $count } persone
}
age = { $days ->
    [0] da oggi
    [one] da 1 giorno
   *[other] da { $days } giorni
}

## The master list

master-list = Elenco di riferimento
master-list-lead = I nomi approvati, comuni a tutte le applicazioni.
master-list-empty = L’elenco è vuoto
master-list-empty-hint = Proponga un nome al comitato o aggiunga nomi con «sml» nel catalogo.
synonyms = Noto anche come: { $names }
name-retired = Dismesso
retire = Dismetti…

## The review

review = Verifica
review-lead = Valori assegnati a persone e assenti dall’elenco. Funzionano così come sono finché non decide in merito.
review-next = Prossime esecuzioni:
review-last = Ultima esecuzione: { $time }
review-now = Esegui ora
review-started = La verifica è iniziata. Se c’è qualcosa in sospeso, il responsabile qualità dei dati riceve il riepilogo.
review-empty = Nessuna segnalazione
review-empty-hint = Tutti i valori in uso sono nell’elenco di riferimento.
flag-open = Aperto
flag-conflict = Conflitto: serve un altro nome
flag-with-board = Al comitato
flag-renaming = In ridenominazione
flag-used-in = Usato in
flag-conflict-label = Un conflitto: dovrebbe chiamarsi
flag-propose = Proponi ai proprietari
flag-accept-label = Un nuovo nome: il caso d’uso è
flag-accept = Accetta
flag-cutover = Giorno proposto per il cambio
suggestions = Suggerimenti
reason-spelling = stesso nome, scritto diversamente
reason-synonym = sinonimo noto
reason-similar = differisce di poche lettere

## The board

board = Comitato
board-lead = Il comitato per le modifiche approva ogni cambiamento all’elenco di riferimento.
board-lead-own = Le sue proposte al comitato per le modifiche.
board-empty = Nessuna pratica aperta
board-empty-hint = Qui si vota su nuovi nomi, dismissioni e nuove applicazioni.
board-past = Decisioni passate
board-export = Esporta in CSV
chart-title = Valori segnalati e approvati a ogni verifica
chart-approved = Approvati: { $count }
chart-flagged = Segnalati: { $count }
chart-summary = I valori segnalati sono passati da { $then } a { $now }.
proposal-new-value = Nuovo nome: { $name }
proposal-retire = Dismissione: { $name }
proposal-onboard = Nuova applicazione: { $name }
propose-new-value = Proponi un nome
propose-new-value-lead = Si rivolga al comitato prima che un’applicazione inizi a usarlo.
propose-retire = Dismetti un nome
propose-retire-lead = Le persone mantengono il ruolo. Dove è ancora in uso viene segnalato, così da poterlo rinominare.
propose-onboard = Integra un’applicazione
propose-onboard-lead = Ne assume la proprietà e sarà lei ad approvarne i ruoli.
propose-roles-hint = Separati da virgole. Preferisca i nomi dell’elenco di riferimento; il comitato decide anche sugli altri.
propose-submit = Invia al comitato
use-case = Caso d’uso
application-name = Nome dell’applicazione
application-id = ID dell’applicazione
application-id-hint = Lettere, cifre, «-», «_» e «.». Non è modificabile in seguito.
address = Indirizzo web
redirect-uri = Indirizzo di reindirizzamento OIDC
view-case = Visualizza la pratica
case-open = Aperta
case-carried = Registrata
case-approved = Approvata
case-rejected = Respinta
case-withdrawn = Ritirata
case-expired = Scaduta
case-void = Decaduta
case-void-hint = Il comitato ha approvato, ma nel frattempo un’altra applicazione aveva preso l’ID o l’indirizzo. Ripeta la proposta con altri valori.
case-onboarded = L’applicazione è registrata.
case-votes = { $favour } a favore, { $against } contro
case-needs = voti necessari: { $count }
case-nobody = Nessun altro può votare. Un amministratore può aggiungere membri al comitato.
case-similar = Già in elenco
case-unlisted = Nuovi per l’elenco
case-your-vote = Il suo voto
case-discuss = Discussione
case-comment = Commenta soltanto
case-withdraw = Ritira la proposta
vote-approve = Vota a favore
vote-deny = Vota contro
voted-approve = { $by } ha votato a favore
voted-deny = { $by } ha votato contro

## The integration contract

contract = Contratto di integrazione
contract-lead = Ciò che serve al team dell’applicazione per collegarla. Il segreto non ne fa parte.
contract-download = Scarica
contract-hash = Hash in AIL Applications
contract-discovery = Discovery OIDC
contract-token = Token endpoint
contract-saml-metadata = Metadati SAML
contract-access-request = Richiesta di accesso
contract-api = Descrizione dell’API
contract-roles-hint = Ogni altro valore scritto dall’applicazione viene segnalato per la verifica.
contract-claims = Claim di esempio
contract-saml = In SAML l’attributo del ruolo ha questi valori:
contract-secret = Il segreto dell’applicazione
contract-secret-hint = Viene mostrato una sola volta: prepari un posto sicuro dove conservarlo.
contract-make-secret = Crea il segreto
contract-secret-once = Copi subito il segreto. Non sarà più mostrato.
contract-added = L’applicazione è stata aggiunta. Vi incolli le impostazioni qui sotto, poi provi un accesso.
contract-issuer = Emittente (issuer)
contract-client-id = ID client
contract-proxy = Verifica del proxy
contract-idp-entity = Entity ID di Placet
contract-sso = URL di single sign-on
contract-slo = URL di single logout
contract-sp-entity = Entity ID dell’applicazione
contract-acs = Il suo assertion consumer service
contract-sp-slo = Il suo URL di logout
contract-name-id = Formato del NameID
contract-signed = Firmato
contract-encrypted = Cifrato con
contract-attributes = Attributi SAML
contract-certificate = Certificato di firma di Placet
contract-try = Provi un accesso
contract-try-request = Richieda un ruolo per sé
contract-try-open = Apra l’applicazione e vi acceda
contract-try-waiting = L’applicazione non ha ancora registrato un suo accesso.
contract-try-again = Controlla di nuovo
contract-try-arrived = Accesso riuscito il { $time }

## Renames

renames = Ridenominazioni
renames-empty = Nessuna ridenominazione
renames-empty-hint = Quando il responsabile qualità dei dati propone un altro nome per un valore della sua applicazione, la proposta compare qui e lei riceve un’e-mail.
view-rename = Visualizza la ridenominazione
cutover = Passaggio
cutover-hint = Fino ad allora le persone ricevono entrambi i nomi. Adegui l’applicazione al nuovo nome prima di quel momento ({ $zone }).
rename-title = { $old } → { $new }
rename-affected = Persone interessate
rename-with-both = { $count } con entrambi i nomi, di cui ne resterà uno
rename-to-rewrite = Ancora da riscrivere
rename-reversible = Reversibile fino al
rename-agree = Accetta
rename-counter-title = Proponi un altro nome
rename-counter = Invia al responsabile qualità dei dati
rename-finish-title = Concludi in anticipo
rename-finish-hint = Il vecchio nome viene dismesso subito. In seguito il ripristino non sarà più possibile.
rename-finish = Dismetti il vecchio nome
rename-cancel = Annulla questa ridenominazione
rename-roll-back = Ripristina
rename-stop = Mantieni il vecchio nome
rename-proposed = Proposta
rename-proposed-hint = È richiesto il consenso dei proprietari dell’applicazione. Non è ancora cambiato nulla.
rename-countered = Controproposta
rename-countered-hint = I proprietari preferiscono «{ $new }» ed è richiesto il consenso del responsabile qualità dei dati.
rename-with-bva = Presso l’approvatore
rename-with-bva-hint = Uno dei nomi è soggetto ad approvazione, quindi in ogni organizzazione interessata gli approvatori devono dare il consenso come per una richiesta.
rename-overlap = Entrambi i nomi
rename-overlap-hint = Chi ha «{ $old }» riceve anche «{ $new }», fino al passaggio.
rename-agreed = Passaggio avvenuto
rename-agreed-hint = Tutti ricevono solo «{ $new }». Le assegnazioni salvate sono in corso di riscrittura.
rename-rewritten = Riscritta
rename-rewritten-hint = Tutti ricevono solo «{ $new }». Il ripristino è ancora possibile.
rename-done = Conclusa
rename-done-hint = «{ $old }» è dismesso. Se l’applicazione lo scrive ancora, le persone ricevono «{ $new }».
rename-rolling-back = Ripristino in corso
rename-rolling-back-hint = Tutti ricevono di nuovo «{ $old }». Le assegnazioni salvate sono in corso di ripristino.
rename-rolled-back = Ripristino eseguito
rename-rolled-back-hint = Tutti hanno di nuovo «{ $old }», che torna in verifica.
rename-cancelled = Annullata
rename-cancelled-hint = Non è cambiato nulla e «{ $old }» torna in verifica.
rename-expired = Scaduta
rename-expired-hint = Nessuno ha risposto in tempo e «{ $old }» torna in verifica.
rename-event-proposed = Proposta di { $by }
rename-event-countered = Altro nome proposto da { $by }
rename-event-agreed = Accettata da { $by }
rename-event-rewritten = Assegnazioni riscritte
rename-event-finished = Vecchio nome dismesso
rename-event-cut-short = Periodo di ripristino chiuso in anticipo da { $by }
rename-event-stopped = Interrotta da { $by }
rename-event-restored = Assegnazioni ripristinate
rename-event-expired = Scaduta senza risposta

## Mails

open-review = Apri la verifica
digest-line = { people } in { $applications }
digest-line-suggested = { digest-line }. Suggerimenti: { $names }
mail-digest-subject = { $count ->
    [one] 1 nome di ruolo attende la sua verifica
   *[other] { $count } nomi di ruolo attendono la sua verifica
}
mail-digest-lead = Questi valori sono in uso ma non figurano nell’elenco di riferimento.
mail-digest-closing = Nel frattempo funzionano così come sono. Ciò che lascia in sospeso tornerà nel prossimo riepilogo.
mail-vote-subject = Il suo voto: { $title }
mail-vote-lead = { $person } ha sottoposto una pratica al comitato per le modifiche.
mail-vote-closing = La votazione si chiude il { $deadline }.
mail-vote-reminder-subject = Promemoria: { $title }
mail-vote-reminder-lead = Questa pratica attende ancora il suo voto.
mail-vote-reminder-closing = { mail-vote-closing }
mail-case-settled-subject = { $outcome } – { $title }
mail-case-settled-lead = La pratica del comitato per le modifiche è chiusa.
mail-case-settled-closing = I voti e la discussione sono sulla pagina della pratica.
mail-rename-subject = Rinominare { $old } in { $new } per { $application }?
mail-rename-lead = Una ridenominazione richiede il suo consenso. La relativa pagina mostra le persone interessate.
mail-rename-closing = Non cambia nulla finché non viene accettata.
mail-rename-reminder-subject = Promemoria: { mail-rename-subject }
mail-rename-reminder-lead = Questa ridenominazione attende ancora la sua risposta.
mail-rename-reminder-closing = { mail-rename-closing }
mail-rename-agreed-subject = Accettata: { $old } diventa { $new } in { $application }
mail-rename-agreed-lead = Fino al passaggio le persone ricevono entrambi i nomi. In seguito ricevono solo { $new }.
mail-rename-agreed-closing = Si assicuri che entro allora l’applicazione accetti il nuovo nome.
mail-rename-over-subject = { $outcome }: ridenominazione di { $old } in { $application }
mail-rename-over-lead = La ridenominazione di { $old } in { $new } è terminata.
mail-rename-over-closing = L’esito è sulla relativa pagina.
