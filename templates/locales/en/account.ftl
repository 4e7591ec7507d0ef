activate = Activate your account
choose-password-lead = Choose a password for { $username }.
confirm-email = Confirm the new address
confirm-email-lead = From now on, mail from Placet goes to { $email }, and you sign in with that address.

mail-activate-subject = Activate your account for { $application }
mail-activate-lead = An account for { $application } is ready for you. Choose a password to start using it.
mail-activate-closing = The link works once, until { $deadline }. If you did not expect this, ignore it.
mail-confirm-email-subject = Confirm your new e-mail address
mail-confirm-email-lead = This address was given as the new one for your account. Sign in and confirm it.
mail-confirm-email-closing = The link works once, until { $deadline }. If you did not ask for this, ignore it: nothing changes.
