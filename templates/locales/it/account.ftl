## Signing in

continue-with = Continua con { $name }
start-again = Torna al login
step-up-title = Serve un login più sicuro
step-up-enrol = Qui la sola password non basta. Aggiunga un’app di autenticazione per proseguire subito.
step-up-password = Qui il suo login non è abbastanza sicuro. Aggiunga al suo account una password e un’app di autenticazione, poi torni qui.
step-up-impossible = Nessuno dei metodi di login disponibili è abbastanza sicuro. Informi il suo amministratore.
matching-title = Ha già un account?
matching-lead = { $provider } ha confermato la sua identità, per la prima volta qui. Acceda una volta al suo account e i due resteranno collegati.
matching-new = Non ha ancora un account?
code = Codice
code-title = Inserisca il codice
code-lead = Le sei cifre dell’app di autenticazione, oppure un codice di recupero.
code-wrong = Il codice è errato o è già stato usato. Attenda il successivo e riprovi.
code-paused = Sono stati inseriti troppi codici errati. Riprovi dopo il { $time }.
card-title = Lettura della carta
card-lead = Scelga il certificato di autenticazione e inserisca il PIN quando il browser lo chiede.

mishap-cancelled = Il login è stato annullato o rifiutato presso il provider. Riprovi o scelga un altro metodo.
mishap-unreachable = Il provider non è raggiungibile. Riprovi tra poco o scelga un altro metodo.
mishap-invalid = Non è stato possibile accettare la risposta del provider. Riprovi; se il problema persiste, informi il suo amministratore.
mishap-missing-attribute = Il provider non ha inviato «{ $name }», che serve per riconoscerla. Informi il suo amministratore.
mishap-nobody-there = Non ha una sessione aperta presso il provider. Riprovi o scelga un altro metodo.
mishap-expired = Questo tentativo è scaduto o è iniziato in un altro browser. Ricominci da capo.
mishap-card-not-read = Non è stato possibile leggere la carta. Controlli il lettore, la carta e il PIN e riprovi; potrebbe essere necessario riavviare il browser. Oppure scelga un altro metodo.
mishap-card-refused = Questo certificato non consente di accedere. Scelga il certificato di autenticazione della carta e controlli che la carta sia valida.
mishap-card-unchecked = Al momento non è possibile verificare se la carta è ancora valida. Riprovi più tardi o scelga un altro metodo.
mishap-disabled = Questo account è disattivato. Si rivolga al suo amministratore.
mishap-identity-taken = Questa identità è già collegata a un altro account.
mishap-other-tenant = Questo account appartiene a un’organizzazione che non può accedere qui. Riprovi con il suo account di lavoro.

## New accounts and forgotten passwords

register = Crea un account
register-instead = Ho già un account
reset-link = Password dimenticata?
reset-lead = Riceverà un link per sceglierne una nuova.
reset-submit = Invia il link
reset-done = La nuova password è stata salvata. La usi per accedere.
notice-mailed = Controlli la sua posta
notice-mailed-hint = Se l’indirizzo è utilizzabile a questo scopo, è in arrivo un’e-mail con le istruzioni. Può volerci qualche minuto.
choose-password-lead = Scelga una password per { $username }.
link-activate = Attiva l’account
link-register = Attiva l’account
link-reset = Salva una nuova password
link-exists = Accedi
link-verify = Crea l’account
link-verify-lead = Il suo account avrà l’indirizzo { $email }.
link-confirm-email = Conferma il nuovo indirizzo
link-confirm-email-lead = D’ora in poi le e-mail di Placet arriveranno a { $email } e lei accederà con questo indirizzo.
link-invite = Scelga la sua password

## The account page

account = Account
language-hint = Per le pagine e le e-mail. Finché non ne sceglie una, le pagine seguono la lingua del browser.
language-save = Usa questa lingua
export-own-data = Scarica tutti i dati personali conservati da Placet
password-new = Nuova password
password-current = Password attuale
password-none = Non ha una password. Se ne imposta una, può accedere anche direttamente qui.
password-save = Salva la password
totp = App di autenticazione
totp-on = Attiva
totp-lead = Con un’app di autenticazione, la sola password non basta più ad aprire il suo account.
totp-set-up = Configura un’app di autenticazione
totp-replace = Riconfigura
totp-remove = Disattiva
totp-codes-left = { $count ->
    [one] Le resta 1 codice di recupero.
   *[other] Le restano { $count } codici di recupero.
} Riconfigurando l’app ne ottiene dieci.
totp-scan = Inquadri l’immagine con l’app di autenticazione e inserisca il codice mostrato.
totp-qr = Codice QR con la sua chiave
totp-type = Oppure digiti la chiave:
totp-turn-on = Attiva
recovery-title = Conservi questi codici di recupero
recovery-lead = Se perde il dispositivo, ciascuno vale una volta al posto di un codice. Non saranno più mostrati.
identities = Identità collegate
identities-none = Colleghi un’identità per poter accedere anche con quella.
identity-add = Collega { $name }
identity-remove = Rimuovi { $name }
done-password-changed = La password è stata salvata e le altre sessioni sono terminate.
done-totp-removed = L’app di autenticazione è disattivata.
done-linked = L’identità è stata collegata.
done-unlinked = L’identità è stata rimossa.

administration = Amministrazione
lookup-has-totp = Questa persona usa un’app di autenticazione. Prima di reimpostarla, si accerti di chi lo chiede: in seguito basterà la password per accedere.
lookup-reset = Reimposta l’app di autenticazione

## Mails

mail-once = Il link funziona una sola volta, fino al { $deadline }. Se non lo ha richiesto, ignori questo messaggio: non cambierà nulla.
mail-activate-subject = Attivi il suo account per { $application }
mail-activate-lead = Il suo account per { $application } è pronto. Scelga una password per iniziare a usarlo.
mail-activate-closing = Il link funziona una sola volta, fino al { $deadline }. Se non aspettava questo messaggio, lo ignori.
mail-confirm-email-subject = Confermi il suo nuovo indirizzo e-mail
mail-confirm-email-lead = Questo indirizzo è stato indicato come nuovo indirizzo del suo account. Acceda e lo confermi.
mail-confirm-email-closing = { mail-once }
mail-register-subject = Attivi il suo account
mail-register-lead = Scelga una password e il suo account sarà pronto.
mail-register-closing = { mail-once }
mail-verify-subject = Confermi il suo indirizzo e-mail
mail-verify-lead = Apra questo link nel browser in cui ha iniziato e il suo account sarà pronto.
mail-verify-closing = { mail-once }
mail-reset-subject = Scelga una nuova password
mail-reset-lead = Qualcuno, probabilmente lei, ha chiesto di reimpostare la sua password.
mail-reset-closing = { mail-once }
mail-exists-subject = Ha già un account
mail-exists-lead = Qualcuno, probabilmente lei, ha provato a creare un account con questo indirizzo. Acceda a quello esistente; da lì può reimpostare la password.
mail-exists-closing = Se non si trattava di lei, ignori questo messaggio: non è cambiato nulla.
mail-test-subject = E-mail di prova da Placet
mail-test-lead = Ha richiesto questa e-mail nella console. Dimostra che le e-mail di Placet le arrivano.
mail-test-closing = Se è finita nello spam, accadrà anche agli altri.
mail-invite-subject = Le diamo il benvenuto: il suo account è pronto
mail-invite-lead = Ha ricevuto un invito: qui accede alle applicazioni della sua organizzazione e ne richiede i ruoli. Per iniziare scelga una password.
mail-invite-closing = { mail-activate-closing }
device-title = Collega un dispositivo
device-lead = Inserisca il codice mostrato dal dispositivo o dal programma che ha davanti.
device-code = Codice
device-question = Accedere a { $application } su un dispositivo?
device-warning = Consenta solo se lo ha appena avviato lei e il suo dispositivo mostra { $code }. Se qualcuno le ha inviato il codice o il link, otterrebbe il suo accesso.
device-can = Il dispositivo potrà:
device-acts = usare { $application } come { $name }
device-roles = usarvi i suoi ruoli: { $roles }
device-profile = leggere il suo nome e il suo nome utente
device-email = leggere il suo indirizzo e-mail
device-governs = fare tutto ciò che lei può fare in Placet, ad esempio approvare richieste
device-online = Vale finché non termina la sua sessione in questo browser.
device-offline = Dura { $span }, anche se si disconnette. Può terminarlo prima tra le sue sessioni.
device-allow = Consenti
device-deny = Rifiuta
sign-ins-offline = Resta collegata quando lei si disconnette.
