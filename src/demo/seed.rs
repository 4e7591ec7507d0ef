//! Gives a new demo flagged values, an open case, a request in its second stage and an access review to look at.

use placet_domain::access::ail::Write;
use placet_domain::access::campaign;
use placet_domain::access::request::Terms;
use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::Submission;
use placet_domain::role_names::change_request::Proposal;
use placet_domain::role_names::review::Rules;
use placet_domain::{Actor, Span, role};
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
    request_in_second_stage(store, &lead)?;
    let bva = Actor::Person(store.person(&"fed-bva".parse()?)?);
    store.start_campaign(
        &bva,
        &"statistika".parse()?,
        store.now() + Span::days(14),
        campaign::Verdict::Keep,
    )?;
    Ok(())
}

fn request_in_second_stage(store: &Store, manager: &Actor) -> anyhow::Result<()> {
    let submission = Submission {
        person: "fed-mara".parse()?,
        application: "payments".parse()?,
        client: None,
        terms: Terms { roles: role::parse_csv("Payer")?, valid_until: None },
        starts_at: None,
        theme: None,
        answers: [("cost-centre".to_owned(), "Research".to_owned())].into(),
        knows_auto_roles_are_held: false,
        justification: "I pay the invoices of the field survey.".to_owned(),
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
