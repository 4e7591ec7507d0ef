kind-rules = Règles
new-rules = Nouvelle règle
rules-lead = Une règle attribue des rôles à tous ceux qui remplissent sa condition, et les retire quand ce n’est plus le cas.
rules-id = Nom court
rules-who = Qui
rules-all = Ceux qui remplissent tous ces critères
rules-any = Ceux qui remplissent l’un de ces critères
rules-fact = Critère
rules-operator = Comparaison
rules-value = Valeur
rules-written = Écrire plutôt la condition
rules-written-hint = Un filtre SCIM. Il remplace les menus ci-dessus.
rules-roles-hint = Les rôles que seul un approbateur peut attribuer ne sont pas proposés. L’aperçu ajoute des lignes vides.
rules-keep-for = Durée de maintien des rôles quand la condition n’est plus remplie
rules-keep-for-hint = Par exemple 14d. Vide, ils prennent fin aussitôt.
rules-disabled = Désactiver la règle et retirer ce qu’elle a attribué
rules-preview = Aperçu
rules-no-effect = Personne ne gagne ni ne perd de rôle.
rules-others = et { $count } de plus
rules-confirm = Oui, retirer des rôles à autant de personnes ({ $count }). Sinon, elles les gardent pour l’instant.
rules-held = Attend une confirmation
rules-working = En cours d’application
rules-overview-held = La règle « { $rule } » retirerait des rôles à de nombreuses personnes et attend votre confirmation.
rules-skipped = ignorés : { $count }
rules-skips = Rôles qu’elle n’a pas pu attribuer
rules-why = La condition de la règle « { $rule } » est remplie :
rules-why-no-longer = La condition de la règle « { $rule } » n’est plus remplie :
rules-reviewed = Attribué par des règles
rules-reviewed-hint = Ces rôles suivent les caractéristiques des personnes et ne sont donc pas listés un à un. Si une règle est erronée, demandez à un administrateur de la modifier.
rules-holders = { $count ->
    [one] { $count } titulaire
   *[other] { $count } titulaires
}
rules-matching = { $count ->
    [one] { $count } personne remplit la condition
   *[other] { $count } personnes remplissent la condition
}
rules-gains = { $count ->
    [one] { $count } personne obtient
   *[other] { $count } personnes obtiennent
}
rules-loses = { $count ->
    [one] { $count } personne perd
   *[other] { $count } personnes perdent
}
rules-loses-later = { $count ->
    [one] { $count } personne perd, après le délai,
   *[other] { $count } personnes perdent, après le délai,
}
rules-is-skipped = { $count ->
    [one] { $count } personne, en conflit ou non éligible, n’obtient pas
   *[other] { $count } personnes, en conflit ou non éligibles, n’obtiennent pas
}
source-rule = Attribué par une règle
holders-by-rule = { source-rule }
fact-groups = Groupe
fact-clients = Membre de
fact-manager = Responsable
fact-email = Adresse e-mail
fact-username = Nom d’utilisateur
fact-language = Langue
operator-eq = est
operator-ne = n’est pas
operator-co = contient
operator-sw = commence par
operator-ew = se termine par
operator-gt = est supérieur à
operator-ge = vaut au moins
operator-lt = est inférieur à
operator-le = vaut au plus
operator-pr = a une valeur
suggestions-title = Suggestions
suggestions-lead = Des régularités dans les rôles détenus aujourd’hui. Rien ne change tant que vous n’en enregistrez pas une.
suggestions-empty = Aucune régularité trouvée
suggestions-empty-hint = Il faut au moins dix personnes ayant un attribut ou un groupe en commun, et presque toutes le même rôle.
suggestions-evidence = { $holding } personnes sur { $count } dans { $values } ont { $role } dans { $application }
suggestions-gainers = L’obtiendraient : { $count }
suggestions-exceptions = Exceptions, qui l’ont sans suivre aucune régularité : { $count }
suggestions-together = { $holding } personnes sur les { $count } qui ont { $role } dans { $application } ont tous ces rôles
suggestions-lacking = Exceptions, à qui il manque une partie : { $count }
suggestions-open = Ouvrir comme nouvel ensemble
