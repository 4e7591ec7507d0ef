kind-rules = Rules
new-rules = New rule
rules-lead = A rule gives roles to everyone who meets its condition, and takes them back when they no longer do.
rules-id = Short name
rules-who = Who
rules-all = Everyone who meets all of these
rules-any = Everyone who meets one of these
rules-fact = Fact
rules-operator = Comparison
rules-value = Value
rules-written = Write the condition instead
rules-written-hint = A SCIM filter. It takes the place of the menus above.
rules-roles-hint = Roles that only an approver can give are not offered. The preview adds empty rows.
rules-keep-for = How long people keep the roles once they no longer match
rules-keep-for-hint = Such as 14d. Left empty, they go at once.
rules-disabled = Turn the rule off, and take back what it gave
rules-preview = Preview
rules-no-effect = Nobody gains or loses a role.
rules-others = and { $count } more
rules-confirm = Yes, take roles from so many people ({ $count }). Without this, they keep them for now.
rules-held = Waits for confirmation
rules-working = Being applied
rules-overview-held = The rule “{ $rule }” would take roles from many people, and waits for your confirmation.
rules-skipped = { $count } skipped
rules-skips = Roles that it could not give
rules-why = The condition of the rule “{ $rule }” is met:
rules-why-no-longer = The condition of the rule “{ $rule }” is no longer met:
rules-reviewed = Given by rules
rules-reviewed-hint = These roles follow who people are, so they are not listed one by one. If a rule is wrong, ask an administrator to change it.
rules-holders = { $count ->
    [one] 1 holder
   *[other] { $count } holders
}
rules-matching = { $count ->
    [one] 1 person meets the condition
   *[other] { $count } people meet the condition
}
rules-gains = { $count ->
    [one] 1 person gains
   *[other] { $count } people gain
}
rules-loses = { $count ->
    [one] 1 person loses
   *[other] { $count } people lose
}
rules-loses-later = { $count ->
    [one] 1 person loses, after the time to keep it,
   *[other] { $count } people lose, after the time to keep it,
}
rules-is-skipped = { $count ->
    [one] 1 person has a conflict, or is not eligible, and does not get
   *[other] { $count } people have a conflict, or are not eligible, and do not get
}
source-rule = Given by a rule
holders-by-rule = { source-rule }
fact-groups = Group
fact-clients = Member of
fact-manager = Manager
fact-email = E-mail address
fact-username = Username
fact-language = Language
operator-eq = is
operator-ne = is not
operator-co = contains
operator-sw = begins with
operator-ew = ends with
operator-gt = is above
operator-ge = is at least
operator-lt = is below
operator-le = is at most
operator-pr = has any value
suggestions-title = Suggestions
suggestions-lead = Patterns in the roles that people hold today. Nothing changes until you save one.
suggestions-empty = No pattern found
suggestions-empty-hint = It takes at least ten people who share an attribute or a group, and nearly all hold the same role.
suggestions-evidence = { $holding } of { $count } people in { $values } hold { $role } in { $application }
suggestions-gainers = Would gain it: { $count }
suggestions-exceptions = Exceptions, who hold it and fit no pattern: { $count }
suggestions-together = { $holding } of { $count } people who hold { $role } in { $application } hold all of these
suggestions-lacking = Exceptions, who lack a part: { $count }
suggestions-open = Open as a new bundle
