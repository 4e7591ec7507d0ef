save = Save
saved = Done.
settings = Settings
read-only = Only administrators change these settings.
kind-applications = Applications
kind-people = People
kind-groups = Groups
kind-clients = Organisations
kind-providers = Identity providers
kind-themes = Themes
kind-policy = Policy
new-applications = Add an application
new-people = Add a person
new-groups = Add a group
new-clients = Add an organisation
new-providers = Add a provider
new-themes = Add a theme
entries-empty = Nothing found
entries-empty-hint = Add one, or search with fewer letters.

## The overview

overview = Overview
start-title = Three steps to begin with
start-import = Import people and their roles from a spreadsheet
overview-waiting = Waiting for a decision
overview-waiting-total = open requests
overview-decided = Time to decision
overview-decided-total = decided in 90 days
overview-median = median
overview-ending = Grants that end
overview-ending-total = in the next 90 days
overview-oldest = Waiting longest
overview-undelivered = Mails and events that have not arrived: { $count }
band-under = under { $to }
band-between = { $from } to { $to }
band-over = over { $from }

## The forms' sections

section-general = General
section-more = More
section-roles = Rules for roles
section-sign-in = Addresses and sign-in
section-oidc = OpenID Connect
section-saml = SAML
section-claims = What it may read and do
section-reviews = Access reviews
section-webhook = Webhook
section-deadlines = Deadlines and reserves
section-stages = Approval stage { $number }
section-stages-hint = A stage without approvers is left out. After saving, there is room for more stages.
section-questions = Question { $number }
section-questions-hint = It is asked on the request form. One without a text is left out.

## How to fill in a field

shape-id = Letters, digits, “-”, “_” and “.”. It cannot be changed later.
shape-span = A duration such as 36h or 14d.
shape-colour = A colour such as #1f5c4d.
shape-metadata = Paste the XML. It fills in the addresses and certificates.
shape-lines = One on each line.
shape-sets = One set on each line, with commas between its roles.
shape-pairs = One “name = value” on each line.
shape-person = A username or an e-mail address.
shape-people = One username or e-mail address on each line.
shape-secret = Leave it empty to keep the stored one.

## Fields

field-id = Id
field-name = Name
field-members = Members
field-primary-color = Colour of the buttons
field-header-color = Colour of the header
field-logo = Logo
keep-logo = Keep the present logo, unless a new one is chosen
field-email = E-mail address
field-username = Username, if it is not the address
field-active = Active. Turning this off ends all their access for good.
field-manager = Manager
field-given_name = Given name
field-family_name = Family name
field-language = Language
field-platform-roles = Duties in Placet
field-federation-id = Federation id
field-attributes = Attributes
field-roles = Roles
field-clients = Organisations that it belongs to, beside those with a policy
field-approval-only = Roles that the application cannot write itself
field-conflicts = Roles that cannot be held together
field-coarse-role = Role without which nobody gets in
field-enforce-coarse-role = Demand that role at OpenID Connect and SAML sign-ins too
field-strict-roles = Refuse values that are not on the master list
field-owners = Owners
field-urls = The application's addresses
field-return-urls = Further addresses to return to
field-theme = Theme
field-min-assurance = Lowest assurance level
field-oidc-redirect-uris = Redirect addresses for OpenID Connect
field-oidc-post-logout-redirect-uris = Addresses after sign-out
field-oidc-backchannel-logout-uri = Back-channel logout address
field-oidc-public = It runs in a browser or on a device, and has no secret
field-oidc-signing-algorithm = Signing algorithm
field-oidc-jwks = Its public keys, as a JWK set
field-saml-metadata = Metadata
field-saml-entity-id = Entity id
field-saml-acs-urls = Assertion consumer services
field-saml-name-id = NameID format
field-saml-sign = What is signed
field-saml-require-signed-requests = Its requests must be signed
field-saml-encrypt = Encrypt assertions
field-saml-cipher = Cipher
field-saml-attributes = Other names for attributes
field-saml-sso-url = Sign-on address
field-ail-scope = Whose roles it is told
field-ail-applications = It is told which applications a person has used
field-identity-card = It is told the identity cards of linked identities
field-release = Attributes that it is told
field-ail-lookup = It may look up anyone whose federation id it knows
field-writes-roles = It may write roles through the API
field-writes-to-strangers = It may write roles to people who have never signed in to it
field-governance-api = It may act with all the rights of whoever signs in to it
field-scim = It is a directory, and may create, change and disable anyone
field-access-review-every = Start a review every
field-access-review-lasts = A review lasts
field-access-review-remind-after = Remind the reviewers every
field-access-review-unanswered = What nobody has reviewed in time
field-webhook-url = Address
field-webhook-allow-private = The address may be on a private network
field-webhook-secret = Signing secret
field-preset = Preset
field-disabled = Switched off
field-existing-only = It cannot create accounts
field-trust-email = Trust the addresses that it reports
field-session-check = Ask it quietly whether someone is signed in
field-encrypted = Its answers must be encrypted
field-level = Assurance level
field-levels = Assurance levels, by its own names
field-oidc-issuer = Issuer
field-oidc-client-id = Placet's client id there
field-oidc-secret = Placet's secret there
field-oidc-scopes = Scopes
field-oidc-service-code = Service code for itsme
field-claims-subject = Claim that identifies a person
field-claims-name = Claims that make up the name
field-claims-email = Claim with the e-mail address
field-claims-card = Claims on the identity card
field-auto-roles = Roles that are granted at once
field-max-duration = Longest period
field-remind-after = Remind the approvers every
field-expire-after = A request expires after
field-escalate-after = Escalate a stage after
field-escalate-to = Escalate to
field-fallback = Who is asked when no approver is left
field-warn-before = Warn this long before access ends
field-approver-assurance = Lowest assurance level of approvers
field-pending-text = Closing words when an approver has yet to decide
field-granted-text = Closing words when the roles were granted at once
field-relogin-remind-after = Remind the person to sign in again after
field-relogin-expire-after = Stop waiting for that sign-in after
field-stages-approvers = Approvers
field-stages-groups = Groups
field-stages-manager = The requester's manager
field-stages-quorum = Approvals needed, if more than one
field-stages-for-roles = Only for these roles
field-questions-text = Question
field-questions-id = Id
field-questions-required = An answer is required
field-questions-choices = Answers to choose from

option-default = Default
option-en = English
option-de = Deutsch
option-fr = Français
option-it = Italiano
option-nl = Nederlands
option-admin = Administrator
option-auditor = Auditor
option-data-quality-lead = Data quality lead
option-board = Board member
option-disabled = Disabled
option-retired = Retired
option-own = Its own
option-all = Those of all applications
option-keep = Keep
option-revoke = Revoke

## An application's policies, secret and preview

policies = Policies
policies-none = A policy says how people get roles in one organisation. There is none to show.
policy-title = Policy for { $client }
policy-add = Add a policy for { $client }
policy-summary = Approval stages: { $stages } · Roles granted at once: { $automatic }
policy-remove = Remove the policy
secret-rotate = Make a new secret
secret-old-works = The present one then works for
secret-no-overlap = no time at all
secret-overlap = The secret before this one works until { $time }.
secret-end-overlap = End the old secret now
retired-hint = This application is retired. Saving it puts it back in use, without its grants.
preview = Preview
preview-lead = What a sign-in with a password would carry now. Nothing is signed, and the person is not signed in.
preview-assertion = SAML assertion

action-invite = Mail a link to choose a password
action-export = Download their data
action-sure = I understand that this cannot be undone
action-erase = Erase this person
action-erase-hint = It ends their access and removes their name, address and all free text about them. What they held and decided stays, under their federation id.
action-retire = Retire this application
action-retire-hint = It ends all its grants and open requests, and removes its settings. Past requests can still be read.
action-delete = Delete this group
action-delete-hint = Its members stay as they are. A group that a policy names cannot be deleted.

## Mail and webhooks

undelivered = Undelivered
undelivered-lead = Mails and webhook events that were refused or have not been accepted yet. The requests themselves go on.
undelivered-empty = Everything has arrived
undelivered-empty-hint = If a mail server or an application refuses a message, it appears here with the cause.
failed-mails-attempts = { $count ->
    [one] Tried once, { $last }
   *[other] Tried { $count } times, last { $last }
}
delivery-sent = Delivered
delivery-failed = Failed
delivery-retrying = Retrying
send-again = Send again
webhook-secret = Show the address and the signing secret
webhook-empty = Nothing has been sent
webhook-empty-hint = Once the settings name a webhook, its events are listed here.

## Tables

import = Import
export = Export
table-grants = Grants
import-table = What the table holds
import-file = XLSX or CSV file
import-other-file = Another file, in place of the one that was read
import-columns = Columns
import-columns-hint = Those in bold are required. Import people before their grants.
import-date-order = Order of dates
import-dmy = Day, month, year
import-mdy = Month, day, year
import-encoding = Encoding
import-sheet = Sheet
import-revive = Also grant roles that have been revoked or have run out
import-confirm = Import now
import-done = The table has been imported.
import-code-page = The file is not UTF-8, and is read as { $name }. Check the accented letters.
import-ignored = These columns are ignored: { $names }
import-row = Row { $row }:
import-cell = Row { $row }, column { $column }:
row-added = New
row-changed = Changed
row-unchanged = Unchanged
row-past = Skipped, as its end has passed
row-lost = Skipped, as it was revoked or has run out
row-fault = Faults
