save = Opslaan
saved = Klaar.
settings = Instellingen
read-only = Alleen beheerders kunnen deze instellingen wijzigen.
kind-applications = Applicaties
kind-people = Personen
kind-groups = Groepen
kind-clients = Organisaties
kind-providers = Identiteitsproviders
kind-themes = Thema’s
kind-policy = Beleid
new-applications = Applicatie toevoegen
new-people = Persoon toevoegen
new-groups = Groep toevoegen
new-clients = Organisatie toevoegen
new-providers = Provider toevoegen
new-themes = Thema toevoegen
entries-empty = Niets gevonden
entries-empty-hint = Voeg iets toe of zoek met minder letters.

## The overview

overview = Overzicht
start-title = Drie stappen om te beginnen
start-import = Personen en hun rollen uit een spreadsheet importeren
overview-waiting = Wacht op een beslissing
overview-waiting-total = open aanvragen
overview-decided = Tijd tot de beslissing
overview-decided-total = beslist in 90 dagen
overview-median = mediaan
overview-ending = Aflopende toekenningen
overview-ending-total = in de komende 90 dagen
overview-oldest = Wacht het langst
overview-undelivered = Niet-bezorgde e-mails en gebeurtenissen: { $count }
band-under = minder dan { $to }
band-between = { $from } tot { $to }
band-over = meer dan { $from }

## The forms' sections

section-general = Algemeen
section-more = Meer
section-roles = Regels voor rollen
section-sign-in = Adressen en aanmelding
section-oidc = OpenID Connect
section-saml = SAML
section-claims = Wat de applicatie mag lezen en doen
section-reviews = Toegangsreviews
section-webhook = Webhook
section-deadlines = Termijnen en reservegoedkeurders
section-stages = Goedkeuringsfase { $number }
section-stages-hint = Een fase zonder goedkeurders vervalt. Na het opslaan is er ruimte voor meer fasen.
section-questions = Vraag { $number }
section-questions-hint = De vraag staat op het aanvraagformulier. Zonder tekst vervalt ze.

## How to fill in a field

shape-id = Letters, cijfers, ‘-’, ‘_’ en ‘.’. Later niet meer te wijzigen.
shape-span = Een duur zoals 36h of 14d.
shape-colour = Een kleur zoals #1f5c4d.
shape-metadata = Plak de XML. De adressen en certificaten worden daaruit overgenomen.
shape-lines = Eén per regel.
shape-sets = Eén combinatie per regel, met komma’s tussen de rollen.
shape-pairs = Eén ‘naam = waarde’ per regel.
shape-person = Een gebruikersnaam of een e-mailadres.
shape-people = Eén gebruikersnaam of e-mailadres per regel.
shape-secret = Laat leeg om het opgeslagen secret te behouden.

## Fields

field-id = ID
field-name = Naam
field-members = Leden
field-primary-color = Kleur van de knoppen
field-header-color = Kleur van de kopbalk
field-logo = Logo
keep-logo = Huidig logo behouden, tenzij een nieuw is gekozen
field-email = E-mailadres
field-username = Gebruikersnaam, als dat niet het adres is
field-active = Actief. Uitschakelen beëindigt alle toegang van deze persoon definitief.
field-manager = Leidinggevende
field-given_name = Voornaam
field-family_name = Achternaam
field-language = Taal
field-platform-roles = Taken in Placet
field-federation-id = Federatie-ID
field-attributes = Attributen
field-roles = Rollen
field-clients = Bijbehorende organisaties, naast die met een beleid
field-approval-only = Rollen die de applicatie niet zelf kan schrijven
field-conflicts = Rollen die elkaar uitsluiten
field-coarse-role = Rol zonder welke niemand toegang krijgt
field-enforce-coarse-role = Die rol ook eisen bij aanmeldingen via OpenID Connect en SAML
field-strict-roles = Waarden weigeren die niet op de stamlijst staan
field-owners = Eigenaren
field-urls = Adressen van de applicatie
field-return-urls = Extra terugkeeradressen
field-theme = Thema
field-min-assurance = Laagste betrouwbaarheidsniveau
field-oidc-redirect-uris = Redirect-adressen voor OpenID Connect
field-oidc-post-logout-redirect-uris = Adressen na afmelding
field-oidc-backchannel-logout-uri = Adres voor back-channel logout
field-oidc-public = Draait in een browser of op een apparaat en heeft geen secret
field-oidc-signing-algorithm = Ondertekeningsalgoritme
field-oidc-jwks = Publieke sleutels, als JWK-set
field-saml-metadata = Metadata
field-saml-entity-id = Entity-ID
field-saml-acs-urls = Assertion consumer services
field-saml-name-id = NameID-formaat
field-saml-sign = Wat wordt ondertekend
field-saml-require-signed-requests = Verzoeken moeten ondertekend zijn
field-saml-encrypt = Assertions versleutelen
field-saml-cipher = Versleutelingsalgoritme
field-saml-attributes = Andere namen voor attributen
field-saml-sso-url = Aanmeldadres
field-ail-scope = Welke rollen ze ontvangt
field-ail-applications = Krijgt te zien welke applicaties iemand heeft gebruikt
field-identity-card = Ontvangt de identiteitskaartgegevens van gekoppelde identiteiten
field-release = Attributen die ze ontvangt
field-ail-lookup = Mag iedereen opzoeken van wie ze de federatie-ID kent
field-writes-roles = Mag rollen schrijven via de API
field-writes-to-strangers = Mag rollen schrijven voor personen die zich er nooit hebben aangemeld
field-governance-api = Mag handelen met alle rechten van wie zich erbij aanmeldt
field-scim = Is een directory en mag iedereen aanmaken, wijzigen en deactiveren
field-access-review-every = Een review starten om de
field-access-review-lasts = Een review duurt
field-access-review-remind-after = Reviewers herinneren om de
field-access-review-unanswered = Wat niemand op tijd heeft beoordeeld
field-webhook-url = Adres
field-webhook-allow-private = Het adres mag in een privénetwerk liggen
field-webhook-secret = Secret voor ondertekening
field-preset = Voorinstelling
field-disabled = Uitgeschakeld
field-existing-only = Kan geen accounts aanmaken
field-trust-email = De doorgegeven adressen vertrouwen
field-session-check = Op de achtergrond navragen of iemand is aangemeld
field-encrypted = Antwoorden moeten versleuteld zijn
field-level = Betrouwbaarheidsniveau
field-levels = Betrouwbaarheidsniveaus, volgens de namen van de provider
field-oidc-issuer = Issuer
field-oidc-client-id = Client-ID van Placet bij de provider
field-oidc-secret = Secret van Placet bij de provider
field-oidc-scopes = Scopes
field-oidc-service-code = Servicecode voor itsme
field-claims-subject = Claim die een persoon identificeert
field-claims-name = Claims die de naam vormen
field-claims-email = Claim met het e-mailadres
field-claims-card = Claims op de identiteitskaart
field-auto-roles = Rollen die meteen worden toegekend
field-max-duration = Maximale duur
field-remind-after = Goedkeurders herinneren om de
field-expire-after = Een aanvraag verloopt na
field-escalate-after = Een fase escaleren na
field-escalate-to = Escaleren naar
field-fallback = Wie wordt gevraagd als er geen goedkeurder meer is
field-warn-before = Zo lang vóór het einde van de toegang waarschuwen
field-approver-assurance = Laagste betrouwbaarheidsniveau van goedkeurders
field-pending-text = Slottekst als een goedkeurder nog moet beslissen
field-granted-text = Slottekst als de rollen meteen zijn toegekend
field-relogin-remind-after = Aan opnieuw aanmelden herinneren na
field-relogin-expire-after = Niet meer op die aanmelding wachten na
field-stages-approvers = Goedkeurders
field-stages-groups = Groepen
field-stages-manager = De leidinggevende van de aanvrager
field-stages-quorum = Benodigde goedkeuringen, indien meer dan één
field-stages-for-roles = Alleen voor deze rollen
field-questions-text = Vraag
field-questions-id = ID
field-questions-required = Een antwoord is verplicht
field-questions-choices = Antwoorden om uit te kiezen

option-default = Standaard
option-en = English
option-de = Deutsch
option-fr = Français
option-it = Italiano
option-nl = Nederlands
option-admin = Beheerder
option-auditor = Auditor
option-data-quality-lead = Coördinator datakwaliteit
option-board = Boardlid
option-disabled = Gedeactiveerd
option-retired = Buiten gebruik
option-own = De eigen rollen
option-all = Die van alle applicaties
option-keep = Behouden
option-revoke = Intrekken

## An application's policies, secret and preview

policies = Beleid
policies-none = Een beleid bepaalt hoe personen in één organisatie rollen krijgen. Er is geen beleid om te tonen.
policy-title = Beleid voor { $client }
policy-add = Beleid voor { $client } toevoegen
policy-summary = Goedkeuringsfasen: { $stages } · Meteen toegekende rollen: { $automatic }
policy-remove = Beleid verwijderen
secret-rotate = Nieuw secret aanmaken
secret-old-works = Het huidige werkt daarna
secret-no-overlap = helemaal niet meer
secret-overlap = Het vorige secret werkt tot { $time }.
secret-end-overlap = Oud secret nu ongeldig maken
retired-hint = Deze applicatie is buiten gebruik. Opslaan neemt haar weer in gebruik, zonder haar toekenningen.
preview = Voorbeeld
preview-lead = Wat een aanmelding met een wachtwoord nu zou doorgeven. Er wordt niets ondertekend en de persoon wordt niet aangemeld.
preview-assertion = SAML-assertion

action-invite = Link mailen om een wachtwoord te kiezen
action-export = Gegevens van deze persoon downloaden
action-sure = Ik begrijp dat dit niet ongedaan kan worden gemaakt
action-erase = Deze persoon wissen
action-erase-hint = Dit beëindigt de toegang en verwijdert de naam, het adres en alle vrije tekst over deze persoon. Vroegere rollen en beslissingen blijven bewaard onder de federatie-ID.
action-retire = Deze applicatie buiten gebruik stellen
action-retire-hint = Dit beëindigt al haar toekenningen en open aanvragen en verwijdert haar instellingen. Eerdere aanvragen blijven leesbaar.
action-delete = Deze groep verwijderen
action-delete-hint = De leden blijven ongewijzigd. Een groep die in een beleid staat, kan niet worden verwijderd.

## Mail and webhooks

undelivered = Niet bezorgd
undelivered-lead = E-mails en webhookgebeurtenissen die zijn geweigerd of nog niet aanvaard. De aanvragen zelf lopen door.
undelivered-empty = Alles is aangekomen
undelivered-empty-hint = Als een mailserver of applicatie een bericht weigert, verschijnt het hier met de oorzaak.
failed-mails-attempts = { $count ->
    [one] Eén keer geprobeerd, op { $last }
   *[other] { $count } keer geprobeerd, laatst op { $last }
}
delivery-sent = Bezorgd
delivery-failed = Mislukt
delivery-retrying = Wordt opnieuw geprobeerd
send-again = Opnieuw verzenden
webhook-secret = Adres en secret voor ondertekening tonen
webhook-empty = Er is niets verzonden
webhook-empty-hint = Zodra er een webhook is ingesteld, staan de gebeurtenissen hier.

## Tables

import = Importeren
export = Exporteren
table-grants = Toekenningen
import-table = Inhoud van de tabel
import-file = XLSX- of CSV-bestand
import-other-file = Een ander bestand, in plaats van het ingelezen bestand
import-columns = Kolommen
import-columns-hint = De vetgedrukte zijn verplicht. Importeer personen vóór hun toekenningen.
import-date-order = Datumvolgorde
import-dmy = Dag, maand, jaar
import-mdy = Maand, dag, jaar
import-encoding = Tekencodering
import-sheet = Werkblad
import-revive = Ook rollen toekennen die zijn ingetrokken of verlopen
import-confirm = Nu importeren
import-done = De tabel is geïmporteerd.
import-code-page = Het bestand is geen UTF-8 en wordt gelezen als { $name }. Controleer de letters met accenten.
import-ignored = Deze kolommen worden genegeerd: { $names }
import-row = Rij { $row }:
import-cell = Rij { $row }, kolom { $column }:
row-added = Nieuw
row-changed = Gewijzigd
row-unchanged = Ongewijzigd
row-past = Overgeslagen, want de einddatum is voorbij
row-lost = Overgeslagen, want ingetrokken of verlopen
row-fault = Fouten
