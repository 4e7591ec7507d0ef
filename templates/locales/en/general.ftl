skip-to-content = Skip to content
main-navigation = Main
application = Application
client = Organisation
person = Person
roles = Roles
optional = optional
older = Older
next-page = Next page

## Times

when = { $day } { $month } { $year }, { $time } { $zone }
until = until { $end }
no-end = No end date
month-1 = Jan
month-2 = Feb
month-3 = Mar
month-4 = Apr
month-5 = May
month-6 = Jun
month-7 = Jul
month-8 = Aug
month-9 = Sep
month-10 = Oct
month-11 = Nov
month-12 = Dec
span-d = { $count ->
    [one] one day
   *[other] { $count } days
}
span-h = { $count ->
    [one] one hour
   *[other] { $count } hours
}
span-m = { $count ->
    [one] one minute
   *[other] { $count } minutes
}
span-s = { $count ->
    [one] one second
   *[other] { $count } seconds
}

## Notices

notice-invalid = This link or form has a fault
notice-invalid-hint = Nothing has changed. If an application sent you here, pass this message on to the people who run it.
notice-forbidden = This is not open to you
notice-forbidden-hint = If you have another account, sign out and try with that one.
notice-not-found = There is nothing here
notice-not-found-hint = Check the address, and that you are signed in with the account that the link was meant for.
notice-conflict = That is not possible now
notice-conflict-hint = Nothing has changed.
notice-stale-form = This form has expired
notice-stale-form-hint = Nothing has changed. Go back, reload the page and try again. Your browser must accept cookies from this site.
notice-too-large = That was too much to send
notice-too-large-hint = Nothing has changed. Go back, shorten what you wrote and try again.
notice-busy = Too many requests just now
notice-busy-hint = Nothing has changed. Wait a minute, and try again.
notice-failure = Something went wrong on our side
notice-failure-hint = Please try again in a moment. If it keeps happening, tell your administrator: the cause is in the log.
notice-signed-out = You are signed out
notice-signed-out-hint = Your next sign-in carries your current roles.

notice-email-changed = Your address has changed
notice-email-changed-hint = Applications learn of it at your next sign-in.
notice-device-allowed = The device is connected
notice-device-allowed-hint = Go back to it. It continues within a few seconds.
notice-device-denied = The device was refused
notice-device-denied-hint = It got no access, and its code no longer works.

choice-title = Choose an organisation
choice-sign-in = One sign-in carries the roles of one organisation. Which is this one for?
choice-request = More than one fits. Which is your request for?

## Signing in

sign-in = Sign in
sign-in-as-other = Sign in with another account
sign-in-for = to continue to { $application }
sign-in-name = Username or e-mail address
sign-in-wrong = The name or the password is wrong. Check both and try again.
sign-in-paused = There have been too many wrong passwords for this name. Try again after { $time }.
sign-out = Sign out
sign-out-title = Sign out?
sign-out-hint = This signs you out of Placet, and of the applications that you opened through it in this browser.
sign-out-stay = Stay signed in
continue = Continue
onward-title = One moment
onward-hint = You are on your way to the application. If nothing happens, press the button.
sign-ins = Sign-ins
sign-ins-lead = Where you are signed in. Ending a sign-in also tells the applications that it was used for.
sign-ins-current = This browser
sign-ins-unknown-device = Unknown browser
sign-ins-period = Since { $start }, until { $end }
sign-ins-end = End
sign-ins-end-all = Sign out everywhere
sign-out-no-return = You will not be sent back to the application, because its request has a fault:
sign-in-next = Next
sign-in-with-password = I have a password here
username = Username
password = Password
password-hint = At least 8 characters, and neither your name nor a common password.
email = E-mail address
full-name = Full name
setup-title = Welcome to Placet
setup-lead = Create the first administrator. This link works once.
setup-submit = Create the administrator
setup-guards = Recommended
setup-admin_assurance = Administrators, auditors, the helpdesk and the board need a second factor. You add yours next.
setup-confirm_first_factor = Adding a second factor for the first time takes a mailed link, so that a thief cannot do it. This needs a mail server.

## API reference

api-title = REST API
api-parameters = Parameters
api-body = Body
api-responses = Responses
api-schemas = Schemas
api-required = required
api-index = Index
