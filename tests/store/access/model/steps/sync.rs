//! A directory that takes someone over, says what it has to say of them, and lets go again.

use placet_domain::intake::sync::account::{Account, Entry};
use placet_domain::intake::sync::run::{Order, Report};
use placet_domain::people::link::Standing;
use placet_store::NextSync;

use super::*;

impl World<'_> {
    /// They move to a team, or leave.
    pub(super) fn sync(&mut self) -> Outcome {
        let (it, name, team) = (self.it, self.pick(&PEOPLE[..4]), self.dice.u8(..2));
        let standing =
            self.pick(&[Standing::Active, Standing::Active, Standing::Disabled, Standing::Expired]);
        if self.ledger.disabled.contains(name) {
            return Err(nothing());
        }
        self.tell(format!("{name} to {team}, {standing:?}"));
        let id = format!("d{}-{}", self.seed, self.story.len());
        let entry = format!(
            "[[directories]]\nid = '{id}'\nname = 'D'\npreset = 'openldap'\nurl = 'ldap://localhost'\npeople = 'dc=org'\nadopts = true\n"
        );
        it.apply(&entry, Mode::Apply)?;
        let (store, id) = (&it.store, id.parse().unwrap());
        store.request_sync(&Actor::Operator, &id, Order::default())?;
        let NextSync::Now(claim) = store.claim_sync(&Actor::System, &id)? else { panic!("it is not due") };
        let account = Account {
            id: name.to_owned(),
            email: format!("{}@example.org", self.id(name)).parse().ok(),
            attributes: [(format!("team{}", self.seed), team.to_string())].into(),
            standing,
            ..Account::default()
        };
        let mut reading = store.begin_reading(&id)?;
        reading.see(Entry { account, ..Entry::default() }, store.now()).unwrap();
        let mut plan = store.plan_sync(&claim.directory, &mut reading, Order::default(), Report::new(9))?;
        while store.carry_on_sync(&claim, &reading, &mut plan)? {}
        store.finish_sync(&claim, &claim.state, &plan.report, true)?;
        it.apply(&(entry + "disabled = true"), Mode::Apply)?;
        self.ledger.teams.insert(name, team);
        if standing == Standing::Active {
            return Ok(Done::default());
        }
        self.ledger.disabled.insert(name);
        Ok(Done::taking())
    }
}
