//! Why Placet said no, in terms that the caller may read.

use serde::Serialize;

use crate::{RoleName, Timestamp};

/// The English text serves the command line and the API. Pages translate the `code` and its fields.
#[derive(Clone, Debug, PartialEq, Serialize, thiserror::Error, strum::VariantNames)]
#[serde(tag = "code", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Refusal {
    #[error("{field} is required")]
    Missing { field: &'static str },
    #[error("{field} needs at least {least} characters")]
    TooShort { field: &'static str, least: usize },
    #[error("{field} is longer than {most} characters")]
    TooLong { field: &'static str, most: usize },
    #[error("{field} contains a control character")]
    ControlCharacter { field: &'static str },
    #[error("{value:?} is not an id: use up to 64 letters, digits, \"-\", \"_\" and \".\"")]
    BadId { value: String },
    #[error("{value:?} is not an e-mail address")]
    BadEmail { value: String },
    #[error("{value:?} is neither a date such as 2031-03-31 nor an RFC 3339 time")]
    BadTime { value: String },
    #[error("{value:?} is not a duration such as 2s, 15m, 36h or 14d")]
    BadDuration { value: String },
    #[error("{value:?} is not an absolute http or https address")]
    BadAddress { value: String },
    #[error("{value:?} is not an absolute address in ASCII without a fragment")]
    BadEndpoint { value: String },
    #[error("{value:?} is not a colour such as #1f5c4d")]
    BadColor { value: String },
    #[error("the role name {value:?} contains a comma")]
    CommaInRole { value: String },
    #[error("{field} has the unusable value {value:?}")]
    BadValue { field: &'static str, value: String },

    #[error("the SAML document is refused: {fault}")]
    BadSaml { fault: String },
    #[error("the sign-in has ended or took too long; start again at the application")]
    SignInEnded,
    #[error("user: this person is disabled")]
    Disabled,
    #[error("{field}: {value:?} does not belong to exactly one application")]
    NoSingleApplication { field: &'static str, value: String },

    #[error("appl or applURL is required")]
    NoApplicationGiven,
    #[error("{field}: no application matches {value:?}")]
    UnknownApplication { field: &'static str, value: String },
    #[error("appl and applURL name different applications")]
    ApplicationsDiffer,
    #[error("returnURL and returnURLb64 give different addresses")]
    ReturnAddressesDiffer,
    #[error("{field}: {value:?} is not a registered address of {application}")]
    ForeignAddress { field: &'static str, value: String, application: String },
    #[error("client: {application} is not offered in {value:?}")]
    UnknownClient { value: String, application: String },
    #[error("client is required, as there are several: {clients}")]
    SeveralClients { clients: String },
    #[error("{application} takes no access requests")]
    NoPolicy { application: String },
    #[error("user: nobody has the federation id {value:?}")]
    UnknownPerson { value: String },
    #[error("the role {role:?} cannot be granted here; choose from: {offered}")]
    RoleNotOffered { role: String, offered: String },
    #[error("at most {most} roles can be named at once")]
    TooManyRoles { most: usize },
    #[error("an approval needs at least one role")]
    NoRoleChosen,
    #[error("the end date {at} has passed; give a new valid_until")]
    EndHasPassed { at: Timestamp },
    #[error("valid_until can be {at} at the latest")]
    EndTooLate { at: Timestamp },
    #[error("{value:?} already belongs to another person")]
    NameTaken { value: String },
    #[error("the catalog cannot be applied:\n  {faults}")]
    BadCatalog { faults: String },

    #[error("there is no such request, or it is not yours to see")]
    UnknownRequest,
    #[error("you are not allowed to do this")]
    NotAllowed,
    #[error("nobody decides their own request")]
    OwnRequest,
    #[error("this takes a user token with the scope governance")]
    GovernanceNeeded,
    #[error("the set-up link has been used, replaced or has expired")]
    SetupLinkSpent,

    #[error("the person already holds these roles")]
    AlreadyHeld,
    #[error("there are already {most} open requests for this person and application")]
    TooManyOpenRequests { most: usize },
    #[error("this Idempotency-Key was used for a different request")]
    IdempotencyKeyReused,
    #[error("{by} has already approved this request; its roles can be revoked")]
    AlreadyApproved { by: String },
    #[error("the policy has already granted this request; its roles can be revoked")]
    AlreadyAutomatic,
    #[error("{by} has already denied this request")]
    AlreadyDenied { by: String },
    #[error("this request has been withdrawn")]
    AlreadyWithdrawn,
    #[error("this request has expired")]
    AlreadyExpired,
    #[error("your part in this request is done; it waits for other approvers")]
    NotYourTurn,
    #[error("this request has no roles to revoke")]
    NothingToRevoke,

    #[error(
        "{value:?} is not a schedule of five fields such as \"0 8 * * MON\", with at most one of its two day fields set"
    )]
    BadSchedule { value: String },
    #[error("this takes a technical token")]
    TechnicalTokenNeeded,
    #[error("this takes a user token")]
    UserTokenNeeded,
    #[error("this takes an application with ail_lookup = true")]
    LookupNotAllowed,
    #[error("this application may not write roles: it has writes_roles = false")]
    WritesOff,
    #[error("there is no such person, or they are not this application's to see")]
    NoSuchUser,
    #[error("{application} belongs to no client; give it clients or a policy")]
    NoClient { application: String },
    #[error("{value:?} would pass for {role:?}, which only an approver can grant")]
    ApprovalOnly { value: String, role: String },
    #[error("{value:?} is not on the master list{}", suggestions.first().map(|name| format!("; use \"{name}\"")).unwrap_or_default())]
    NotOnList { value: String, suggestions: Vec<RoleName> },
    #[error("{value:?} is on the master list already")]
    AlreadyListed { value: String },
    #[error("that would be more than {most}")]
    TooManyValues { most: usize },
    #[error("too many mails have been sent for this account; try again in an hour")]
    TooManyMails,
    #[error("no device waits for this code")]
    UnknownDeviceCode,
    #[error("too many wrong codes; wait a few minutes")]
    TooManyCodes,
    #[error("the link has been used or has expired")]
    LinkSpent,
    #[error("{value:?} belongs to an application that exists")]
    ApplicationExists { value: String },
    #[error("the application has its credentials already")]
    SecretShown,
    #[error("{role:?} and {other:?} cannot be held together")]
    RolesConflict { role: String, other: String },
    #[error("{person} would hold both {role:?} and {other:?}, which conflict; take one of them away first")]
    ConflictHeld { person: String, role: String, other: String },
    #[error("the question {field:?} needs an answer: {value}")]
    Unanswered { field: String, value: String },
    #[error("the end must come after the start")]
    EndBeforeStart,
    #[error("no question waits for an answer")]
    NoOpenQuestion,
    #[error("the approvers have been nudged; that is possible again from {at}")]
    NudgedAlready { at: Timestamp },
    #[error("nobody grants roles to themselves or reviews their own")]
    OwnAccess,
    #[error("nobody can be their own deputy or manager")]
    Oneself,
    #[error("no active person goes by {value:?}")]
    NobodyNamed { value: String },
    #[error("{application} has an open access review already")]
    CampaignOpen { application: String },
    #[error("the end can be {at} at the latest")]
    PeriodTooLong { at: Timestamp },
    #[error("this access review is over")]
    CampaignOver,
    #[error("nothing is selected")]
    NothingSelected,
    #[error("the last administrator cannot be removed")]
    LastAdministrator,
    #[error("this person has been erased")]
    Erased,
    #[error("there is no such entry")]
    UnknownEntry,
    #[error("{value:?} exists already")]
    EntryExists { value: String },
    #[error("it has been changed since this form was opened")]
    ChangedMeanwhile,
    #[error("this cannot be undone, and needs confirming")]
    Unconfirmed,
    #[error("the group approves for {application}")]
    GroupInUse { application: String },
    #[error("{fault}")]
    BadScim { kind: &'static str, fault: String },
    #[error("the table cannot be read: {fault}")]
    BadTable { fault: String },
    #[error(
        "it is neither UTF-8 nor clearly Windows-1252; save it as UTF-8, or name its encoding with --encoding"
    )]
    UnclearEncoding,
    #[error("several sheets have such a table ({value}); name one with --sheet")]
    SeveralSheets { value: String },
    #[error(
        "no row has the headings of this table; missing: {value}; say which heading is meant with --map \"HEADING=COLUMN\""
    )]
    NoHeader { value: String },
    #[error(
        "the heading {value:?} is not known, and may be the column {field}; read it with --map \"{value}={field}\", or leave it out with --map \"{value}=\""
    )]
    UnknownColumn { value: String, field: &'static str },
    #[error(
        "{value:?} is not a status that Placet knows; replace it with \"active\" or \"disabled\", or leave the column out with --map \"{other}=\""
    )]
    UnknownStatus { value: String, other: String },
    #[error(
        "{value:?} is neither a cross nor empty; replace it, or leave the column out with --map \"{other}=\""
    )]
    UnknownMark { value: String, other: String },
    #[error(
        "the column {value:?} has crosses, but {application} has no such role; leave it out with --map \"{value}=\", or name its role with --map \"{value}=role:NAME\""
    )]
    UnknownRoleColumn { value: String, application: String },
    #[error(
        "nothing says which application {value} is about; name it with --application, or its column with --map \"HEADING=application\""
    )]
    NoApplicationColumn { value: String },
    #[error("--map names the heading {value:?}, which the table does not have")]
    NoSuchHeading { value: String },
    #[error("--map names the column {value:?}; this table's are {offered}")]
    NoSuchColumn { value: String, offered: String },
    #[error(
        "{value:?} has lost letters; export it again as UTF-8, with Export-Csv -Encoding UTF8 in PowerShell"
    )]
    LostLetters { value: String },
    #[error(
        "this leaver matches nobody, but may be {person}, who is active; if so give the row their address or federation_id, and if not remove it"
    )]
    LeaverUnmatched { person: String },
    #[error("{value:?} and {other:?} are two people; leave one of the columns out with --map \"HEADING=\"")]
    TwoPeople { value: String, other: String },
    #[error(
        "this would disable {count} people, and the limit is {most}; see who with --dry-run, and confirm with --max-disabled {count}"
    )]
    TooManyDisabled { count: usize, most: usize },
    #[error("this request no longer waits for you")]
    NoLongerAsked,
    #[error("nothing was imported, since somebody was erased meanwhile or it took too long; import it again")]
    ImportDropped,
    #[error("an import is being carried out; try again in a moment")]
    ImportRunning,
    #[error("the heading {value:?} appears twice")]
    RepeatedColumn { value: String },
    #[error("{value:?} stands beyond the last heading; a cell with a separator in it needs quotes")]
    SurplusCell { value: String },
    #[error("an earlier row says something else about {value:?}")]
    RepeatedRow { value: String },
    #[error(
        "the date {value:?} can be read in two ways; settle it with --date-order dmy or --date-order mdy"
    )]
    AmbiguousDate { value: String },
    #[error("nothing was imported; faults: {count}")]
    TableHasFaults { count: usize },
    #[error("the file is no longer kept; choose it again")]
    UploadGone,
    #[error("there is nothing to sign yet")]
    NothingSigned,
    #[error("a case about this is open already")]
    CaseOpen,
    #[error("this case is settled")]
    CaseSettled,
    #[error("the proposer's own vote does not count")]
    OwnProposal,
    #[error("you have voted already")]
    AlreadyVoted,
    #[error("nobody holds {value:?}, or its renames are under way already")]
    NothingToRename { value: String },
    #[error("this step is not possible where the rename stands now")]
    StepNotPossible,
    #[error("the cut-over time {at} has passed")]
    CutoverHasPassed { at: Timestamp },

    #[error("justification is required by the policy")]
    NoJustification,
    #[error("a request cannot be handed to oneself or to a requester, nor by a requester")]
    BadHandover,
    #[error("{person} has been asked already")]
    AlreadyAsked { person: String },
    #[error("this person is disabled, has no address, or signs in through a provider alone")]
    NoResetLink,
    #[error("{person} is needed in a later stage, and cannot count twice")]
    NeededLater { person: String },
    #[error("the password is one of the commonest, or one of those with a number added")]
    CommonPassword,
    #[error("the password is made of the person's own name or address")]
    PasswordFromName,
    #[error("{person} named you as deputy in a sign-in below level {least}, which this request needs")]
    DeputyNamedWeakly { person: String, least: i32 },
    #[error("this installation has no local passwords")]
    PasswordsOff,
    #[error("this account has no address that a mail could go to")]
    NoAddress,
    #[error("the condition cannot be read: {fault}")]
    BadCondition { fault: String },
    #[error("{value} is open to its members only")]
    NotAMember { value: String },
    #[error("{application} is only for people who meet this condition: {value}")]
    NotEligible { application: String, value: String },
    #[error("the rule {value:?} gives this role, so change the rule or what it rests on")]
    GivenByRule { value: String },
    #[error("\"{role}\" is not a role that you hold on demand there")]
    NotOnDemand { role: String },
    #[error("this account's access begins at {at}")]
    NotStarted { at: Timestamp },
    #[error("somebody has asked for all of this already")]
    AlreadyRequested,
    #[error("{value:?} is not the address of a server, such as ldaps://ldap.example.org")]
    BadServer { value: String },
    #[error("{field} comes from the directory {directory:?}; change it there")]
    OwnedByDirectory { field: String, directory: String },
    #[error("the directory is disabled")]
    DirectoryDisabled,
    #[error("no server of the directory could be reached: {cause}")]
    DirectoryUnreachable { cause: String },
    #[error("the directory refuses bind_dn or its password: {cause}")]
    BindRefused { cause: String },
    #[error("the password of bind_dn has expired, or has to be changed first")]
    BindExpired,
    #[error("the directory has no entry {value:?}, or does not show it to Placet")]
    NoSuchBase { value: String },
    #[error(
        "the read is incomplete: the server stopped at its size limit, after {count} entries; raise the limit for bind_dn"
    )]
    SizeLimit { count: usize },
    #[error("the read is incomplete: {cause}")]
    ReadIncomplete { cause: String },
    #[error("the directory shows no people; check people, people_filter and what bind_dn may read")]
    NobodyFound,
    #[error("the entry has no {value}, or does not show it to Placet")]
    AttributeMissing { value: String },
    #[error("someone who is here already has the address {value}, and the directory may not adopt them")]
    NotAdopted { value: String },
    #[error("the entry is now behind a referral, which Placet does not follow, so it is left as it is")]
    BehindReferral,
    #[error("the run broke off, and may have made some of its changes; the log says why")]
    SyncBrokeOff,
    #[error("{value} is not an assurance level from 100 to 500")]
    BadLevel { value: i32 },
    #[error("this takes a sign-in of assurance level {least} or higher")]
    NeedsAssurance { least: i32 },
    #[error("that identity is linked to another account")]
    IdentityTaken,
    #[error("this is the last way to sign in")]
    LastWayIn,
    #[error("the current password is wrong")]
    WrongPassword,
    #[error("accounts cannot be created this way")]
    RegistrationClosed,
    #[error("the link works only in the browser that asked for it")]
    OtherBrowser,
}

/// The kinds of refusal that HTTP tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Invalid,
    Forbidden,
    NotFound,
    Conflict,
}

impl Refusal {
    pub fn kind(&self) -> Kind {
        match self {
            Self::UnknownEntry
            | Self::NoSuchUser
            | Self::LinkSpent
            | Self::NoLongerAsked
            | Self::UnknownRequest
            | Self::SetupLinkSpent => Kind::NotFound,
            Self::NeedsAssurance { .. }
            | Self::RegistrationClosed
            | Self::OtherBrowser
            | Self::TechnicalTokenNeeded
            | Self::UserTokenNeeded
            | Self::LookupNotAllowed
            | Self::WritesOff
            | Self::ApprovalOnly { .. }
            | Self::OwnAccess
            | Self::OwnProposal
            | Self::NotAllowed
            | Self::OwnRequest
            | Self::GovernanceNeeded
            | Self::BadHandover
            | Self::DeputyNamedWeakly { .. }
            | Self::PasswordsOff
            | Self::NotAMember { .. }
            | Self::NotEligible { .. }
            | Self::NotOnDemand { .. }
            | Self::NotStarted { .. } => Kind::Forbidden,
            Self::IdentityTaken
            | Self::LastWayIn
            | Self::NameTaken { .. }
            | Self::AlreadyListed { .. }
            | Self::TooManyMails
            | Self::TooManyCodes
            | Self::ApplicationExists { .. }
            | Self::SecretShown
            | Self::RolesConflict { .. }
            | Self::ImportDropped
            | Self::ImportRunning
            | Self::ConflictHeld { .. }
            | Self::EntryExists { .. }
            | Self::ChangedMeanwhile
            | Self::GroupInUse { .. }
            | Self::NoOpenQuestion
            | Self::NudgedAlready { .. }
            | Self::CampaignOpen { .. }
            | Self::CampaignOver
            | Self::LastAdministrator
            | Self::Erased
            | Self::NothingSigned
            | Self::CaseOpen
            | Self::CaseSettled
            | Self::AlreadyVoted
            | Self::NothingToRename { .. }
            | Self::StepNotPossible
            | Self::AlreadyHeld
            | Self::TooManyOpenRequests { .. }
            | Self::AlreadyApproved { .. }
            | Self::AlreadyAutomatic
            | Self::AlreadyDenied { .. }
            | Self::AlreadyWithdrawn
            | Self::AlreadyExpired
            | Self::NotYourTurn
            | Self::NothingToRevoke
            | Self::AlreadyAsked { .. }
            | Self::NoResetLink
            | Self::NeededLater { .. }
            | Self::NoAddress
            | Self::GivenByRule { .. }
            | Self::AlreadyRequested
            | Self::OwnedByDirectory { .. }
            | Self::DirectoryDisabled => Kind::Conflict,
            _ => Kind::Invalid,
        }
    }

    pub fn codes() -> &'static [&'static str] {
        <Self as strum::VariantNames>::VARIANTS
    }
}
