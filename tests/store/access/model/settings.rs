//! The application's entry in the catalog, as far as the steps vary it.

use super::*;

/// Always `approval_only`, and some policies have a stage for it.
pub const GUARDED: &str = "Power User";
/// Now `approval_only`, now automatic, now neither.
pub const SHIFTING: &str = "Editor";
pub const ON_FOR_DAYS: i64 = 2;
pub const BARRED_TEAM: u8 = 1;
pub const APART: [&str; 2] = ["Payer", "Viewer"];
/// Chief is not on the master list, so it can be renamed.
pub const OFFERED: [&str; 7] = [GUARDED, SHIFTING, "Payer", "Viewer", "User", "Chief", "ALLOW"];

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub approvers: &'static [&'static str],
    pub manager: bool,
    pub quorum: usize,
    pub guarded_only: bool,
}

const fn of(approvers: &'static [&'static str]) -> Stage {
    Stage { approvers, manager: false, quorum: 1, guarded_only: false }
}

const POLICIES: [&[Stage]; 8] = [
    &[of(&["cat", "own"])],
    &[of(&["dan", "own"])],
    &[Stage { quorum: 2, ..of(&["cat", "dan", "ann"]) }],
    &[of(&["cat", "dan"]), Stage { guarded_only: true, ..of(&["eve", "cat"]) }],
    &[of(&["eve", "own"]), Stage { guarded_only: true, ..of(&["dan"]) }],
    &[of(&["cat"]), of(&["eve"])],
    &[of(&["eve"]), of(&["cat"])],
    &[Stage { manager: true, ..of(&["own"]) }],
];

#[derive(Clone, Debug)]
pub struct Settings {
    pub policies: BTreeMap<&'static str, &'static [Stage]>,
    pub longest_days: Option<i64>,
    pub shifting_is_guarded: bool,
    pub shifting_is_automatic: bool,
    pub keeps_apart: bool,
    pub writes_roles: bool,
    pub retired: bool,
    /// The client in which one team is not eligible.
    pub bars_team_in: Option<&'static str>,
    /// The client in which the guarded role is on demand.
    pub on_demand_in: Option<&'static str>,
}

impl Settings {
    pub fn first(dice: &mut fastrand::Rng) -> Self {
        Self {
            policies: CLIENTS.map(|client| (client, POLICIES[dice.usize(..POLICIES.len())])).into(),
            longest_days: None,
            shifting_is_guarded: false,
            shifting_is_automatic: dice.bool(),
            keeps_apart: dice.bool(),
            writes_roles: true,
            retired: false,
            bars_team_in: None,
            on_demand_in: Some(CLIENTS[usize::from(dice.bool())]),
        }
    }

    pub fn varied(&self, dice: &mut fastrand::Rng) -> Self {
        let mut next = self.clone();
        match dice.u8(..15) {
            0..3 => {
                _ = next.policies.insert(CLIENTS[dice.usize(..2)], POLICIES[dice.usize(..POLICIES.len())])
            }
            3 => _ = next.policies.remove("BFS"),
            4 => next.longest_days = dice.bool().then_some(4),
            5 | 6 => {
                next.shifting_is_guarded ^= true;
                next.shifting_is_automatic = !next.shifting_is_guarded && dice.bool();
            }
            7 | 8 => next.keeps_apart ^= true,
            9 => next.writes_roles = false,
            10 | 11 => next.bars_team_in = self.bars_team_in.xor(Some(CLIENTS[dice.usize(..2)])),
            12 => next.on_demand_in = self.on_demand_in.xor(Some(CLIENTS[dice.usize(..2)])),
            // Two approvers swap their stages.
            _ => {
                _ = next
                    .policies
                    .insert("BIT", POLICIES[if self.policies["BIT"][0].approvers == ["cat"] { 6 } else { 5 }])
            }
        }
        // What closes a door does not last, or too little would pass it.
        next.writes_roles |= !self.writes_roles;
        if !self.policies.contains_key("BFS") {
            next.policies.insert("BFS", POLICIES[dice.usize(..POLICIES.len())]);
        }
        next
    }

    /// The guarded role that an application could take this name for.
    pub fn guard_on(&self, name: &str) -> Option<&'static str> {
        let mut guarded = [GUARDED].into_iter().chain(self.shifting_is_guarded.then_some(SHIFTING));
        guarded.find(|own| own.eq_ignore_ascii_case(name))
    }
}

impl World<'_> {
    pub(super) fn person_entry(&self, name: &str, active: bool) -> String {
        let (id, manager) = (self.id(name), self.id("bob"));
        let manager = if name == "ann" { format!("manager = '{manager}'") } else { String::new() };
        format!(
            "[[users]]\nusername = '{id}'\nfederation_id = '{id}'\nemail = '{id}@example.org'\nname = '{name}'\n\
             active = {active}\n{manager}\n"
        )
    }

    pub(super) fn application_entry(&self, settings: &Settings) -> String {
        let ids = |names: &[&str]| json!(Vec::from_iter(names.iter().map(|name| self.id(name))));
        let stage = |own: &Stage| {
            json!({ "approvers": ids(own.approvers), "manager": own.manager, "quorum": own.quorum,
                "for_roles": Vec::from_iter(own.guarded_only.then_some(GUARDED)) })
        };
        let policy = |(client, stages): (&&str, &&[Stage])| {
            let mut policy = json!({ "client": client, "stages": Vec::from_iter(stages.iter().map(stage)),
                "auto_roles": if settings.shifting_is_automatic { ["ALLOW", SHIFTING].to_vec() } else { vec!["ALLOW"] } });
            if settings.bars_team_in == Some(client) {
                policy["eligible"] = json!(format!("attributes.team{} ne {BARRED_TEAM}", self.seed));
            }
            if settings.on_demand_in == Some(client) {
                policy["on_demand"] = json!([{ "role": GUARDED, "for": format!("{ON_FOR_DAYS}d") }]);
            }
            if let Some(days) = settings.longest_days {
                policy["max_duration"] = json!(format!("{days}d"));
            }
            policy
        };
        let entry = if settings.retired {
            json!({ "id": self.application, "name": self.application, "retired": true })
        } else {
            json!({
                "id": self.application, "name": self.application, "owners": ids(&["own"]), "roles": OFFERED,
                "approval_only": Vec::from_iter(OFFERED.iter().filter_map(|role| settings.guard_on(role))),
                "conflicts": Vec::from_iter(settings.keeps_apart.then_some(APART)),
                "writes_roles": settings.writes_roles,
                "policies": Vec::from_iter(settings.policies.iter().map(policy)),
            })
        };
        toml::to_string(&json!({ "applications": [entry] })).unwrap()
    }
}
