role-names = Rolnamen
role-name = Rolnaam
description = Beschrijving
choose = Kiezen…
today = Vandaag
people = { $count ->
    [one] 1 persoon
   *[other] { $count } personen
}
age = { $days ->
    [0] sinds vandaag
    [one] sinds 1 dag
   *[other] sinds { $days } dagen
}

## The master list

master-list = Stamlijst
master-list-lead = De goedgekeurde namen, gedeeld door alle applicaties.
master-list-empty = De lijst is leeg
master-list-empty-hint = Stel een naam voor aan de board, of voeg namen toe met ‘sml’ in de catalogus.
synonyms = Ook bekend als: { $names }
name-retired = Buiten gebruik
retire = Buiten gebruik stellen…

## The review

review = Naamcontrole
review-lead = Toegekende waarden die niet op de lijst staan. Ze werken zoals ze zijn geschreven, tot u ze afhandelt.
review-next = Volgende controles:
review-last = Laatste controle: { $time }
review-now = Nu uitvoeren
review-started = De naamcontrole is gestart. Staat er iets open, dan krijgt de coördinator de samenvatting.
review-empty = Er is niets gemarkeerd
review-empty-hint = Elke gebruikte waarde staat op de stamlijst.
flag-open = Open
flag-conflict = Conflict: andere naam nodig
flag-with-board = Bij de board
flag-renaming = Naam wordt gewijzigd
flag-used-in = Gebruikt in
flag-conflict-label = Een conflict: de naam moet zijn
flag-propose = Aan de eigenaren voorstellen
flag-accept-label = Een nieuwe naam: het gebruiksdoel is
flag-accept = Aanvaarden
flag-cutover = Voorgestelde dag van de omschakeling
suggestions = Suggesties
reason-spelling = zelfde naam, anders geschreven
reason-synonym = bekend synoniem
reason-similar = enkele letters verschil

## The board

board = Board
board-lead = De Change Request Board keurt elke wijziging van de stamlijst goed.
board-lead-own = Uw voorstellen aan de Change Request Board.
board-empty = Er staat geen dossier open
board-empty-hint = Hier wordt gestemd over nieuwe namen, buitengebruikstellingen en nieuwe applicaties.
board-past = Eerdere beslissingen
board-export = Exporteren als CSV
chart-title = Gemarkeerde en goedgekeurde waarden per naamcontrole
chart-approved = { $count } goedgekeurd
chart-flagged = { $count } gemarkeerd
chart-summary = Het aantal gemarkeerde waarden ging van { $then } naar { $now }.
proposal-new-value = Nieuwe naam: { $name }
proposal-retire = Buiten gebruik stellen: { $name }
proposal-onboard = Nieuwe applicatie: { $name }
propose-new-value = Naam voorstellen
propose-new-value-lead = Vraag het de board voordat een applicatie de naam gaat gebruiken.
propose-retire = Naam buiten gebruik stellen
propose-retire-lead = Personen behouden de rol. Waar de naam nog in gebruik is, wordt hij gemarkeerd om te worden gewijzigd.
propose-onboard = Applicatie aansluiten
propose-onboard-lead = U wordt de eigenaar, en de goedkeurder van haar rollen.
propose-roles-hint = Gescheiden door komma’s. Kies bij voorkeur namen van de stamlijst; de board beslist ook over de andere.
propose-submit = Naar de board verzenden
use-case = Gebruiksdoel
application-name = Naam van de applicatie
application-id = Applicatie-ID
application-id-hint = Letters, cijfers, ‘-’, ‘_’ en ‘.’. Later niet meer te wijzigen.
address = Webadres
redirect-uri = OIDC-redirect-adres
view-case = Dossier bekijken
case-open = Open
case-carried = Vastgelegd
case-approved = Goedgekeurd
case-rejected = Afgewezen
case-withdrawn = Teruggetrokken
case-expired = Verlopen
case-void = Nietig
case-void-hint = De board gaf goedkeuring, maar intussen had een andere applicatie de ID of het adres in gebruik. Dien het voorstel opnieuw in met een andere ID of een ander adres.
case-onboarded = De applicatie is geregistreerd.
case-votes = { $favour } voor, { $against } tegen
case-needs = { $count } nodig
case-nobody = Niemand anders kan stemmen. Een beheerder kan boardleden toevoegen.
case-similar = Al op de lijst
case-unlisted = Nieuw voor de lijst
case-your-vote = Uw stem
case-discuss = Discussie
case-comment = Alleen opmerking plaatsen
case-withdraw = Voorstel terugtrekken
vote-approve = Voor stemmen
vote-deny = Tegen stemmen
voted-approve = { $by } stemde voor
voted-deny = { $by } stemde tegen

## The integration contract

contract = Integratiecontract
contract-lead = Wat het team van de applicatie nodig heeft om haar aan te sluiten. Het secret hoort daar niet bij.
contract-download = Downloaden
contract-hash = Hash in AIL Applications
contract-discovery = OIDC-discovery
contract-token = Token-endpoint
contract-saml-metadata = SAML-metadata
contract-access-request = Toegangsaanvraag
contract-api = API-beschrijving
contract-roles-hint = Elke andere waarde die de applicatie schrijft, wordt gemarkeerd voor de naamcontrole.
contract-claims = Voorbeeldclaims
contract-saml = In SAML heeft het rolattribuut deze waarden:
contract-secret = Het secret van de applicatie
contract-secret-hint = Het wordt één keer getoond. Zorg dus dat u een veilige bewaarplaats klaar hebt.
contract-make-secret = Secret aanmaken
contract-secret-once = Kopieer het secret nu. Het wordt niet opnieuw getoond.
contract-added = De applicatie is toegevoegd. Plak de instellingen hieronder erin en probeer dan een aanmelding.
contract-issuer = Uitgever (issuer)
contract-client-id = Client-ID
contract-proxy = Controle van de proxy
contract-idp-entity = Entity-ID van Placet
contract-sso = Single-sign-on-URL
contract-slo = Single-logout-URL
contract-sp-entity = Entity-ID van de applicatie
contract-acs = Haar assertion consumer service
contract-sp-slo = Haar logout-URL
contract-name-id = NameID-formaat
contract-signed = Ondertekend
contract-encrypted = Versleuteld met
contract-attributes = SAML-attributen
contract-certificate = Ondertekeningscertificaat van Placet
contract-try = Een aanmelding proberen
contract-try-request = Vraag een rol voor uzelf aan
contract-try-open = Open de applicatie en meld u daar aan
contract-try-waiting = De applicatie heeft u nog niet aangemeld.
contract-try-again = Opnieuw kijken
contract-try-arrived = U bent aangemeld op { $time }

## Renames

renames = Naamswijzigingen
renames-empty = Geen naamswijzigingen
renames-empty-hint = Als de coördinator een andere naam voorstelt voor een waarde van uw applicatie, verschijnt dat hier en krijgt u een e-mail.
view-rename = Naamswijziging bekijken
cutover = Overstap
cutover-hint = Tot dan krijgen personen beide namen. Zet de applicatie vóór dat tijdstip ({ $zone }) over op de nieuwe naam.
rename-title = { $old } → { $new }
rename-affected = Betrokken
rename-with-both = { $count } met beide namen, daarna met één
rename-to-rewrite = Nog te herschrijven
rename-reversible = Terug te draaien tot
rename-agree = Akkoord gaan
rename-counter-title = Andere naam voorstellen
rename-counter = Naar de coördinator verzenden
rename-finish-title = Eerder afronden
rename-finish-hint = Hiermee gaat de oude naam nu buiten gebruik. Daarna is terugdraaien niet meer mogelijk.
rename-finish = Oude naam buiten gebruik stellen
rename-cancel = Deze naamswijziging annuleren
rename-roll-back = Terugdraaien
rename-stop = Oude naam behouden
rename-proposed = Voorgesteld
rename-proposed-hint = De eigenaren van de applicatie is om akkoord gevraagd. Er is nog niets gewijzigd.
rename-countered = Tegenvoorstel
rename-countered-hint = De eigenaren gebruiken liever ‘{ $new }’; de coördinator is om akkoord gevraagd.
rename-with-bva = Bij de goedkeurder
rename-with-bva-hint = Voor een van de namen is goedkeuring nodig, dus in elke betrokken organisatie moeten de goedkeurders akkoord gaan zoals bij een aanvraag.
rename-overlap = Beide namen
rename-overlap-hint = Wie ‘{ $old }’ heeft, krijgt tot de overstap ook ‘{ $new }’.
rename-agreed = Overgestapt
rename-agreed-hint = Iedereen krijgt alleen nog ‘{ $new }’. De opgeslagen toekenningen worden herschreven.
rename-rewritten = Herschreven
rename-rewritten-hint = Iedereen krijgt alleen nog ‘{ $new }’. De naamswijziging kan nog worden teruggedraaid.
rename-done = Afgerond
rename-done-hint = ‘{ $old }’ is buiten gebruik. Schrijft de applicatie die naam nog, dan krijgen personen ‘{ $new }’.
rename-rolling-back = Wordt teruggedraaid
rename-rolling-back-hint = Iedereen krijgt weer ‘{ $old }’. De opgeslagen toekenningen worden hersteld.
rename-rolled-back = Teruggedraaid
rename-rolled-back-hint = Iedereen heeft weer ‘{ $old }’ en de waarde staat weer in de naamcontrole.
rename-cancelled = Geannuleerd
rename-cancelled-hint = Er is niets gewijzigd en ‘{ $old }’ staat weer in de naamcontrole.
rename-expired = Verlopen
rename-expired-hint = Niemand heeft op tijd geantwoord en ‘{ $old }’ staat weer in de naamcontrole.
rename-event-proposed = Voorgesteld door { $by }
rename-event-countered = Andere naam voorgesteld door { $by }
rename-event-agreed = Akkoord van { $by }
rename-event-rewritten = Toekenningen herschreven
rename-event-finished = Oude naam buiten gebruik gesteld
rename-event-cut-short = Terugdraaitermijn vervroegd gesloten door { $by }
rename-event-stopped = Gestopt door { $by }
rename-event-restored = Toekenningen hersteld
rename-event-expired = Verlopen zonder antwoord

## Mails

open-review = Naamcontrole openen
digest-line = { people } in { $applications }
digest-line-suggested = { digest-line }. Suggestie: { $names }
mail-digest-subject = { $count ->
    [one] 1 rolnaam wacht op uw controle
   *[other] { $count } rolnamen wachten op uw controle
}
mail-digest-lead = Deze waarden zijn in gebruik, maar staan niet op de stamlijst.
mail-digest-closing = Intussen werken ze zoals ze zijn geschreven. Wat u open laat, komt terug in de volgende samenvatting.
mail-vote-subject = Uw stem: { $title }
mail-vote-lead = { $person } heeft een dossier aan de Change Request Board voorgelegd.
mail-vote-closing = De stemming sluit op { $deadline }.
mail-vote-reminder-subject = Herinnering: { $title }
mail-vote-reminder-lead = Dit dossier wacht nog op uw stem.
mail-vote-reminder-closing = { mail-vote-closing }
mail-case-settled-subject = { $outcome } – { $title }
mail-case-settled-lead = Het dossier van de Change Request Board is afgesloten.
mail-case-settled-closing = De stemmen en de discussie staan op de pagina van het dossier.
mail-rename-subject = { $old } wijzigen in { $new } voor { $application }?
mail-rename-lead = Voor een naamswijziging is uw akkoord nodig. Op de pagina ziet u wie het betreft.
mail-rename-closing = Er verandert niets tot er akkoord is.
mail-rename-reminder-subject = Herinnering: { mail-rename-subject }
mail-rename-reminder-lead = Deze naamswijziging wacht nog op u.
mail-rename-reminder-closing = { mail-rename-closing }
mail-rename-agreed-subject = Akkoord: { $old } wordt { $new } in { $application }
mail-rename-agreed-lead = Tot de overstap krijgen personen beide namen, daarna alleen nog { $new }.
mail-rename-agreed-closing = Zorg dat de applicatie de nieuwe naam dan aanvaardt.
mail-rename-over-subject = { $outcome }: naamswijziging van { $old } in { $application }
mail-rename-over-lead = De naamswijziging van { $old } naar { $new } is beëindigd.
mail-rename-over-closing = De uitkomst staat op de pagina van de naamswijziging.
