skip-to-content = Naar de inhoud
main-navigation = Hoofdnavigatie
application = Applicatie
client = Organisatie
person = Persoon
roles = Rollen
optional = optioneel
older = Ouder
next-page = Volgende pagina

## Times

when = { $day } { $month } { $year }, { $time } { $zone }
until = tot { $end }
no-end = Geen einddatum
month-1 = jan
month-2 = feb
month-3 = mrt
month-4 = apr
month-5 = mei
month-6 = jun
month-7 = jul
month-8 = aug
month-9 = sep
month-10 = okt
month-11 = nov
month-12 = dec
span-d = { $count ->
    [one] 1 dag
   *[other] { $count } dagen
}
span-h = { $count ->
    [one] 1 uur
   *[other] { $count } uur
}
span-m = { $count ->
    [one] 1 minuut
   *[other] { $count } minuten
}
span-s = { $count ->
    [one] 1 seconde
   *[other] { $count } seconden
}

## Notices

notice-invalid = Deze link of dit formulier bevat een fout
notice-invalid-hint = Er is niets gewijzigd. Heeft een applicatie u hierheen gestuurd, geef dit bericht dan door aan wie haar beheert.
notice-forbidden = U hebt hier geen toegang toe
notice-forbidden-hint = Hebt u een ander account, meld u dan af en probeer het daarmee.
notice-not-found = Hier staat niets
notice-not-found-hint = Controleer het adres, en of u bent aangemeld met het account waarvoor de link bedoeld is.
notice-conflict = Dat kan nu niet
notice-conflict-hint = Er is niets gewijzigd.
notice-stale-form = Dit formulier is verlopen
notice-stale-form-hint = Er is niets gewijzigd. Ga terug, herlaad de pagina en probeer het opnieuw. Uw browser moet cookies van deze site toestaan.
notice-too-large = Dat was te veel om te verzenden
notice-too-large-hint = Er is niets gewijzigd. Ga terug, kort uw tekst in en probeer het opnieuw.
notice-busy = Er zijn nu te veel verzoeken
notice-busy-hint = Er is niets gewijzigd. Wacht een minuut en probeer het opnieuw.
notice-failure = Er ging bij ons iets mis
notice-failure-hint = Probeer het zo opnieuw. Blijft dit gebeuren, meld het dan aan uw beheerder: de oorzaak staat in het logboek.
notice-signed-out = U bent afgemeld
notice-signed-out-hint = Bij uw volgende aanmelding worden uw huidige rollen doorgegeven.

notice-email-changed = Uw adres is gewijzigd
notice-email-changed-hint = Applicaties zien dat bij uw volgende aanmelding.
notice-device-allowed = Het apparaat is gekoppeld
notice-device-allowed-hint = Ga terug naar het apparaat. Het gaat binnen enkele seconden verder.
notice-device-denied = Het apparaat is geweigerd
notice-device-denied-hint = Het heeft geen toegang gekregen en de code werkt niet meer.

choice-title = Kies een organisatie
choice-sign-in = Eén aanmelding geeft de rollen van één organisatie door. Voor welke is deze?
choice-request = Er komen er meerdere in aanmerking. Voor welke is uw aanvraag?

## Signing in

sign-in = Aanmelden
sign-in-as-other = Aanmelden met een ander account
sign-in-for = om door te gaan naar { $application }
sign-in-name = Gebruikersnaam of e-mailadres
sign-in-wrong = De naam of het wachtwoord is onjuist. Controleer beide en probeer het opnieuw.
sign-in-paused = Er zijn te veel onjuiste wachtwoorden voor deze naam ingevoerd. Probeer het opnieuw na { $time }.
sign-out = Afmelden
sign-out-title = Afmelden?
sign-out-hint = Hiermee meldt u zich af bij Placet en bij de applicaties die u in deze browser via Placet hebt geopend.
sign-out-stay = Aangemeld blijven
continue = Doorgaan
onward-title = Een ogenblik
onward-hint = U wordt doorgestuurd naar de applicatie. Gebeurt er niets, klik dan op de knop.
sign-ins = Aanmeldingen
sign-ins-lead = Waar u bent aangemeld. Beëindigt u een aanmelding, dan krijgen ook de applicaties waarvoor ze is gebruikt bericht.
sign-ins-current = Deze browser
sign-ins-unknown-device = Onbekende browser
sign-ins-period = Sinds { $start }, tot { $end }
sign-ins-end = Beëindigen
sign-ins-end-all = Overal afmelden
sign-out-no-return = U wordt niet teruggestuurd naar de applicatie, omdat haar verzoek een fout bevat:
sign-in-next = Volgende
sign-in-with-password = Ik heb hier een wachtwoord
username = Gebruikersnaam
password = Wachtwoord
password-hint = Minstens 8 tekens, en niet uw naam of een veelgebruikt wachtwoord.
email = E-mailadres
full-name = Volledige naam
setup-title = Welkom bij Placet
setup-lead = Maak de eerste beheerder aan. Deze link werkt één keer.
setup-submit = Beheerder aanmaken
setup-guards = Aanbevolen
setup-admin_assurance = Beheerders, auditors, de helpdesk en de raad hebben een tweede factor nodig. U voegt de uwe hierna toe.
setup-confirm_first_factor = Wie voor het eerst een tweede factor toevoegt, heeft een link per e-mail nodig, zodat een dief het niet kan. Daarvoor is een mailserver nodig.

## API reference

api-title = REST API
api-parameters = Parameters
api-body = Body
api-responses = Antwoorden
api-schemas = Schema’s
api-required = verplicht
api-index = Inhoud
