justification = Motivering
comment = Opmerking
decided-by = Beslist door
requested-by = Aangevraagd door
deputy-for = U vervangt
on-behalf-of = namens { $person }
message = Bericht
valid-from = Geldig vanaf
start-hint = Laat leeg om bij de goedkeuring te beginnen.
begins = Begint op { $time }
valid-until = Geldig tot en met
approve = Goedkeuren
deny = Afwijzen
request-access = Toegang aanvragen
view-request = Aanvraag bekijken
back-to = Terug naar { $application }
roles-left-to-approver = Aan de goedkeurder overgelaten
no-roles-yet = Geen rollen
expires = Verloopt op { $time }
end-hint = De toegang geldt tot het einde van die dag ({ $zone }).
end-empty = Laat leeg als er geen einddatum is.
end-longest = Maximale duur: { $span }.

## The form and its closing page

form-title = Toegang tot { $application } aanvragen
form-open = Uw aanvraag van { $time } staat nog open.
form-held = U hebt
form-held-hint = Toont de applicatie ze niet, meld u dan af en opnieuw aan.
form-automatic = U krijgt meteen
form-further-roles = Andere rollen
form-conflict = U kunt maar één van deze rollen hebben:
form-sensitive = Hiervoor is een extra goedkeuring nodig:
form-for = Deze aanvraag is voor { $person } ({ $email }).
form-for-other = Voor iemand anders aanvragen
grant-now = Aanvragen en goedkeuren
form-further-hint = Hierover beslist een goedkeurder.
form-roles-hint = Kies wat u nodig hebt, of kies niets en laat het aan de goedkeurder over.
form-justification-hint = Vertel de goedkeurder waarvoor u dit nodig hebt.
form-no-approval = Hiervoor is geen goedkeuring nodig.
form-nothing-left = U hebt alle rollen die u hier kunt aanvragen. Toont de applicatie ze niet, meld u dan af en opnieuw aan.
form-deciders = Wie beslist
form-deciders-then = daarna
form-deciders-others = en nog { $count }
form-deciders-reserve = een reservegoedkeurder of een beheerder
form-usually = Een beslissing duurt meestal { $span }.

closing-pending = Uw aanvraag is verzonden
closing-recorded = Uw aanvraag is vastgelegd
closing-sign-in-again = U hebt toegang
closing-scheduled = Uw toegang is gepland
closing-in-effect = U hebt toegang
closing-ended = Uw toegang is beëindigd
closing-revoked = Uw toegang is ingetrokken
closing-denied = Uw aanvraag is afgewezen
closing-withdrawn = Uw aanvraag is teruggetrokken
closing-expired = Uw aanvraag is verlopen
closing-automatic = Zonder goedkeuring krijgt u: { $roles }.

## Where a request stands: as a badge, for the requester, and for others

standing-pending = In behandeling
standing-recorded = Vastgelegd
standing-sign-in-again = Toegekend: opnieuw aanmelden
standing-scheduled = Gepland
standing-in-effect = Van kracht
standing-ended = Beëindigd
standing-revoked = Ingetrokken
standing-denied = Afgewezen
standing-withdrawn = Teruggetrokken
standing-expired = Verlopen

own-pending = Een goedkeurder beslist, daarna krijgt u een e-mail.
own-recorded = De aanvraag is goedgekeurd en vastgelegd; de rollen volgen zo. U hoeft niets opnieuw aan te vragen.
own-sign-in-again = Meld u af en opnieuw aan om uw rollen in { $application } te gebruiken.
own-scheduled = De aanvraag is goedgekeurd. Meld u na de start aan om uw rollen in { $application } te gebruiken.
own-in-effect = { $application } heeft deze rollen bij uw aanmelding ontvangen.
own-ended = De periode voor deze rollen is voorbij. U kunt ze opnieuw aanvragen.
own-revoked = Deze rollen zijn ingetrokken.
own-denied = Een goedkeurder heeft deze aanvraag afgewezen.
own-withdrawn = Deze aanvraag is vóór de beslissing teruggetrokken.
own-expired = Niemand heeft op tijd beslist. U kunt een nieuwe aanvraag doen.

other-pending = { $person } wacht op een beslissing.
other-recorded = De goedkeuring is vastgelegd; de rollen volgen zo. U hoeft niets meer te doen.
other-sign-in-again = { $person } krijgt deze rollen bij de volgende aanmelding.
other-scheduled = De aanvraag is goedgekeurd; de periode moet nog beginnen.
other-in-effect = { $person } heeft zich met deze rollen aangemeld.
other-ended = De periode voor deze rollen is voorbij.
other-revoked = Deze rollen zijn ingetrokken.
other-denied = Deze aanvraag is afgewezen.
other-withdrawn = Deze aanvraag is teruggetrokken. Er valt niets te beslissen.
other-expired = Niemand heeft op tijd beslist.

## The request's page

request-title = Toegang tot { $application }
request-details = Details
request-held = Huidige rollen
ballot = Uw beslissing
ballot-approve = Goedkeuring bevestigen
ballot-deny = Afwijzing bevestigen
ballot-roles = Rollen die u bij goedkeuring toekent
ballot-comment-hint = De aanvrager krijgt dit te lezen.
ballot-deputy = U beslist namens { $person }.
ask-title = De aanvrager een vraag stellen
question = Vraag
ask = Vraag verzenden
answer-title = Een goedkeurder heeft een vraag
answer = Uw antwoord
answer-send = Antwoord verzenden
nudge-title = Duurt het te lang?
nudge = Goedkeurders herinneren
withdraw-title = Niet meer nodig?
withdraw = Aanvraag terugtrekken
revoke-title = Deze toegang intrekken
give-back-title = Deze toegang teruggeven
give-back = Teruggeven
revoke-reason = Reden
revoke = Intrekken

timeline = Tijdlijn
timeline-awaited = Wacht op { $people }
timeline-nobody = Er is geen goedkeurder beschikbaar. Zodra het beleid een andere noemt, trekt u deze aanvraag terug en doet u een nieuwe.
still-held = ‘{ $role }’ blijft behouden, omdat een andere toekenning deze rol ook geeft.
timeline-stage = Fase { $stage } van { $stages }
timeline-missing = Nog benodigde goedkeuringen: { $count }
timeline-deputy = { $deputy } vervangt { $person }.
timeline-escalates = Vanaf { $time } worden extra goedkeurders gevraagd.
event-question = Vraag van { $by }
event-answer = Antwoord van { $by }
event-nudge = Herinnering van { $by }
event-escalation = Over tijd: extra goedkeurders gevraagd
event-revoked-in-review = Ingetrokken, want niet bevestigd in een toegangsreview
timeline-sign-in = Wacht op de volgende aanmelding
event-requested = Aangevraagd door { $by }
event-approved = Goedgekeurd door { $by }
event-denied = Afgewezen door { $by }
event-withdrawn = Teruggetrokken
event-expired = Verlopen zonder beslissing
event-granted = Rollen toegekend
event-granted-automatically = Toegekend door het beleid
event-in-effect = Doorgegeven bij een aanmelding
event-revoked = Ingetrokken door { $by }

## Lists

my-access = Mijn toegang
my-access-lead = De rollen die u hebt. Een applicatie ziet een wijziging bij uw volgende aanmelding.
my-access-empty = U hebt nog geen rollen
my-access-empty-hint = Zodra een aanvraag is goedgekeurd, verschijnen de rollen hier.
source-application = Toegekend door de applicatie
source-approval = Goedgekeurd
source-auto-role = Toegekend door het beleid
source-import = Geïmporteerd
my-requests = Mijn aanvragen
my-requests-lead = Wat u hebt aangevraagd, het nieuwste eerst.
my-requests-empty = U hebt nog niets aangevraagd
my-requests-empty-hint = Open een applicatie, of kies er een in de catalogus.
inbox = Inbox
inbox-waiting = Wacht op u
inbox-decided = Door u beslist
inbox-empty = Er wacht niets op u
inbox-empty-hint = Als u over een aanvraag moet beslissen, verschijnt die hier en krijgt u een e-mail.
inbox-decided-empty = U hebt nog niets beslist
inbox-decided-empty-hint = Aanvragen die u goedkeurt of afwijst, worden hier bewaard.

inbox-select = De aanvraag van { $person } voor { $application } selecteren
inbox-bulk = Over de geselecteerde aanvragen beslissen
inbox-bulk-hint = Een goedkeuring kent de getoonde rollen toe voor de gevraagde periode.
inbox-approve = Selectie goedkeuren
inbox-deny = Selectie afwijzen
inbox-done = Vastgelegde beslissingen: { $count }.
inbox-campaign = De toegangsreview van { $application } loopt tot { $time }.

## Absence

absence = Afwezigheid
absence-lead = Tijdens uw afwezigheid kan uw vervanger beslissen over de aanvragen die op u wachten. Die beslissingen worden vastgelegd als namens u genomen.
absence-planned = { $deputy } vervangt u van { $from } tot { $until }.
absence-deputy = Gebruikersnaam of e-mailadres van de vervanger
absence-from = Eerste dag
absence-until = Laatste dag
absence-save = Afwezigheid opslaan
absence-end = Afwezigheid verwijderen
absence-empty = U hebt geen vervanger nodig
absence-empty-hint = Alleen goedkeurders en leidinggevenden wijzen er een aan.

## Mails

mail-greeting = Beste { $name },
mail-decide-subject = { $person } vraagt toegang tot { $application }
mail-decide-lead = { $person } heeft toegang aangevraagd en u bent goedkeurder.
mail-decide-closing = Een link opent de aanvraag alleen: er is pas beslist als u zich aanmeldt en bevestigt. De aanvraag verloopt op { $deadline }.
mail-reminder-subject = Herinnering: { mail-decide-subject }
mail-reminder-lead = { $person } wacht nog op uw beslissing.
mail-reminder-closing = { mail-decide-closing }
mail-overdue-subject = Over tijd: { mail-decide-subject }
mail-overdue-lead = Over deze aanvraag is niet op tijd beslist. Daarom worden extra goedkeurders gevraagd.
mail-overdue-closing = { mail-decide-closing }
mail-nudge-subject = Nog open: { mail-decide-subject }
mail-nudge-lead = { $by } vraagt u over deze aanvraag te beslissen.
mail-nudge-closing = { mail-decide-closing }
mail-question-subject = Een vraag over de aanvraag voor { $application }
mail-question-lead = { $by } wil meer weten alvorens te beslissen.
mail-question-closing = Antwoord op de pagina van de aanvraag. De aanvraag verloopt op { $deadline }.
mail-answer-subject = Beantwoord: { mail-decide-subject }
mail-answer-lead = { $by } heeft uw vraag beantwoord.
mail-answer-closing = { mail-decide-closing }
mail-approved-subject = Toegang tot { $application } toegekend
mail-approved-lead = De aanvraag voor { $person } is goedgekeurd.
mail-approved-closing = De rollen worden doorgegeven bij de eerste aanmelding in de geldigheidsperiode.
mail-granted-subject = Toegang tot { $application } toegekend
mail-granted-lead = Uw aanvraag is goedgekeurd.
mail-granted-closing = Meld u af en opnieuw aan om uw rollen te gebruiken.
mail-denied-subject = Toegang tot { $application } afgewezen
mail-denied-lead = Uw aanvraag is afgewezen.
mail-denied-closing = Als de situatie verandert, kunt u een nieuwe aanvraag doen.
mail-expired-subject = Uw aanvraag voor { $application } is verlopen
mail-expired-lead = Niemand heeft vóór { $deadline } over uw aanvraag beslist.
mail-expired-closing = Hebt u nog toegang nodig, doe dan een nieuwe aanvraag.
mail-sign-in-again-subject = Meld u opnieuw aan om uw rollen in { $application } te gebruiken
mail-sign-in-again-lead = Uw aanvraag is goedgekeurd, maar { $application } heeft uw nieuwe rollen nog niet ontvangen.
mail-sign-in-again-closing = Meld u bij de applicatie af en opnieuw aan. Dit is de enige herinnering.
catalogue = Catalogus
catalogue-search = Applicatie, taak of rol
catalogue-other = Overige applicaties
catalogue-held = Heeft toegang
catalogue-automatic = Meteen
catalogue-for = U kiest voor { $person }.
catalogue-empty = Geen applicatie gevonden
catalogue-empty-hint = Probeer minder woorden of een andere categorie.
filter-all = Alle
home-inbox = Aanvragen die op uw beslissing wachten: { $count }
home-ending = Eindigt binnenkort
home-waiting = U wacht op
home-open = Openen
home-open-named = { $application } openen
