//! The coordinated rename of one value in one application.

use serde::{Deserialize, Serialize};

use crate::access::request::progress::OpenStage;
pub use crate::catalog::renamings::{Renaming, Renamings, Stage};
use crate::role_names::approvals::Route;
use crate::role_names::review::Rules;
use crate::{ApplicationId, Level, Named, PersonId, Refusal, RenameId, RoleName, Span, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum State {
    /// The owners are asked.
    Proposed,
    /// The owners want another name, and the lead is asked.
    Countered,
    /// An `approval_only` role is involved, and its approvers are asked.
    WithBva,
    /// Both names are asserted until the cut-over, and the new one after it.
    Agreed,
    /// No stored grant has the old name any more. It can still be rolled back.
    Rewritten,
    Done,
    RollingBack,
    RolledBack,
    Cancelled,
    Expired,
}

impl State {
    pub const UNDER_WAY: [Self; 6] =
        [Self::Proposed, Self::Countered, Self::WithBva, Self::Agreed, Self::Rewritten, Self::RollingBack];
    /// The conflict is settled, so the old name counts as a synonym.
    pub const SETTLED: [Self; 3] = [Self::Agreed, Self::Rewritten, Self::Done];

    pub fn is_negotiated(self) -> bool {
        matches!(self, Self::Proposed | Self::Countered | Self::WithBva)
    }
}

/// What a person can do about a rename.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// The owners say when; the lead and the BVA agree to the time that stands.
    Agree {
        cutover_at: Option<Timestamp>,
    },
    Counter {
        name: RoleName,
        cutover_at: Timestamp,
    },
    /// Cancels it, or rolls it back.
    Stop,
    /// Retires the old name without waiting for the rollback window to close.
    Finish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum EventKind {
    Proposed,
    Countered,
    Agreed,
    Rewritten,
    /// Somebody has given up the rest of the rollback window.
    CutShort,
    Finished,
    Stopped,
    Restored,
    Expired,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Event {
    pub kind: EventKind,
    pub by: Option<Named<PersonId>>,
    pub note: String,
    pub at: Timestamp,
}

/// Who has a say today.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Parties {
    pub owners: Vec<Named<PersonId>>,
    pub leads: Vec<Named<PersonId>>,
    /// `None` unless an `approval_only` role is involved. Until it is agreed, those who are asked next.
    pub bvas: Option<Vec<Named<PersonId>>>,
    /// The approvals that it needs, until it is agreed.
    #[serde(skip)]
    pub routes: Vec<Route>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Rename {
    pub id: RenameId,
    pub application: Named<ApplicationId>,
    pub old: RoleName,
    pub new: RoleName,
    pub rules: Rules,
    pub state: State,
    pub cutover_at: Option<Timestamp>,
    /// Oldest first, and never empty.
    pub events: Vec<Event>,
    pub parties: Parties,
}

/// What the workflow is told. It is part of recorded histories.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Progress {
    Waiting(OpenStage),
    CutOver { at: Timestamp, tell: Vec<PersonId> },
    Retire { at: Timestamp },
    Restore,
    Over,
}

impl Rename {
    fn changed_at(&self) -> Timestamp {
        self.events.last().map_or(0.into(), |event| event.at)
    }

    pub fn awaited(&self) -> &[Named<PersonId>] {
        match self.state {
            State::Proposed => &self.parties.owners,
            State::Countered => &self.parties.leads,
            State::WithBva => self.parties.bvas.as_deref().unwrap_or_default(),
            _ => &[],
        }
    }

    pub fn awaits(&self, person: &PersonId) -> bool {
        self.awaited().iter().any(|own| own.id == *person)
    }

    /// Who has settled the name and the time. They have had their say, and do not count as approvers too.
    pub fn negotiators(&self) -> impl Iterator<Item = &PersonId> {
        self.acts(EventKind::Countered).chain(self.acts(EventKind::Agreed).take(1))
    }

    fn acts(&self, kind: EventKind) -> impl Iterator<Item = &PersonId> {
        self.events.iter().filter(move |own| own.kind == kind).filter_map(|own| Some(&own.by.as_ref()?.id))
    }

    /// Those that still lack an approval, each with whom it asks. `latest` is one that is being given.
    pub fn open_routes<'a>(
        &'a self,
        latest: Option<&'a PersonId>,
    ) -> impl Iterator<Item = (&'a Route, Vec<&'a Named<PersonId>>)> {
        let approvals = Vec::from_iter(self.acts(EventKind::Agreed).skip(1).chain(latest));
        self.parties.routes.iter().filter_map(move |route| Some((route, route.asked(&approvals)?)))
    }

    /// The routes in which this person's approval would count now.
    pub fn routes_awaiting<'a>(&'a self, person: &'a PersonId) -> impl Iterator<Item = &'a Route> {
        let open = self.open_routes(None).filter(move |_| self.state == State::WithBva);
        open.filter(move |(_, asked)| asked.iter().any(|own| own.id == *person)).map(|(route, _)| route)
    }

    /// An approver must have signed in as strongly as for a request.
    pub fn require_level(&self, person: &PersonId, level: Level) -> Result<(), Refusal> {
        level.require(self.routes_awaiting(person).map(|route| route.level).max().unwrap_or_default())
    }

    /// Whether they are an approver of it, be it now, later or already.
    pub fn has_approver(&self, person: &PersonId) -> bool {
        self.parties.bvas.iter().flatten().any(|own| own.id == *person)
            || self.parties.routes.iter().any(|route| route.names(person))
            || self.acts(EventKind::Agreed).skip(1).any(|own| own == person)
    }

    /// The owners, and everyone who has acted.
    pub fn audience(&self) -> Vec<PersonId> {
        let all = self.parties.owners.iter().chain(self.events.iter().flat_map(|event| &event.by));
        Vec::from_iter(all.map(|person| person.id.clone()).collect::<std::collections::BTreeSet<_>>())
    }

    pub fn retires_at(&self) -> Option<Timestamp> {
        self.cutover_at.map(|at| at + self.rules.rollback_window)
    }

    pub fn can_stop(&self) -> bool {
        self.state.is_negotiated() || matches!(self.state, State::Agreed | State::Rewritten)
    }

    pub fn take(
        &mut self,
        step: &Step,
        by: Named<PersonId>,
        note: String,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        let (state, kind) = match (step, self.state) {
            (Step::Stop, state) if self.can_stop() => (
                if state.is_negotiated() { State::Cancelled } else { State::RollingBack },
                EventKind::Stopped,
            ),
            (Step::Finish, State::Rewritten) => {
                // The workflow retires the old name when this window closes, which is now all but at once.
                self.rules.rollback_window = Span::seconds(1);
                self.cutover_at = self.cutover_at.min(Some(now));
                (State::Rewritten, EventKind::CutShort)
            }
            (Step::Agree { .. } | Step::Counter { .. }, state)
                if state.is_negotiated() && !self.awaits(&by.id) =>
            {
                return Err(Refusal::NotAllowed);
            }
            (Step::Counter { name, cutover_at }, State::Proposed) => {
                (self.new, self.cutover_at) = (name.clone(), Some(in_future(*cutover_at, now)?));
                (State::Countered, EventKind::Countered)
            }
            (Step::Agree { cutover_at }, state) if state.is_negotiated() => {
                self.cutover_at = Some(self.agreed_time(*cutover_at, now)?);
                let needs_bva = match state {
                    State::WithBva => self.open_routes(Some(&by.id)).next().is_some(),
                    _ => self.parties.bvas.is_some(),
                };
                (if needs_bva { State::WithBva } else { State::Agreed }, EventKind::Agreed)
            }
            _ => return Err(Refusal::StepNotPossible),
        };
        self.state = state;
        self.events.push(Event { kind, by: Some(by), note, at: now });
        Ok(())
    }

    fn agreed_time(&self, given: Option<Timestamp>, now: Timestamp) -> Result<Timestamp, Refusal> {
        // The lead's time is only a proposal.
        let Some(standing) = self.cutover_at.filter(|_| self.state != State::Proposed || given.is_none())
        else {
            return in_future(given.ok_or(Refusal::Missing { field: "cutover_at" })?, now);
        };
        let overlap = standing.seconds() - self.changed_at().seconds();
        // Where deciding took most of the overlap, the application still gets the time that it asked for.
        Ok(if standing > now + Span::seconds(overlap / 2) { standing } else { now + Span::seconds(overlap) })
    }

    /// A step of the workflow's.
    pub fn advance(&mut self, state: State, kind: EventKind, now: Timestamp) {
        self.state = state;
        self.events.push(Event { kind, by: None, note: String::new(), at: now });
    }

    pub fn progress(&self) -> Progress {
        match (self.state, self.cutover_at, self.retires_at()) {
            (state, ..) if state.is_negotiated() => Progress::Waiting(OpenStage {
                escalates_at: None,
                notes: Vec::new(),
                number: self.events.len(),
                awaited: self.awaited().iter().map(|person| person.id.clone()).collect(),
                started_at: self.changed_at(),
                remind_after: self.rules.remind_after,
                expires_at: self.changed_at() + self.rules.expire_after,
            }),
            (State::Agreed, Some(at), _) => Progress::CutOver { at, tell: self.audience() },
            (State::Rewritten, _, Some(at)) => Progress::Retire { at },
            (State::RollingBack, ..) => Progress::Restore,
            _ => Progress::Over,
        }
    }

    /// Its effect on what is read and written, if it has one.
    pub fn renaming(&self) -> Option<Renaming> {
        let stage = match self.state {
            State::Agreed | State::Rewritten => Stage::Running { cutover_at: self.cutover_at? },
            State::RollingBack => Stage::RollingBack,
            State::Done => Stage::Done,
            _ => return None,
        };
        Some(Renaming { id: self.id.clone(), old: self.old.clone(), new: self.new.clone(), stage })
    }
}

/// A form shows minutes, so the current one still counts.
pub fn in_future(at: Timestamp, now: Timestamp) -> Result<Timestamp, Refusal> {
    if at + Span::minutes(2) < now { Err(Refusal::CutoverHasPassed { at }) } else { Ok(at.max(now)) }
}
