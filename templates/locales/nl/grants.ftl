## Why someone holds a role, or does not

why-link = Waarom deze rollen en geen andere?
why-title = Rollen in { $application }
why-claims = Wat de volgende aanmelding doorgeeft
why-policy = Het beleid vereiste:
why-stage = { $count ->
    [one] één goedkeuring
   *[other] { $count } goedkeuringen
}
why-stage-for = alleen voor { $roles }
why-policy-automatic = Het beleid kende zonder goedkeuring toe: { $roles }
why-taken = Ingetrokken door de applicatie, of toen het account of de applicatie werd gedeactiveerd
why-in-review = in een toegangsreview
why-ended = De periode eindigde op { $time }.
why-denied = De aanvraag is op { $time } afgewezen.
why-trimmed = Een goedkeurder heeft de rol op { $time } weggelaten.
why-lapsed = De aanvraag is op { $time } verlopen of teruggetrokken.
why-automatic = De rol is niet aangevraagd. Het beleid kent die meteen toe.
why-on-approval = De rol is niet aangevraagd. Er is goedkeuring voor nodig.
why-not-offered = De rol kan in deze organisatie niet worden aangevraagd.
why-request = { $role } aanvragen
reason-badge-held = Toegekend
reason-badge-scheduled = Gepland
reason-badge-recorded = Vastgelegd
reason-badge-waiting = In behandeling
reason-badge-conflict = Niet toegestaan
reason-badge-denied = Afgewezen
reason-badge-trimmed = Weggelaten
reason-badge-lapsed = Niet beslist
reason-badge-revoked = Ingetrokken
reason-badge-ended = Beëindigd
reason-badge-automatic = Niet aangevraagd
reason-badge-on-approval = Niet aangevraagd
reason-badge-not-offered = Niet aangeboden
reason-badge-not-eligible = Komt niet in aanmerking

## An approver's applications

my-applications = Mijn applicaties
my-applications-lead = Bekijk wie toegang heeft, ken rollen toe of trek ze in, en voer toegangsreviews uit.
my-applications-empty = U bent voor geen enkele applicatie verantwoordelijk
my-applications-empty-hint = Een applicatie verschijnt hier als haar beleid u als goedkeurder noemt.
who-has-access = Wie toegang heeft
contract-tab = Integratie
grant-title = Rollen aan iemand toekennen
search-holders = Naam, adres of rol
last-sign-in = Laatst aangemeld op { $time }
never-signed-in = Nog nooit aangemeld
access-empty = Niemand gevonden
access-empty-hint = Personen verschijnen hier zodra ze een rol hebben. Hebt u gezocht, probeer het dan met minder letters.

## Access reviews

campaigns = Toegangsreviews
campaigns-empty = Nog geen toegangsreview
campaigns-empty-hint = In een review kiezen de goedkeurders voor elke toegekende rol: behouden of intrekken.
campaign-title = Toegangsreview van { $application }
campaign-started = Review gestart op { $time }
campaign-next = De volgende geplande review start op { $time }.
campaign-open = Open
campaign-closed = Afgesloten
campaign-closed-at = Afgesloten op { $time }.
campaign-start-title = Een review starten
campaign-start = Review starten
campaign-due = Laatste dag
campaign-unanswered = Wat dan nog niemand heeft beoordeeld
campaign-unanswered-keep = Wat op { $time } nog niemand heeft beoordeeld, blijft behouden.
campaign-unanswered-revoke = Wat op { $time } nog niemand heeft beoordeeld, wordt ingetrokken.
campaign-report = Rapport downloaden
campaign-show = Tonen
campaign-show-all = Alles
campaign-own = Iemand anders beoordeelt uw eigen toegang.
campaign-keep = Selectie behouden
campaign-revoke = Selectie intrekken
campaign-revoke-hint = Een intrekking geldt meteen en de persoon kan uw opmerking lezen.
campaign-keep-all = Alle overige behouden
campaign-keep-matching = Alle zoekresultaten behouden
campaign-empty = Niets te tonen
campaign-empty-hint = Er is niets meer te beoordelen, of uw zoekopdracht levert niets op.
campaign-show-marked = Die aandacht verdienen
campaign-keep-ask = Alles behouden? Rollen: { $count }
campaign-keep-ask-hint = In het rapport staat dan dat u ze allemaal hebt bevestigd. Dat is niet terug te draaien.
campaign-keep-marked = Daarvan verdienen eerst aandacht: { $count }
campaign-keep-sure = Ja, behouden
keep = Behouden
outcome-open = Te beoordelen
outcome-kept = Behouden
outcome-kept-unanswered = Behouden zonder antwoord
outcome-revoked = Ingetrokken
outcome-revoked-unanswered = Ingetrokken zonder antwoord
outcome-gone = Intussen beëindigd

## Mails

extend = Verlengen
view-access = Uw rollen bekijken
mail-ends-soon-subject = Uw toegang tot { $application } eindigt binnenkort
mail-ends-soon-lead = Deze rollen eindigen op { $deadline }.
mail-ends-soon-closing = Hebt u ze niet meer nodig, dan hoeft u niets te doen.
mail-campaign-subject = Beoordeel wie toegang heeft tot { $application }
mail-campaign-lead = Behoud elke rol die nog nodig is en trek de andere in.
mail-campaign-closing = { $rule }
mail-campaign-reminder-subject = Herinnering: { mail-campaign-subject }
mail-campaign-reminder-lead = Enkele rollen wachten nog op uw beoordeling.
mail-campaign-reminder-closing = { $rule }
mail-campaign-over-subject = De toegangsreview van { $application } is afgesloten
mail-campaign-over-lead = Dit is er met de rollen in de review gebeurd.
mail-campaign-over-closing = Het volledige rapport staat op de pagina van de review.
mail-revoked-subject = Rollen van u in { $application } zijn ingetrokken
mail-revoked-lead = { $cause }.
mail-revoked-closing = Hebt u ze nog nodig, dan kunt u ze opnieuw aanvragen.
open-campaign = Toegangscontrole openen
go-back = Terug
mark-unused = 90 dagen ongebruikt
mark-high-risk = { option-high }
mark-moved = Van afdeling veranderd
mark-unlike-colleagues = Anders dan collega’s
