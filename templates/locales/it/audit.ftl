audit = Audit
audit-log = Registro
audit-about = Persona, applicazione o ID
audit-action = L’azione inizia con
audit-from = Dal
audit-until = Al
audit-search = Cerca
audit-lead = Prima le più recenti. L’esportazione contiene tutte le voci corrispondenti.
audit-checkpoint = Punto di controllo firmato
audit-older = Voci precedenti
audit-empty = Nessuna voce corrisponde
audit-empty-hint = Indichi una persona con nome utente, indirizzo o ID di federazione, e ogni altro elemento con il relativo ID.

holders = Chi aveva un ruolo
holders-application = Applicazione
holders-role = Ruolo
holders-day = In questa data
holders-by-approval = Approvato
holders-by-auto-role = Assegnato dalla policy
holders-by-application = Scritto dall’applicazione
holders-by-import = Importato
holders-no-end = senza data di fine
holders-empty = Quel giorno non lo aveva nessuno
holders-empty-hint = Il nome del ruolo deve corrispondere esattamente.

receipt = Scarica la ricevuta firmata
