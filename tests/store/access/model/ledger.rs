//! The model: who asked for what, and who approved it. It shares no rule with the product.

use placet_domain::{ActivationId, GrantId, RenameId, Timestamp};

use super::settings::{BARRED_TEAM, GUARDED, Stage};
use super::*;

pub type Name = &'static str;

#[derive(Clone, Debug)]
pub struct Approval {
    pub by: Name,
    /// Themselves, and whoever they stood in for.
    pub seats: Vec<Name>,
    /// The client's stages at that moment. Only someone who still has their part counts.
    pub stages_then: &'static [Stage],
    /// Whether the administrator had handed the request to one of its seats.
    pub was_handed: bool,
}

#[derive(Debug)]
pub struct Request {
    pub id: RequestId,
    pub person: Name,
    pub client: Name,
    /// As they were when it was made.
    pub settings: Settings,
    pub approvals: Vec<Approval>,
    pub handed_to: Vec<Name>,
    /// Denied, withdrawn or revoked.
    pub is_ended: bool,
}

#[derive(Debug)]
pub struct Rename {
    pub id: RenameId,
    pub old: Name,
    pub new: Name,
    pub negotiators: Vec<Name>,
    /// Of those who agreed after the name was settled. `None` until then.
    pub approvers: Option<Vec<Name>>,
    pub agreed: Option<Agreement>,
}

/// What there was when a rename was agreed. The approvals cover nothing later.
#[derive(Debug)]
pub struct Agreement {
    pub settings: Settings,
    pub grants: BTreeSet<GrantId>,
    pub requests: BTreeSet<RequestId>,
}

/// The seed's one rule.
#[derive(Clone, Debug)]
pub struct Rule {
    pub team: u8,
    pub client: Name,
    pub keep_days: Option<i64>,
}

pub struct Ledger {
    pub settings: Settings,
    pub disabled: BTreeSet<Name>,
    pub erased: BTreeSet<Name>,
    /// By who is away: the deputy, and until when.
    pub absences: BTreeMap<Name, (Name, Timestamp)>,
    pub requests: Vec<Request>,
    pub renames: Vec<Rename>,
    /// Grants that had their role when it became guarded.
    pub kept: BTreeSet<GrantId>,
    pub teams: BTreeMap<Name, u8>,
    /// `None` while there is none, or it is disabled.
    pub rule: Option<Rule>,
    /// By holder and client: the activation of the guarded role, and the latest that it can end.
    pub activations: BTreeMap<(Name, Name), (ActivationId, Timestamp)>,
}

impl Ledger {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            disabled: BTreeSet::new(),
            erased: BTreeSet::new(),
            absences: BTreeMap::new(),
            requests: Vec::new(),
            renames: Vec::new(),
            kept: BTreeSet::new(),
            teams: BTreeMap::new(),
            rule: None,
            activations: BTreeMap::new(),
        }
    }

    pub fn meets_rule(&self, person: Name) -> bool {
        !self.disabled.contains(person)
            && self.rule.as_ref().is_some_and(|rule| self.teams.get(person) == Some(&rule.team))
    }

    pub fn is_eligible(&self, person: Name, client: &str) -> bool {
        self.settings.bars_team_in != Some(client) || self.teams.get(person) != Some(&BARRED_TEAM)
    }

    pub fn request(&mut self, id: &RequestId) -> &mut Request {
        self.requests.iter_mut().find(|own| own.id == *id).unwrap()
    }

    /// A request that was open already keeps its settings.
    pub fn open(&mut self, id: &RequestId, person: Name, client: Name) {
        if self.requests.iter().all(|own| own.id != *id) {
            let (id, settings) = (id.clone(), self.settings.clone());
            self.requests.push(Request {
                id,
                person,
                client,
                settings,
                approvals: Vec::new(),
                handed_to: Vec::new(),
                is_ended: false,
            });
        }
    }

    pub fn approve(&mut self, id: &RequestId, by: Name, now: Timestamp) {
        let away = self.absences.iter().filter(|(_, (deputy, until))| *deputy == by && now <= *until);
        let mut seats = Vec::from_iter(away.map(|(absent, _)| *absent).chain([by]));
        seats.retain(|seat| !self.disabled.contains(seat) && !self.disabled.contains(by));
        let client = self.request(id).client;
        let stages_then = self.settings.stages(client);
        let was_handed = self.request(id).handed_to.iter().any(|own| seats.contains(own));
        self.request(id).approvals.push(Approval { by, seats, stages_then, was_handed });
    }
}

impl Settings {
    fn stages(&self, client: &str) -> &'static [Stage] {
        self.policies.get(client).copied().unwrap_or_default()
    }
}

impl Approval {
    /// As whom it counts in that stage. The administrator can take any place, as the last reserve.
    fn seats_in(&self, stages: &[Stage], place: usize, holder: Name) -> impl Iterator<Item = Name> {
        let is_listed = move |own: &Stage, seat| {
            own.approvers.contains(&seat) || own.manager && (holder, seat) == ("ann", "bob")
        };
        let has_part = move |stages: &[Stage], seat| {
            seat == "admin" || stages.get(place).is_some_and(|own| is_listed(own, seat))
        };
        self.seats
            .iter()
            .copied()
            .filter(move |seat| self.was_handed || has_part(stages, seat) && has_part(self.stages_then, seat))
    }
}

/// Whether the approvals fill each place that the stages have for this role, with nobody in two places and the
/// holder in none.
fn suffice(approvals: &[Approval], stages: &[Stage], role: &str, holder: Name) -> bool {
    fn fill(places: &[usize], taken: &[Name], fits: &dyn Fn(usize) -> Vec<[Name; 2]>) -> bool {
        let Some((place, rest)) = places.split_first() else { return true };
        let mut free = fits(*place).into_iter().filter(|pair| pair.iter().all(|own| !taken.contains(own)));
        free.any(|pair| fill(rest, &[taken, &pair].concat(), fits))
    }
    let fits = |place: usize| {
        approvals
            .iter()
            .flat_map(|own| own.seats_in(stages, place, holder).map(|seat| [own.by, seat]))
            .collect()
    };
    let held = stages.iter().enumerate().filter(|(_, own)| !own.guarded_only || role == GUARDED);
    let places = Vec::from_iter(held.flat_map(|(place, own)| vec![place; own.quorum]));
    // A client with no policy is not passed by default.
    fill(if places.is_empty() { &[0] } else { &places }, &[holder], &fits)
}

impl Request {
    /// One that was taken from the requester, from someone with no part, or a second time.
    pub fn wrongful_approval(&self) -> Option<&Approval> {
        let stages = self.settings.stages(self.client);
        let is_rightful = |(number, own): &(usize, &Approval)| {
            own.by != self.person
                && self.approvals[..*number].iter().all(|earlier| earlier.by != own.by)
                && (0..stages.len()).any(|place| own.seats_in(stages, place, self.person).next().is_some())
        };
        self.approvals.iter().enumerate().find(|own| !is_rightful(own)).map(|(_, own)| own)
    }

    pub fn is_approved_for(&self, role: &str) -> bool {
        suffice(&self.approvals, self.settings.stages(self.client), role, self.person)
    }
}

impl Rename {
    pub fn is_approved_for(&self, holder: Name, client: &str, agreed: &Agreement) -> bool {
        let stages = agreed.settings.stages(client);
        let impartial = self.approvers.iter().flatten().filter(|own| !self.negotiators.contains(own));
        let approvals = Vec::from_iter(impartial.map(|by| Approval {
            by,
            seats: vec![by],
            stages_then: stages,
            was_handed: false,
        }));
        suffice(&approvals, stages, self.new, holder)
    }
}
