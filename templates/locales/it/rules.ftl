kind-rules = Regole
new-rules = Nuova regola
rules-lead = Una regola assegna ruoli a chiunque soddisfi la sua condizione, e li toglie quando non è più così.
rules-id = Nome breve
rules-who = Chi
rules-all = Chi soddisfa tutti questi criteri
rules-any = Chi soddisfa uno di questi criteri
rules-fact = Criterio
rules-operator = Confronto
rules-value = Valore
rules-written = Scrivere invece la condizione
rules-written-hint = Un filtro SCIM. Sostituisce i menu qui sopra.
rules-roles-hint = I ruoli che solo un approvatore può assegnare non sono offerti. L’anteprima aggiunge righe vuote.
rules-keep-for = Per quanto restano i ruoli quando la condizione non vale più
rules-keep-for-hint = Ad esempio 14d. Se vuoto, terminano subito.
rules-disabled = Disattivare la regola e togliere ciò che ha assegnato
rules-preview = Anteprima
rules-no-effect = Nessuno ottiene o perde un ruolo.
rules-others = e altri { $count }
rules-confirm = Sì, togliere ruoli a tante persone ({ $count }). Altrimenti li mantengono per ora.
rules-held = Attende conferma
rules-working = In applicazione
rules-overview-held = La regola «{ $rule }» toglierebbe ruoli a molte persone e attende la sua conferma.
rules-skipped = saltati: { $count }
rules-skips = Ruoli che non ha potuto assegnare
rules-why = La condizione della regola «{ $rule }» è soddisfatta:
rules-why-no-longer = La condizione della regola «{ $rule }» non è più soddisfatta:
rules-reviewed = Assegnato da regole
rules-reviewed-hint = Questi ruoli seguono le caratteristiche delle persone, perciò non sono elencati uno per uno. Se una regola è sbagliata, chieda a un amministratore di cambiarla.
rules-holders = { $count ->
    [one] 1 titolare
   *[other] { $count } titolari
}
rules-matching = { $count ->
    [one] 1 persona soddisfa la condizione
   *[other] { $count } persone soddisfano la condizione
}
rules-gains = { $count ->
    [one] 1 persona ottiene
   *[other] { $count } persone ottengono
}
rules-loses = { $count ->
    [one] 1 persona perde
   *[other] { $count } persone perdono
}
rules-loses-later = { $count ->
    [one] 1 persona perde, dopo il termine,
   *[other] { $count } persone perdono, dopo il termine,
}
rules-is-skipped = { $count ->
    [one] 1 persona, in conflitto o non idonea, non ottiene
   *[other] { $count } persone, in conflitto o non idonee, non ottengono
}
source-rule = Assegnato da una regola
holders-by-rule = { source-rule }
fact-groups = Gruppo
fact-clients = Membro di
fact-manager = Responsabile
fact-email = Indirizzo e-mail
fact-username = Nome utente
fact-language = Lingua
operator-eq = è
operator-ne = non è
operator-co = contiene
operator-sw = inizia con
operator-ew = finisce con
operator-gt = è maggiore di
operator-ge = è almeno
operator-lt = è minore di
operator-le = è al massimo
operator-pr = ha un valore
suggestions-title = Suggerimenti
suggestions-lead = Ricorrenze nei ruoli posseduti oggi. Nulla cambia finché non ne salva una.
suggestions-empty = Nessuna ricorrenza trovata
suggestions-empty-hint = Servono almeno dieci persone con un attributo o un gruppo in comune, quasi tutte con lo stesso ruolo.
suggestions-evidence = { $holding } persone su { $count } in { $values } hanno { $role } in { $application }
suggestions-gainers = Lo otterrebbero: { $count }
suggestions-exceptions = Eccezioni, che lo hanno senza rientrare in alcuna ricorrenza: { $count }
suggestions-together = { $holding } persone sulle { $count } che hanno { $role } in { $application } hanno tutti questi ruoli
suggestions-lacking = Eccezioni, a cui manca una parte: { $count }
suggestions-open = Apri come nuovo pacchetto
