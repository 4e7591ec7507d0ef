//! Gives a new demo some flagged values and an open case to look at.

use placet_domain::ail::Write;
use placet_domain::change_request::Proposal;
use placet_domain::sml::Rules;
use placet_domain::{Actor, role};
use placet_store::{ChangeFilter, Store};

const WRITTEN: [(&str, &str, &str); 4] = [
    ("statistika", "fed-mara", "End-user,Field Analyst"),
    ("statistika", "fed-luc", "End-user,Data Steward"),
    ("forms", "fed-mara", "Internal_user"),
    ("forms", "fed-luc", "Consumer"),
];

pub fn once(store: &Store) -> anyhow::Result<()> {
    if !store.change_requests(&Actor::Operator, &ChangeFilter::default(), 1)?.0.is_empty() {
        return Ok(());
    }
    for (application, person, values) in WRITTEN {
        store.write_ail(
            &Actor::Application(application.parse()?),
            &person.parse()?,
            None,
            &Write::Replace(role::parse_csv(values)?),
        )?;
    }
    let proposal = Proposal::NewValue {
        name: "Data Steward".parse()?,
        description: "Answers for the quality of one data set.".to_owned(),
    };
    let lead = Actor::Person(store.person(&"fed-lead".parse()?)?);
    store.propose(
        &lead,
        &proposal,
        "Statistika lets stewards correct published figures.",
        Rules::default(),
    )?;
    Ok(())
}
