justification = Justification
comment = Comment
decided-by = Decided by
requested-by = Requested by
deputy-for = You stand in for
on-behalf-of = on behalf of { $person }
message = Message
valid-from = Valid from
start-hint = Leave it empty to begin with the approval.
begins = Begins { $time }
valid-until = Valid until
approve = Approve
deny = Deny
request-access = Request access
view-request = View the request
back-to = Back to { $application }
roles-left-to-approver = Left to the approver
no-roles-yet = No roles
expires = Expires { $time }
end-hint = Access lasts to the end of that day ({ $zone }).
end-empty = Leave it empty for no end date.
end-longest = It lasts { $span } at most.

## The form and its closing page

form-title = Request access to { $application }
form-open = Your request of { $time } is still open.
form-held = You hold
form-held-hint = If the application does not show them, sign out and in again.
form-automatic = You get at once
form-further-roles = Further roles
form-conflict = You can hold only one of these:
form-sensitive = These need a further approval:
form-for = This request is for { $person } ({ $email }).
form-for-other = Request for someone else
grant-now = Request and approve
form-further-hint = These need an approver's decision.
form-roles-hint = Choose what you need, or choose none and leave it to the approver.
form-justification-hint = Tell the approver what you need this for.
form-no-approval = This needs no approval.
form-nothing-left = You hold every role that can be requested here. If the application does not show them, sign out and in again.
form-deciders = Who decides
form-deciders-then = then
form-deciders-others = and { $count } more
form-deciders-reserve = a reserve approver or an administrator
form-usually = A decision usually takes { $span }.

closing-pending = Your request has been sent
closing-recorded = Your request is recorded
closing-sign-in-again = You have access
closing-scheduled = Your access is scheduled
closing-in-effect = You have access
closing-ended = Your access has ended
closing-revoked = Your access was revoked
closing-denied = Your request was denied
closing-withdrawn = Your request was withdrawn
closing-expired = Your request has expired
closing-automatic = Without approval you get: { $roles }.

## Where a request stands: as a badge, for the requester, and for others

standing-pending = Pending
standing-recorded = Recorded
standing-sign-in-again = Granted: sign in again
standing-scheduled = Scheduled
standing-in-effect = In effect
standing-ended = Ended
standing-revoked = Revoked
standing-denied = Denied
standing-withdrawn = Withdrawn
standing-expired = Expired

own-pending = An approver will decide and you will get a mail.
own-recorded = It is approved and recorded, and the roles will follow shortly. You need not ask again.
own-sign-in-again = Sign out and in again to use your roles in { $application }.
own-scheduled = It is approved. Sign in after the start to use your roles in { $application }.
own-in-effect = { $application } received these roles when you signed in.
own-ended = The period for these roles is over. You can request them again.
own-revoked = These roles have been taken back.
own-denied = An approver has denied this request.
own-withdrawn = This request was withdrawn before it was decided.
own-expired = Nobody decided in time. You can ask again.

other-pending = { $person } is waiting for a decision.
other-recorded = The approval is recorded, and the roles will follow shortly. There is nothing more to do.
other-sign-in-again = The next sign-in of { $person } carries these roles.
other-scheduled = It is approved, and its period has yet to begin.
other-in-effect = { $person } has signed in with these roles.
other-ended = The period for these roles is over.
other-revoked = These roles have been taken back.
other-denied = This request was denied.
other-withdrawn = This request was withdrawn. There is nothing to decide.
other-expired = Nobody decided in time.

## The request's page

request-title = Access to { $application }
request-details = Details
request-held = Holds now
ballot = Your decision
ballot-approve = Confirm your approval
ballot-deny = Confirm your denial
ballot-roles = Roles to grant if you approve
ballot-comment-hint = The requester will read this.
ballot-deputy = You decide on behalf of { $person }.
ask-title = Ask the requester a question
question = Question
ask = Send the question
answer-title = An approver has a question
answer = Your answer
answer-send = Send the answer
nudge-title = Waiting too long?
nudge = Nudge the approvers
withdraw-title = No longer needed?
withdraw = Withdraw the request
revoke-title = Revoke this access
give-back-title = Give this access back
give-back = Give back
revoke-reason = Reason
revoke = Revoke

timeline = Timeline
timeline-awaited = Waiting for { $people }
timeline-nobody = No approver is available. Once the policy has another, withdraw this request and ask again.
still-held = “{ $role }” is still held, because another grant gives it too.
timeline-stage = Stage { $stage } of { $stages }
timeline-missing = Approvals still needed: { $count }
timeline-deputy = { $deputy } stands in for { $person }.
timeline-escalates = Further approvers are asked from { $time }.
event-question = Question from { $by }
event-answer = Answer from { $by }
event-nudge = Nudge from { $by }
event-escalation = Overdue: further approvers asked
event-revoked-in-review = Revoked, because nobody confirmed it in a review
timeline-sign-in = Waiting for the next sign-in
event-requested = Requested by { $by }
event-approved = Approved by { $by }
event-denied = Denied by { $by }
event-withdrawn = Withdrawn
event-expired = Expired without a decision
event-granted = Roles granted
event-granted-automatically = Granted by the policy
event-in-effect = Carried by a sign-in
event-revoked = Revoked by { $by }

## Lists

my-access = My access
my-access-lead = The roles that you hold. An application learns of a change at your next sign-in.
my-access-empty = You hold no roles yet
my-access-empty-hint = Once a request is granted, its roles appear here.
source-application = Given by the application
source-approval = Approved
source-auto-role = Granted by the policy
source-import = Imported
my-requests = My requests
my-requests-lead = What you have asked for, newest first.
my-requests-empty = You have not requested anything
my-requests-empty-hint = Open an application, or pick one in the catalogue.
inbox = Inbox
inbox-waiting = Waiting for you
inbox-decided = Decided by you
inbox-empty = Nothing waits for you
inbox-empty-hint = When a request needs your decision, it appears here and you get a mail.
inbox-decided-empty = You have not decided anything yet
inbox-decided-empty-hint = Requests that you approve or deny are kept here.

inbox-select = Select the request of { $person } for { $application }
inbox-bulk = Decide the selected requests
inbox-bulk-hint = An approval grants the roles shown, for the period asked.
inbox-approve = Approve selected
inbox-deny = Deny selected
inbox-done = Decisions recorded: { $count }.
inbox-campaign = The access review of { $application } is open until { $time }.

## Absence

absence = Absence
absence-lead = While you are away, your deputy can decide the requests that wait for you. Their decisions are recorded as made on your behalf.
absence-planned = { $deputy } stands in for you from { $from } until { $until }.
absence-deputy = Deputy's username or e-mail address
absence-from = First day
absence-until = Last day
absence-save = Save the absence
absence-end = Remove the absence
absence-empty = You need no deputy
absence-empty-hint = Only approvers and managers name one.

## Mails

mail-greeting = Hello { $name },
mail-decide-subject = { $person } requests access to { $application }
mail-decide-lead = { $person } has asked for access, and you are an approver.
mail-decide-closing = A link only opens the request: nothing is decided until you sign in and confirm. The request expires on { $deadline }.
mail-reminder-subject = Reminder: { mail-decide-subject }
mail-reminder-lead = { $person } is still waiting for your decision.
mail-reminder-closing = { mail-decide-closing }
mail-overdue-subject = Overdue: { mail-decide-subject }
mail-overdue-lead = This request was not decided in time, so further approvers are asked.
mail-overdue-closing = { mail-decide-closing }
mail-nudge-subject = Still waiting: { mail-decide-subject }
mail-nudge-lead = { $by } asks you to decide on this request.
mail-nudge-closing = { mail-decide-closing }
mail-question-subject = A question about the request for { $application }
mail-question-lead = { $by } would like to know more before deciding.
mail-question-closing = Please answer on the request's page. The request expires on { $deadline }.
mail-answer-subject = Answered: { mail-decide-subject }
mail-answer-lead = { $by } has answered your question.
mail-answer-closing = { mail-decide-closing }
mail-approved-subject = Access to { $application } granted
mail-approved-lead = The request for { $person } has been approved.
mail-approved-closing = The first sign-in in its period carries the roles.
mail-granted-subject = Access to { $application } granted
mail-granted-lead = Your request has been approved.
mail-granted-closing = Sign out and in again to use your roles.
mail-denied-subject = Access to { $application } denied
mail-denied-lead = Your request has been denied.
mail-denied-closing = If things change, you can ask again.
mail-expired-subject = Your request for { $application } has expired
mail-expired-lead = Nobody decided on your request by { $deadline }.
mail-expired-closing = If you still need access, please ask again.
mail-sign-in-again-subject = Sign in again to use your roles in { $application }
mail-sign-in-again-lead = Your request was approved, but { $application } has not received your new roles yet.
mail-sign-in-again-closing = Sign out of the application and in again. This is the only reminder.
catalogue = Catalogue
catalogue-search = Application, task or role
catalogue-other = Other applications
catalogue-held = Has access
catalogue-automatic = At once
catalogue-for = You are choosing for { $person }.
catalogue-empty = No application found
catalogue-empty-hint = Try fewer words, or another category.
filter-all = All
home-inbox = Requests that wait for your decision: { $count }
home-ending = Ends soon
home-waiting = You are waiting for
home-open = Open
home-open-named = Open { $application }
