## Signing in

continue-with = Doorgaan met { $name }
start-again = Terug naar aanmelden
step-up-title = Er is een sterkere aanmelding nodig
step-up-enrol = Alleen een wachtwoord is hier niet genoeg. Voeg een authenticator-app toe, dan gaat u meteen verder.
step-up-password = Uw aanmelding is hier niet sterk genoeg. Voeg een wachtwoord en een authenticator-app aan uw account toe en kom dan terug.
step-up-impossible = Geen van de aanmeldmethoden hier is sterk genoeg. Meld dit aan uw beheerder.
matching-title = Hebt u een account?
matching-lead = { $provider } heeft hier voor het eerst bevestigd wie u bent. Meld u één keer aan bij uw account, dan blijven beide gekoppeld.
matching-new = Nog geen account?
code = Code
code-title = Voer uw code in
code-lead = De zes cijfers uit uw authenticator-app, of een herstelcode.
code-wrong = De code is onjuist of al gebruikt. Wacht op de volgende en probeer het opnieuw.
code-paused = Er zijn te veel onjuiste codes ingevoerd. Probeer het opnieuw na { $time }.
card-title = Uw kaart wordt gelezen
card-lead = Kies uw authenticatiecertificaat en voer uw pincode in als de browser erom vraagt.

mishap-cancelled = De aanmelding is bij de provider geannuleerd of geweigerd. Probeer het opnieuw of kies een andere methode.
mishap-unreachable = De provider was niet bereikbaar. Probeer het zo opnieuw of kies een andere methode.
mishap-invalid = Het antwoord van de provider kon niet worden aanvaard. Probeer het opnieuw; blijft dit gebeuren, meld het dan aan uw beheerder.
mishap-missing-attribute = De provider heeft ‘{ $name }’ niet meegestuurd. Dat is nodig om u te herkennen. Meld dit aan uw beheerder.
mishap-nobody-there = U bent niet aangemeld bij de provider. Probeer het opnieuw of kies een andere methode.
mishap-expired = Deze poging is verlopen of in een andere browser begonnen. Begin opnieuw.
mishap-card-not-read = Uw kaart kon niet worden gelezen. Controleer de lezer, de kaart en uw pincode en probeer het opnieuw; mogelijk moet u de browser herstarten. Of kies een andere methode.
mishap-card-refused = Met dit certificaat kunt u zich niet aanmelden. Kies het authenticatiecertificaat van de kaart en controleer of de kaart geldig is.
mishap-card-unchecked = Er kan nu niet worden gecontroleerd of uw kaart nog geldig is. Probeer het later opnieuw of kies een andere methode.
mishap-disabled = Dit account is gedeactiveerd. Neem contact op met uw beheerder.
mishap-identity-taken = Die identiteit is al aan een ander account gekoppeld.
mishap-other-tenant = Dat account hoort bij een organisatie die zich hier niet kan aanmelden. Probeer het opnieuw met uw werkaccount.

## New accounts and forgotten passwords

register = Account aanmaken
register-instead = Ik heb een account
reset-link = Wachtwoord vergeten?
reset-lead = U krijgt een link om een nieuw te kiezen.
reset-submit = Link verzenden
reset-done = Uw nieuwe wachtwoord is opgeslagen. Meld u ermee aan.
notice-mailed = Controleer uw e-mail
notice-mailed-hint = Als het adres hiervoor bruikbaar is, is er een e-mail met de volgende stap onderweg. Dat kan enkele minuten duren.
choose-password-lead = Kies een wachtwoord voor { $username }.
link-activate = Account activeren
link-register = Account activeren
link-reset = Nieuw wachtwoord opslaan
link-exists = Aanmelden
link-verify = Account aanmaken
link-verify-lead = Uw account krijgt het adres { $email }.
link-confirm-email = Nieuw adres bevestigen
link-confirm-email-lead = E-mail van Placet gaat voortaan naar { $email } en u meldt zich met dat adres aan.
link-invite = Kies uw wachtwoord

## The account page

account = Account
language-hint = Voor pagina’s en e-mails. Zolang u niet kiest, volgen de pagina’s uw browser.
language-save = Deze taal gebruiken
export-own-data = Alles downloaden wat Placet over u bewaart
password-new = Nieuw wachtwoord
password-current = Huidig wachtwoord
password-none = U hebt geen wachtwoord. Met een wachtwoord kunt u zich hier ook rechtstreeks aanmelden.
password-save = Wachtwoord opslaan
totp = Authenticator-app
totp-on = Aan
totp-lead = Met een authenticator-app geeft uw wachtwoord alleen geen toegang meer tot uw account.
totp-set-up = Authenticator instellen
totp-replace = Opnieuw instellen
totp-remove = Uitschakelen
totp-codes-left = { $count ->
    [one] U hebt nog 1 herstelcode.
   *[other] U hebt nog { $count } herstelcodes.
} Bij opnieuw instellen krijgt u er tien.
totp-scan = Scan dit met uw authenticator-app en voer de getoonde code in.
totp-qr = QR-code met uw sleutel
totp-type = Of typ de sleutel in:
totp-turn-on = Inschakelen
recovery-title = Bewaar deze herstelcodes
recovery-lead = Elke herstelcode werkt één keer in plaats van een code, als u uw apparaat kwijt bent. Ze worden niet opnieuw getoond.
identities = Gekoppelde identiteiten
identities-none = Koppel een identiteit, dan kunt u zich ook daarmee aanmelden.
identity-add = { $name } koppelen
identity-remove = { $name } verwijderen
done-password-changed = Uw wachtwoord is opgeslagen en uw andere aanmeldingen zijn beëindigd.
done-totp-removed = De authenticator is uitgeschakeld.
done-linked = De identiteit is gekoppeld.
done-unlinked = De identiteit is verwijderd.

administration = Beheer
lookup-has-totp = Deze persoon gebruikt een authenticator. Ga na wie erom vraagt voordat u die reset: daarna volstaat het wachtwoord om aan te melden.
lookup-reset = Authenticator resetten

## Mails

mail-once = De link werkt één keer, tot { $deadline }. Hebt u hier niet om gevraagd, negeer deze e-mail dan: er verandert niets.
mail-activate-subject = Activeer uw account voor { $application }
mail-activate-lead = Er staat een account voor { $application } voor u klaar. Kies een wachtwoord om het te gebruiken.
mail-activate-closing = De link werkt één keer, tot { $deadline }. Verwachtte u deze e-mail niet, negeer hem dan.
mail-confirm-email-subject = Bevestig uw nieuwe e-mailadres
mail-confirm-email-lead = Dit adres is opgegeven als het nieuwe adres van uw account. Meld u aan en bevestig het.
mail-confirm-email-closing = { mail-once }
mail-register-subject = Activeer uw account
mail-register-lead = Kies een wachtwoord, dan is uw account klaar.
mail-register-closing = { mail-once }
mail-verify-subject = Bevestig uw e-mailadres
mail-verify-lead = Open deze link in de browser waarin u bent begonnen, dan is uw account klaar.
mail-verify-closing = { mail-once }
mail-reset-subject = Kies een nieuw wachtwoord
mail-reset-lead = Iemand, waarschijnlijk uzelf, heeft gevraagd uw wachtwoord opnieuw in te stellen.
mail-reset-closing = { mail-once }
mail-exists-subject = U hebt al een account
mail-exists-lead = Iemand, waarschijnlijk uzelf, wilde met dit adres een account aanmaken. Meld u aan bij uw bestaande account; daar kunt u ook het wachtwoord opnieuw instellen.
mail-exists-closing = Was u dat niet, negeer deze e-mail dan: er is niets veranderd.
mail-test-subject = Testmail van Placet
mail-test-lead = U hebt deze e-mail in de console aangevraagd. Hij laat zien dat de e-mails van Placet u bereiken.
mail-test-closing = Is hij bij de spam beland, dan gebeurt dat bij anderen ook.
mail-invite-subject = Welkom: uw account staat klaar
mail-invite-lead = U bent uitgenodigd: hier meldt u zich aan bij de applicaties van uw organisatie en vraagt u toegang aan. Kies eerst een wachtwoord.
mail-invite-closing = { mail-activate-closing }
device-title = Een apparaat koppelen
device-lead = Voer de code in die het apparaat of programma voor u toont.
device-code = Code
device-question = Op een apparaat aanmelden bij { $application }?
device-warning = Sta dit alleen toe als u het zojuist zelf hebt gestart en uw eigen apparaat { $code } toont. Als iemand u de code of de link heeft gestuurd, krijgt die persoon uw toegang.
device-can = Het apparaat kan dan:
device-acts = { $application } gebruiken als { $name }
device-roles = uw rollen daar gebruiken: { $roles }
device-profile = uw naam en gebruikersnaam lezen
device-email = uw e-mailadres lezen
device-governs = alles doen wat u in Placet kunt doen, zoals aanvragen goedkeuren
device-online = Dit geldt tot uw aanmelding in deze browser eindigt.
device-offline = Dit geldt { $span }, ook als u zich afmeldt. U kunt het eerder beëindigen bij uw aanmeldingen.
device-allow = Toestaan
device-deny = Weigeren
sign-ins-offline = Blijft verbonden wanneer u zich afmeldt.
