## Why someone holds a role, or does not

why-link = Why these roles, and why not others?
why-title = Roles in { $application }
why-claims = What the next sign-in carries
why-policy = The policy asked for:
why-stage = { $count ->
    [one] one approval
   *[other] { $count } approvals
}
why-stage-for = only for { $roles }
why-policy-automatic = The policy gave these without approval: { $roles }
why-taken = Taken away by the application, or when the account or the application was disabled
why-in-review = in an access review
why-ended = Its period ended on { $time }.
why-denied = The request was denied on { $time }.
why-trimmed = An approver left it out on { $time }.
why-lapsed = The request expired or was withdrawn on { $time }.
why-automatic = It has not been requested. The policy grants it at once.
why-on-approval = It has not been requested. It needs approval.
why-not-offered = It cannot be requested in this organisation.
why-request = Request { $role }
reason-badge-held = Held
reason-badge-scheduled = Scheduled
reason-badge-recorded = Recorded
reason-badge-waiting = Pending
reason-badge-conflict = Forbidden
reason-badge-denied = Denied
reason-badge-trimmed = Left out
reason-badge-lapsed = Not decided
reason-badge-revoked = Revoked
reason-badge-ended = Ended
reason-badge-automatic = Not requested
reason-badge-on-approval = Not requested
reason-badge-not-offered = Not offered
reason-badge-not-eligible = Not eligible

## An approver's applications

my-applications = My applications
my-applications-lead = See who has access, grant and revoke roles, and run access reviews.
my-applications-empty = You answer for no application
my-applications-empty-hint = An application appears here when its policy names you as an approver.
who-has-access = Who has access
contract-tab = Integration
grant-title = Grant roles to someone
search-holders = Name, address or role
last-sign-in = Last signed in { $time }
never-signed-in = Has never signed in
access-empty = Nobody found
access-empty-hint = People appear here once they hold a role. If you searched, try fewer letters.

## Access reviews

campaigns = Access reviews
campaigns-empty = No access review yet
campaigns-empty-hint = In a review, the approvers keep or revoke each role that someone holds.
campaign-title = Access review of { $application }
campaign-started = Review started { $time }
campaign-next = The next scheduled review starts { $time }.
campaign-open = Open
campaign-closed = Closed
campaign-closed-at = It closed on { $time }.
campaign-start-title = Start a review
campaign-start = Start the review
campaign-due = Last day
campaign-unanswered = What nobody has reviewed by then
campaign-unanswered-keep = What nobody has reviewed by { $time } is kept.
campaign-unanswered-revoke = What nobody has reviewed by { $time } is revoked.
campaign-report = Download the report
campaign-show = Show
campaign-show-all = All
campaign-own = Someone else reviews your own access.
campaign-keep = Keep selected
campaign-revoke = Revoke selected
campaign-revoke-hint = A revocation holds at once, and the person can read your comment.
campaign-keep-all = Keep all that are left
campaign-keep-matching = Keep all that match the search
campaign-empty = Nothing to show
campaign-empty-hint = Nothing is left to review, or nothing matches your search.
campaign-show-marked = Those that deserve a look
campaign-keep-ask = Keep them all? Roles: { $count }
campaign-keep-ask-hint = The report will say that you confirmed each of them, and that cannot be undone.
campaign-keep-marked = Those that deserve a look first: { $count }
campaign-keep-sure = Yes, keep them
keep = Keep
outcome-open = To review
outcome-kept = Kept
outcome-kept-unanswered = Kept without an answer
outcome-revoked = Revoked
outcome-revoked-unanswered = Revoked without an answer
outcome-gone = Ended meanwhile

## Mails

extend = Extend
view-access = View your roles
mail-ends-soon-subject = Your access to { $application } ends soon
mail-ends-soon-lead = These roles end on { $deadline }.
mail-ends-soon-closing = If you no longer need them, there is nothing to do.
mail-campaign-subject = Please review who has access to { $application }
mail-campaign-lead = Keep each role that is still needed, and revoke the others.
mail-campaign-closing = { $rule }
mail-campaign-reminder-subject = Reminder: { mail-campaign-subject }
mail-campaign-reminder-lead = Some roles still wait for your review.
mail-campaign-reminder-closing = { $rule }
mail-campaign-over-subject = The access review of { $application } is over
mail-campaign-over-lead = This is what became of the roles under review.
mail-campaign-over-closing = The review's page has the full report.
mail-revoked-subject = Roles of yours in { $application } have been revoked
mail-revoked-lead = { $cause }.
mail-revoked-closing = If you still need them, you can ask again.
open-campaign = Open the review
go-back = Go back
mark-unused = Unused for 90 days
mark-high-risk = { option-high }
mark-moved = Changed department
mark-unlike-colleagues = Unlike colleagues
