save = Salva
saved = Fatto.
settings = Impostazioni
read-only = Solo gli amministratori modificano queste impostazioni.
kind-applications = Applicazioni
kind-people = Persone
kind-groups = Gruppi
kind-clients = Organizzazioni
kind-providers = Provider di identità
kind-themes = Temi
kind-policy = Policy
new-applications = Aggiungi un’applicazione
new-people = Aggiungi una persona
new-groups = Aggiungi un gruppo
new-clients = Aggiungi un’organizzazione
new-providers = Aggiungi un provider
new-themes = Aggiungi un tema
entries-empty = Nessun risultato
entries-empty-hint = Aggiunga una voce o cerchi con meno lettere.

## The overview

overview = Panoramica
start-title = Tre passi per iniziare
start-import = Importa persone e ruoli da un foglio di calcolo
overview-waiting = In attesa di decisione
overview-waiting-total = richieste aperte
overview-decided = Tempo di decisione
overview-decided-total = decise in 90 giorni
overview-median = mediana
overview-ending = Assegnazioni in scadenza
overview-ending-total = nei prossimi 90 giorni
overview-oldest = In attesa da più tempo
overview-undelivered = E-mail ed eventi non recapitati: { $count }
band-under = meno di { $to }
band-between = da { $from } a { $to }
band-over = più di { $from }

## The forms' sections

section-general = Generale
section-more = Altro
section-roles = Regole per i ruoli
section-sign-in = Indirizzi e login
section-oidc = OpenID Connect
section-saml = SAML
section-claims = Che cosa può leggere e fare
section-reviews = Revisioni degli accessi
section-webhook = Webhook
section-deadlines = Scadenze e approvatori di riserva
section-stages = Fase di approvazione { $number }
section-stages-hint = Una fase senza approvatori è ignorata. Dopo il salvataggio si possono aggiungere altre fasi.
section-questions = Domanda { $number }
section-questions-hint = Viene posta nel modulo di richiesta. Una domanda senza testo è ignorata.

## How to fill in a field

shape-id = Lettere, cifre, «-», «_» e «.». Non è modificabile in seguito.
shape-span = Una durata come 36h o 14d.
shape-colour = Un colore come #1f5c4d.
shape-metadata = Incolli l’XML: indirizzi e certificati vengono compilati da lì.
shape-lines = Un valore per riga.
shape-sets = Un insieme per riga, con i ruoli separati da virgole.
shape-pairs = Una coppia «nome = valore» per riga.
shape-person = Un nome utente o un indirizzo e-mail.
shape-people = Un nome utente o un indirizzo e-mail per riga.
shape-secret = Lasci vuoto per mantenere il segreto salvato.

## Fields

field-id = ID
field-name = Nome
field-members = Membri
field-primary-color = Colore dei pulsanti
field-header-color = Colore dell’intestazione
field-logo = Logo
keep-logo = Mantieni il logo attuale, se non ne viene scelto uno nuovo
field-email = Indirizzo e-mail
field-username = Nome utente, se diverso dall’indirizzo
field-active = Account attivo. Disattivarlo pone fine per sempre a tutti i suoi accessi.
field-manager = Superiore
field-given_name = Nome
field-family_name = Cognome
field-language = Lingua
field-platform-roles = Funzioni in Placet
field-federation-id = ID di federazione
field-attributes = Attributi
field-roles = Ruoli
field-clients = Organizzazioni a cui appartiene, oltre a quelle con una policy
field-approval-only = Ruoli che l’applicazione non può scrivere da sé
field-conflicts = Ruoli non cumulabili
field-coarse-role = Ruolo senza il quale nessuno può entrare
field-enforce-coarse-role = Esigi questo ruolo anche nei login OpenID Connect e SAML
field-strict-roles = Rifiuta i valori assenti dall’elenco di riferimento
field-owners = Proprietari
field-urls = Indirizzi dell’applicazione
field-return-urls = Altri indirizzi di ritorno
field-theme = Tema
field-min-assurance = Livello di garanzia minimo
field-oidc-redirect-uris = Indirizzi di reindirizzamento per OpenID Connect
field-oidc-post-logout-redirect-uris = Indirizzi dopo il logout
field-oidc-backchannel-logout-uri = Indirizzo di logout back-channel
field-oidc-public = Funziona in un browser o su un dispositivo e non ha un segreto
field-oidc-signing-algorithm = Algoritmo di firma
field-oidc-jwks = Chiavi pubbliche, come JWK set
field-saml-metadata = Metadati
field-saml-entity-id = Entity ID
field-saml-acs-urls = Assertion Consumer Service
field-saml-name-id = Formato del NameID
field-saml-sign = Elementi firmati
field-saml-require-signed-requests = Le sue richieste devono essere firmate
field-saml-encrypt = Cifra le asserzioni
field-saml-cipher = Algoritmo di cifratura
field-saml-attributes = Altri nomi per gli attributi
field-saml-sso-url = Indirizzo di login
field-ail-scope = Ruoli che riceve
field-ail-applications = Riceve l’elenco delle applicazioni usate da una persona
field-identity-card = Riceve le carte d’identità delle identità collegate
field-release = Attributi che riceve
field-ail-lookup = Può cercare chiunque di cui conosca l’ID di federazione
field-writes-roles = Può scrivere ruoli tramite l’API
field-writes-to-strangers = Può scrivere ruoli per persone che non vi hanno mai eseguito l’accesso
field-governance-api = Può agire con tutti i diritti di chi vi accede
field-scim = È una directory e può creare, modificare e disattivare chiunque
field-access-review-every = Avvia una revisione ogni
field-access-review-lasts = Durata di una revisione
field-access-review-remind-after = Promemoria ai revisori ogni
field-access-review-unanswered = Ciò che nessuno ha esaminato in tempo
field-webhook-url = Indirizzo
field-webhook-allow-private = L’indirizzo può trovarsi in una rete privata
field-webhook-secret = Segreto di firma
field-preset = Preimpostazione
field-disabled = Disattivato
field-existing-only = Non può creare account
field-trust-email = Considera attendibili gli indirizzi che comunica
field-session-check = Chiedi in background se c’è una sessione aperta
field-encrypted = Le sue risposte devono essere cifrate
field-level = Livello di garanzia
field-levels = Livelli di garanzia, con i nomi del provider
field-oidc-issuer = Emittente (issuer)
field-oidc-client-id = Client ID di Placet presso il provider
field-oidc-secret = Segreto di Placet presso il provider
field-oidc-scopes = Scope
field-oidc-service-code = Codice di servizio per itsme
field-claims-subject = Claim che identifica una persona
field-claims-name = Claim che compongono il nome
field-claims-email = Claim con l’indirizzo e-mail
field-claims-card = Claim della carta d’identità
field-auto-roles = Ruoli assegnati subito
field-max-duration = Durata massima
field-remind-after = Promemoria agli approvatori ogni
field-expire-after = Una richiesta scade dopo
field-escalate-after = Escalation di una fase dopo
field-escalate-to = Escalation a
field-fallback = Chi interpellare se non resta alcun approvatore
field-warn-before = Preavviso prima della fine dell’accesso
field-approver-assurance = Livello di garanzia minimo degli approvatori
field-pending-text = Messaggio finale quando un approvatore deve ancora decidere
field-granted-text = Messaggio finale quando i ruoli sono assegnati subito
field-relogin-remind-after = Ricorda alla persona di accedere di nuovo dopo
field-relogin-expire-after = Smetti di attendere quel login dopo
field-stages-approvers = Approvatori
field-stages-groups = Gruppi
field-stages-manager = Superiore del richiedente
field-stages-quorum = Approvazioni necessarie, se più di una
field-stages-for-roles = Solo per questi ruoli
field-questions-text = Domanda
field-questions-id = ID
field-questions-required = Risposta obbligatoria
field-questions-choices = Risposte tra cui scegliere

option-default = Predefinito
option-en = English
option-de = Deutsch
option-fr = Français
option-it = Italiano
option-nl = Nederlands
option-admin = Amministratore
option-auditor = Auditor
option-data-quality-lead = Responsabile qualità dei dati
option-board = Membro del comitato
option-disabled = Disattivato
option-retired = Dismessa
option-own = I propri
option-all = Quelli di tutte le applicazioni
option-keep = Mantieni
option-revoke = Revoca

## An application's policies, secret and preview

policies = Policy
policies-none = Una policy stabilisce come si ottengono i ruoli in un’organizzazione. Non ce ne sono da mostrare.
policy-title = Policy per { $client }
policy-add = Aggiungi una policy per { $client }
policy-summary = Fasi di approvazione: { $stages } · Ruoli assegnati subito: { $automatic }
policy-remove = Rimuovi la policy
secret-rotate = Crea un nuovo segreto
secret-old-works = Validità residua del segreto attuale
secret-no-overlap = nessuna
secret-overlap = Il segreto precedente funziona fino al { $time }.
secret-end-overlap = Invalida subito il vecchio segreto
retired-hint = Questa applicazione è dismessa. Salvandola torna in uso, senza le sue assegnazioni.
preview = Anteprima
preview-lead = Ciò che un login con password trasmetterebbe ora. Non viene firmato nulla e non si apre alcuna sessione per la persona.
preview-assertion = Asserzione SAML

action-invite = Invia un link per scegliere una password
action-export = Scarica i dati della persona
action-sure = Ho capito che l’operazione è irreversibile
action-erase = Cancella questa persona
action-erase-hint = Pone fine ai suoi accessi e ne rimuove nome, indirizzo e ogni testo libero che la riguarda. I ruoli avuti e le decisioni prese restano, sotto il suo ID di federazione.
action-retire = Dismetti questa applicazione
action-retire-hint = Pone fine a tutte le sue assegnazioni e richieste aperte e ne rimuove le impostazioni. Le richieste passate restano consultabili.
action-delete = Elimina questo gruppo
action-delete-hint = I membri restano invariati. Un gruppo indicato in una policy non può essere eliminato.

## Mail and webhooks

undelivered = Non recapitati
undelivered-lead = E-mail ed eventi webhook rifiutati o non ancora accettati. Le richieste proseguono comunque.
undelivered-empty = È stato recapitato tutto
undelivered-empty-hint = Se un server di posta o un’applicazione rifiuta un messaggio, questo compare qui con la causa.
failed-mails-attempts = { $count ->
    [one] Un tentativo, il { $last }
   *[other] { $count } tentativi, l’ultimo il { $last }
}
delivery-sent = Recapitato
delivery-failed = Non riuscito
delivery-retrying = Nuovo tentativo
send-again = Invia di nuovo
webhook-secret = Mostra l’indirizzo e il segreto di firma
webhook-empty = Non è stato inviato nulla
webhook-empty-hint = Quando le impostazioni indicano un webhook, i suoi eventi sono elencati qui.

## Tables

import = Importa
export = Esporta
table-grants = Assegnazioni
import-table = Contenuto della tabella
import-file = File XLSX o CSV
import-other-file = Un altro file, al posto di quello letto
import-columns = Colonne
import-columns-hint = Quelle in grassetto sono obbligatorie. Importi le persone prima delle loro assegnazioni.
import-date-order = Formato delle date
import-dmy = Giorno, mese, anno
import-mdy = Mese, giorno, anno
import-encoding = Codifica
import-sheet = Foglio
import-revive = Assegna anche i ruoli revocati o scaduti
import-confirm = Importa ora
import-done = La tabella è stata importata.
import-code-page = Il file non è in UTF-8 e viene letto come { $name }. Controlli le lettere accentate.
import-ignored = Queste colonne sono ignorate: { $names }
import-row = Riga { $row }:
import-cell = Riga { $row }, colonna { $column }:
row-added = Aggiunta
row-changed = Modifica
row-unchanged = Nessuna modifica
row-past = Ignorato: data di fine trascorsa
row-lost = Ignorato: ruolo revocato o scaduto
row-fault = Errori
