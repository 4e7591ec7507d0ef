demo = Demo
demo-tour = Tour
demo-switch = Switch account
demo-accounts = Or use a sample account
demo-password = Their password is { $password }
demo-mail = The open mail
demo-mailbox = Mailbox
demo-mailbox-lead = Everyone's mail, as Placet wrote it. Nothing leaves this machine.
demo-mailbox-empty = No mail yet
demo-mailbox-empty-hint = Request access to Statistika, then reload this page to read what its approver gets.

tour-title = Placet in two minutes
tour-lead = Two sample applications sign their visitors in through Placet, and let in only those who hold a role.
tour-open = Open { $application }.
tour-open-mailbox = Open the mailbox.
tour-sign-out = Sign out of Statistika.
tour-approval = With an approver
tour-approval-1 = Sign in as Sample Requester. You have no role, so it sends you to the access request. Send it.
tour-approval-2 = Follow “Approve” in the mail, switch to Sample Approver and confirm.
tour-approval-3 = Sign in again as Sample Requester: the application now shows your role.
tour-automatic = With AutoRole
tour-automatic-1 = Request access. The policy grants it at once, and nobody is mailed.
tour-automatic-2 = Follow the link back, which is the application's logout, and sign in again.

tour-names = Keeping role names in order
tour-open-review = Open the review
tour-names-1 = as Data Quality Lead. The applications have written values that are not on the master list. Propose “End User” for “End-user”, and agree to it under Renames as Sample Approver.
tour-open-board = Open the board
tour-names-2 = as Sample Administrator, and vote on the open case.

sample-welcome = Welcome, { $name }
sample-lead = This sample application shows what Placet told it when you signed in.
sample-roles = Your roles
sample-more = Ask for more
sample-claims = Claims in the ID token
sample-signed-out = Sign in again, and this application receives your current roles.

demo-code = The demo stands in for your authenticator. It would show:
provider-lead = A stand-in for another organisation's identity provider. Who are you there?
provider-cancel = Cancel
tour-means = Other ways to sign in
tour-open-totp = Set up an authenticator
tour-means-1 = for any account. The demo shows the codes, so you need no app.
tour-open-provider = Continue with Sample University.
tour-means-2 = Placet does not know that identity yet: link it to a sample account, or create a new one.
