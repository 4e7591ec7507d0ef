role-names = Role names
role-name = Role name
description = Description
choose = Choose…
today = Today
people = { $count ->
    [one] 1 person
   *[other] { $count } people
}
age = { $days ->
    [0] since today
    [one] for 1 day
   *[other] for { $days } days
}

## The master list

master-list = Master list
master-list-lead = The approved names, shared by all applications.
master-list-empty = The list is empty
master-list-empty-hint = Propose a name to the board, or add names with “sml” in the catalog.
synonyms = Also known as: { $names }
name-retired = Retired
retire = Retire…

## The review

review = Review
review-lead = Values that people hold and that are not on the list. They work as written until you settle them.
review-next = Next runs:
review-last = Last run: { $time }
review-now = Run now
review-started = The review has started. If anything waits, the lead gets the digest.
review-empty = Nothing is flagged
review-empty-hint = Every value in use is on the master list.
flag-open = Open
flag-conflict = Conflict: needs another name
flag-with-board = With the board
flag-renaming = Being renamed
flag-used-in = Used in
flag-conflict-label = A conflict: it should be called
flag-propose = Propose to the owners
flag-accept-label = A new name: its use case is
flag-accept = Accept
flag-cutover = Proposed day of the change
suggestions = Suggestions
reason-spelling = same name, written differently
reason-synonym = known synonym
reason-similar = a few letters apart

## The board

board = Board
board-lead = The Change Request Board approves every change to the master list.
board-lead-own = Your proposals to the Change Request Board.
board-empty = No case is open
board-empty-hint = New names, retirements and new applications come here for a vote.
board-past = Past decisions
board-export = Export as CSV
chart-title = Flagged and approved values at each review
chart-approved = { $count } approved
chart-flagged = { $count } flagged
chart-summary = Flagged values went from { $then } to { $now }.
proposal-new-value = New name: { $name }
proposal-retire = Retire: { $name }
proposal-onboard = New application: { $name }
propose-new-value = Propose a name
propose-new-value-lead = Ask the board before an application starts to use it.
propose-retire = Retire a name
propose-retire-lead = People keep the role. Where it is still in use, it is flagged so that it can be renamed.
propose-onboard = Onboard an application
propose-onboard-lead = You become its owner, and the approver of its roles.
propose-roles-hint = Separated by commas. Prefer names from the master list; the board decides on the others too.
propose-submit = Send to the board
use-case = Use case
application-name = Name of the application
application-id = Application id
application-id-hint = Letters, digits, “-”, “_” and “.”. It cannot be changed later.
address = Web address
redirect-uri = OIDC redirect address
view-case = View the case
case-open = Open
case-carried = Recorded
case-approved = Approved
case-rejected = Rejected
case-withdrawn = Withdrawn
case-expired = Expired
case-void = Void
case-void-hint = The board approved, but another application had taken the id or the address by then. Propose it again with another.
case-onboarded = The application is registered.
case-votes = { $favour } in favour, { $against } against
case-needs = { $count } needed
case-nobody = Nobody else can vote. An administrator can add board members.
case-similar = Already listed
case-unlisted = New to the list
case-your-vote = Your vote
case-discuss = Discussion
case-comment = Only comment
case-withdraw = Withdraw the proposal
vote-approve = Vote in favour
vote-deny = Vote against
voted-approve = { $by } voted in favour
voted-deny = { $by } voted against

## The integration contract

contract = Integration contract
contract-lead = What the application's team needs in order to connect it. The secret is not part of it.
contract-download = Download
contract-hash = Hash in AIL Applications
contract-discovery = OIDC discovery
contract-token = Token endpoint
contract-saml-metadata = SAML metadata
contract-access-request = Access request
contract-api = API description
contract-roles-hint = Any other value that the application writes is flagged for review.
contract-claims = Example claims
contract-saml = In SAML, the role attribute has these values:
contract-secret = The application's secret
contract-secret-hint = It is shown once, so have a safe place for it ready.
contract-make-secret = Create the secret
contract-secret-once = Copy the secret now. It will not be shown again.
contract-added = The application has been added. Paste the settings below into it, and then try a sign-in.
contract-issuer = Issuer
contract-client-id = Client ID
contract-proxy = The proxy’s check
contract-idp-entity = Placet’s entity ID
contract-sso = Single sign-on URL
contract-slo = Single logout URL
contract-sp-entity = The application’s entity ID
contract-acs = Its assertion consumer service
contract-sp-slo = Its logout URL
contract-name-id = NameID format
contract-signed = Signed
contract-encrypted = Encrypted with
contract-attributes = SAML attributes
contract-certificate = Placet’s signing certificate
contract-try = Try a sign-in
contract-try-request = Request a role for yourself
contract-try-open = Open the application, and sign in there
contract-try-waiting = The application has not signed you in yet.
contract-try-again = Look again
contract-try-arrived = It signed you in on { $time }

## Renames

renames = Renames
renames-empty = No renames
renames-empty-hint = When the lead proposes another name for one of your application's values, it appears here and you get a mail.
view-rename = View the rename
cutover = Cut-over
cutover-hint = Until then, people get both names. Switch the application to the new name before that time ({ $zone }).
rename-title = { $old } → { $new }
rename-affected = Affected
rename-with-both = { $count } with both names, who end with one
rename-to-rewrite = Left to rewrite
rename-reversible = Reversible until
rename-agree = Agree
rename-counter-title = Propose another name
rename-counter = Send to the lead
rename-finish-title = Finish early
rename-finish-hint = This retires the old name now. After that there is no rollback.
rename-finish = Retire the old name
rename-cancel = Cancel this rename
rename-roll-back = Roll back
rename-stop = Keep the old name
rename-proposed = Proposed
rename-proposed-hint = The application's owners are asked to agree. Nothing has changed yet.
rename-countered = Counter-proposed
rename-countered-hint = The owners would rather use “{ $new }”, and the lead is asked to agree.
rename-with-bva = With the approver
rename-with-bva-hint = One of the names takes approval, so in each organisation concerned the approvers must agree as they would to a request.
rename-overlap = Both names
rename-overlap-hint = Everyone who holds “{ $old }” gets “{ $new }” as well, until the cut-over.
rename-agreed = Cut over
rename-agreed-hint = Everyone gets “{ $new }” only. The stored grants are being rewritten.
rename-rewritten = Rewritten
rename-rewritten-hint = Everyone gets “{ $new }” only. The rename can still be rolled back.
rename-done = Done
rename-done-hint = “{ $old }” is retired. If the application still writes it, people get “{ $new }”.
rename-rolling-back = Rolling back
rename-rolling-back-hint = Everyone gets “{ $old }” again. The stored grants are being restored.
rename-rolled-back = Rolled back
rename-rolled-back-hint = Everyone has “{ $old }” again, and it is back in the review.
rename-cancelled = Cancelled
rename-cancelled-hint = Nothing has changed, and “{ $old }” is back in the review.
rename-expired = Expired
rename-expired-hint = Nobody answered in time, and “{ $old }” is back in the review.
rename-event-proposed = Proposed by { $by }
rename-event-countered = Another name proposed by { $by }
rename-event-agreed = Agreed by { $by }
rename-event-rewritten = Grants rewritten
rename-event-finished = Old name retired
rename-event-cut-short = Rollback window closed early by { $by }
rename-event-stopped = Stopped by { $by }
rename-event-restored = Grants restored
rename-event-expired = Expired without an answer

## Mails

open-review = Open the review
digest-line = { people } in { $applications }
digest-line-suggested = { digest-line }. Suggested: { $names }
mail-digest-subject = { $count ->
    [one] 1 role name needs your review
   *[other] { $count } role names need your review
}
mail-digest-lead = These values are in use but not on the master list.
mail-digest-closing = They work as written meanwhile. What you leave open comes back in the next digest.
mail-vote-subject = Your vote: { $title }
mail-vote-lead = { $person } has brought a case to the Change Request Board.
mail-vote-closing = The vote closes on { $deadline }.
mail-vote-reminder-subject = Reminder: { $title }
mail-vote-reminder-lead = This case is still waiting for your vote.
mail-vote-reminder-closing = { mail-vote-closing }
mail-case-settled-subject = { $outcome } – { $title }
mail-case-settled-lead = The Change Request Board's case is closed.
mail-case-settled-closing = Its page has the votes and the discussion.
mail-rename-subject = Rename { $old } to { $new } in { $application }?
mail-rename-lead = A rename needs your agreement. Its page shows who is affected.
mail-rename-closing = Nothing changes until it is agreed.
mail-rename-reminder-subject = Reminder: { mail-rename-subject }
mail-rename-reminder-lead = This rename is still waiting for you.
mail-rename-reminder-closing = { mail-rename-closing }
mail-rename-agreed-subject = Agreed: { $old } becomes { $new } in { $application }
mail-rename-agreed-lead = Until the cut-over, people get both names. After it, they get only { $new }.
mail-rename-agreed-closing = Make sure that the application accepts the new name by then.
mail-rename-over-subject = { $outcome }: rename of { $old } in { $application }
mail-rename-over-lead = The rename of { $old } to { $new } has ended.
mail-rename-over-closing = Its page tells how.
