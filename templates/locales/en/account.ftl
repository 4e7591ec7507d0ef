## Signing in

continue-with = Continue with { $name }
start-again = Back to the sign-in
step-up-title = A stronger sign-in is needed
step-up-enrol = A password alone is not enough here. Add an authenticator app, and you go straight on.
step-up-password = Your sign-in is not strong enough here. Add a password and an authenticator app to your account, and then come back.
step-up-impossible = None of the ways to sign in here is strong enough. Please tell your administrator.
matching-title = Do you have an account?
matching-lead = { $provider } has confirmed who you are, for the first time here. Sign in to your account once, and the two stay linked.
matching-new = No account yet?
code = Code
code-title = Enter your code
code-lead = The six digits from your authenticator app, or a recovery code.
code-wrong = The code is wrong, or has been used. Wait for the next one and try again.
code-paused = There have been too many wrong codes. Try again after { $time }.
card-title = Reading your card
card-lead = Choose your authentication certificate and enter your PIN when the browser asks.

mishap-cancelled = The sign-in was cancelled or refused at the provider. Try again, or choose another way.
mishap-unreachable = The provider could not be reached. Try again in a moment, or choose another way.
mishap-invalid = The provider's answer could not be accepted. Try again; if it keeps happening, tell your administrator.
mishap-missing-attribute = The provider did not send “{ $name }”, which is needed to recognise you. Please tell your administrator.
mishap-nobody-there = You are not signed in at the provider. Try again, or choose another way.
mishap-expired = This attempt has expired, or began in another browser. Please start again.
mishap-card-not-read = Your card could not be read. Check the reader, the card and your PIN, and try again; you may need to restart the browser. Or choose another way.
mishap-card-refused = This certificate cannot sign you in. Choose the card's authentication certificate, and check that the card is valid.
mishap-card-unchecked = It cannot be checked right now whether your card is still valid. Try again later, or choose another way.
mishap-disabled = This account is disabled. Please ask your administrator.
mishap-identity-taken = That identity is linked to another account already.
mishap-other-tenant = That account belongs to an organisation that cannot sign in here. Try again with your work account.

## New accounts and forgotten passwords

register = Create an account
register-instead = I have an account
reset-link = Forgot your password?
reset-lead = You will get a link to choose a new one.
reset-submit = Send the link
reset-done = Your new password is saved. Sign in with it.
notice-mailed = Check your mail
notice-mailed-hint = If the address can be used for this, a mail with the next step is on its way. It can take a few minutes.
choose-password-lead = Choose a password for { $username }.
link-activate = Activate your account
link-register = Activate your account
link-reset = Save a new password
link-exists = Sign in
link-verify = Create the account
link-verify-lead = Your account will have the address { $email }.
link-confirm-email = Confirm the new address
link-confirm-email-lead = From now on, mail from Placet goes to { $email }, and you sign in with that address.
link-invite = Choose your password

## The account page

account = Account
language-hint = For pages and mails. Until you choose one, pages follow your browser.
language-save = Use this language
export-own-data = Download all that Placet stores about you
password-new = New password
password-current = Current password
password-none = You have no password. With one, you can also sign in here directly.
password-save = Save the password
totp = Authenticator app
totp-on = On
totp-lead = With an authenticator app, your password alone no longer opens your account.
totp-set-up = Set up an authenticator
totp-replace = Set up anew
totp-remove = Turn off
totp-codes-left = { $count ->
    [one] You have 1 recovery code left.
   *[other] You have { $count } recovery codes left.
} Setting up anew gives you ten.
totp-scan = Scan this with your authenticator app, and enter the code that it shows.
totp-qr = QR code with your key
totp-type = Or type in the key:
totp-turn-on = Turn on
recovery-title = Keep these recovery codes
recovery-lead = Each works once in place of a code, if you lose your device. They are not shown again.
identities = Linked identities
identities-none = Link an identity, and you can sign in with it too.
identity-add = Link { $name }
identity-remove = Remove { $name }
done-password-changed = Your password is saved, and your other sign-ins have ended.
done-totp-removed = The authenticator is turned off.
done-linked = The identity is linked.
done-unlinked = The identity is removed.

administration = Administration
lookup-has-totp = This person uses an authenticator. Make sure of who is asking before you reset it: their password alone will then sign them in.
lookup-reset = Reset the authenticator

## Mails

mail-once = The link works once, until { $deadline }. If you did not ask for this, ignore it: nothing changes.
mail-activate-subject = Activate your account for { $application }
mail-activate-lead = An account for { $application } is ready for you. Choose a password to start using it.
mail-activate-closing = The link works once, until { $deadline }. If you did not expect this, ignore it.
mail-confirm-email-subject = Confirm your new e-mail address
mail-confirm-email-lead = This address was given as the new one for your account. Sign in and confirm it.
mail-confirm-email-closing = { mail-once }
mail-register-subject = Activate your account
mail-register-lead = Choose a password, and your account is ready.
mail-register-closing = { mail-once }
mail-verify-subject = Confirm your e-mail address
mail-verify-lead = Open this link in the browser in which you began, and your account is ready.
mail-verify-closing = { mail-once }
mail-reset-subject = Choose a new password
mail-reset-lead = Someone, probably you, has asked to reset your password.
mail-reset-closing = { mail-once }
mail-exists-subject = You already have an account
mail-exists-lead = Someone, probably you, tried to create an account with this address. Sign in to the one that you have; you can reset its password there.
mail-exists-closing = If that was not you, ignore this: nothing has changed.
mail-test-subject = Test mail from Placet
mail-test-lead = You asked for this mail in the console. It shows that Placet’s mails reach you.
mail-test-closing = If it was filed as spam, others’ will be too.
mail-invite-subject = Welcome: your account is ready
mail-invite-lead = You are invited to the place where you sign in to your organisation’s applications and ask for access to them. Choose a password to begin.
mail-invite-closing = { mail-activate-closing }
device-title = Connect a device
device-lead = Enter the code that the device or program in front of you shows.
device-code = Code
device-question = Sign in to { $application } on a device?
device-warning = Allow this only if you started it yourself just now, and your own device shows { $code }. If someone sent you the code or the link, they would get your access.
device-can = The device will be able to:
device-acts = use { $application } as { $name }
device-roles = use your roles there: { $roles }
device-profile = read your name and username
device-email = read your e-mail address
device-governs = do all that you can do in Placet, such as approving requests
device-online = This lasts until your sign-in in this browser ends.
device-offline = This lasts { $span }, even if you sign out. You can end it sooner among your sign-ins.
device-allow = Allow
device-deny = Deny
sign-ins-offline = It stays connected when you sign out.
