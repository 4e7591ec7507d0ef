//! Gives a new demo flagged values, an open case, a request in its second stage, an access review, a role on demand
//! and a mover to look at.

use placet_domain::access::ail::Write;
use placet_domain::access::campaign;
use placet_domain::access::request::Terms;
use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::Submission;
use placet_domain::catalog::Catalog;
use placet_domain::role_names::change_request::Proposal;
use placet_domain::role_names::review::Rules;
use placet_domain::{Actor, Span, role};
use placet_store::{ChangeFilter, Mode, Store};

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
    request_in_second_stage(store, &lead)?;
    let bva = Actor::Person(store.person(&"fed-bva".parse()?)?);
    store.start_campaign(
        &bva,
        &"statistika".parse()?,
        store.now() + Span::days(14),
        campaign::Verdict::Keep,
    )?;
    let on_demand = submission("statistika", "Power User", "I publish the monthly reports.")?;
    store.grant_directly(&bva, &on_demand, Default::default())?;
    mover(store)
}

/// Someone joins the sample manager's team, for half a year.
fn mover(store: &Store) -> anyhow::Result<()> {
    let mut person = store.person(&super::organisation::MOVER.parse()?)?;
    person.attributes.insert("department".to_owned(), "Finance".to_owned());
    person.manager = Some(super::organisation::MANAGER.parse()?);
    person.end_date = Some(store.now() + Span::days(180));
    let catalog = Catalog { users: vec![person.into()], ..Catalog::default() };
    Ok(store.apply(&Actor::Operator, &catalog, &Default::default(), Mode::Apply).map(drop)?)
}

fn submission(application: &str, role: &str, justification: &str) -> anyhow::Result<Submission> {
    Ok(Submission {
        person: "fed-mara".parse()?,
        application: application.parse()?,
        client: None,
        terms: Terms { roles: role::parse_csv(role)?, valid_until: None },
        starts_at: None,
        theme: None,
        answers: Default::default(),
        knows_auto_roles_are_held: false,
        justification: justification.to_owned(),
    })
}

fn request_in_second_stage(store: &Store, manager: &Actor) -> anyhow::Result<()> {
    let submission = Submission {
        answers: [("cost-centre".to_owned(), "Research".to_owned())].into(),
        ..submission("payments", "Payer", "I pay the invoices of the field survey.")?
    };
    let request = store.submit(&Actor::Person(store.person(&submission.person)?), &submission, None)?.id;
    let comment = "Mara takes this over from Luc.".to_owned();
    let ballot = Ballot {
        verdict: Verdict::Approve,
        roles: None,
        end: EndChoice::Unchanged,
        level: Default::default(),
        comment,
    };
    Ok(store.decide(manager, &request, &ballot)?)
}
