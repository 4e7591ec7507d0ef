//! The board's cases.

mod effect;

use diesel::prelude::*;
use placet_domain::access::request::decision::Verdict;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::PlatformRole;
use placet_domain::permission::Action;
use placet_domain::role_names::change_request::{
    ChangeRequest, Contribution, MOST_OPEN, Proposal, Proposer, State,
};
use placet_domain::role_names::review::Rules;
use placet_domain::{Actor, ChangeId, Named, PersonId, Refusal, Timestamp, text};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{applications, change_requests as cases, contributions, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = cases, treat_none_as_default_value = false)]
struct Row {
    id: String,
    proposal: String,
    subject: String,
    use_case: String,
    person_id: Option<String>,
    application_id: Option<String>,
    rules: String,
    state: String,
    created_at: i64,
    settled_at: Option<i64>,
}

#[derive(Clone, Debug, Default)]
pub struct ChangeFilter {
    pub id: Option<ChangeId>,
    /// Whether the case is open, or settled.
    pub open: Option<bool>,
    pub before: Option<ChangeId>,
}

fn open_states() -> [&'static str; 2] {
    [State::Open, State::Carried].map(<&str>::from)
}

impl Tx<'_> {
    /// Newest first. Who does not oversee the list sees only their own.
    fn change_requests(
        &mut self,
        actor: &Actor,
        filter: &ChangeFilter,
        most: i64,
    ) -> Result<Vec<ChangeRequest>> {
        let named = cases::table.left_join(people::table).left_join(applications::table);
        let mut query = named
            .select((Row::as_select(), people::name.nullable(), applications::name.nullable()))
            .order(cases::id.desc())
            .limit(most)
            .into_boxed();
        match actor {
            _ if actor.may(Action::Oversee) => {}
            Actor::Person(person) => query = query.filter(cases::person_id.eq(person.id.as_str())),
            _ => query = query.filter(cases::application_id.eq(actor.technical()?.as_str())),
        }
        if let Some(id) = &filter.id {
            query = query.filter(cases::id.eq(id.as_str()));
        }
        if let Some(cursor) = &filter.before {
            query = query.filter(cases::id.lt(cursor.as_str()));
        }
        if let Some(open) = filter.open {
            query = query.filter(cases::state.eq_any(open_states()).eq(open));
        }
        let rows: Vec<(Row, Option<String>, Option<String>)> = query.load(self.conn)?;
        let board = self.holders_of(PlatformRole::Board)?;
        let all = self.contributions(rows.iter().map(|(row, ..)| row.id.clone()).collect())?;

        let case = |(row, person, application): (Row, Option<String>, Option<String>)| {
            let name = person.or(application).unwrap_or_default();
            Ok(ChangeRequest {
                contributions: all
                    .iter()
                    .filter(|(id, _)| *id == row.id)
                    .map(|(_, own)| own.clone())
                    .collect(),
                voters: board
                    .iter()
                    .filter(|member| Some(member.id.as_str()) != row.person_id.as_deref())
                    .cloned()
                    .collect(),
                proposer: match &row.person_id {
                    Some(id) => Proposer::Person(Named { id: id.parse()?, name }),
                    None => Proposer::Application(Named {
                        id: row.application_id.unwrap_or_default().parse()?,
                        name,
                    }),
                },
                id: row.id.parse()?,
                proposal: serde_json::from_str(&row.proposal)?,
                use_case: row.use_case,
                rules: serde_json::from_str(&row.rules)?,
                state: row.state.parse()?,
                created_at: row.created_at.into(),
                settled_at: row.settled_at.map(Timestamp::from),
            })
        };
        rows.into_iter().map(case).collect()
    }

    fn contributions(&mut self, ids: Vec<String>) -> Result<Vec<(String, Contribution)>> {
        type Row = (String, (String, String), Option<String>, String, i64);
        let columns = (
            contributions::change_request_id,
            (people::id, people::name),
            contributions::verdict,
            contributions::comment,
            contributions::made_at,
        );
        let own = contributions::table
            .inner_join(people::table)
            .filter(contributions::change_request_id.eq_any(ids));
        let contribution = |(case, (id, name), verdict, comment, at): Row| {
            let verdict = verdict.map(|verdict| verdict.parse()).transpose()?;
            Ok((case, Contribution { by: Named { id: id.parse()?, name }, verdict, comment, at: at.into() }))
        };
        own.order(contributions::position)
            .select(columns)
            .load::<Row>(self.conn)?
            .into_iter()
            .map(contribution)
            .collect()
    }

    fn change_request(&mut self, actor: &Actor, id: &ChangeId) -> Result<ChangeRequest> {
        let filter = ChangeFilter { id: Some(id.clone()), ..ChangeFilter::default() };
        Ok(self.change_requests(actor, &filter, 1)?.pop().ok_or(Refusal::UnknownRequest)?)
    }
}

impl Store {
    pub fn change_request(&self, actor: &Actor, id: &ChangeId) -> Result<ChangeRequest> {
        self.snapshot(|tx| tx.change_request(actor, id))
    }

    /// With the cursor for the next page if there is one.
    pub fn change_requests(
        &self,
        actor: &Actor,
        filter: &ChangeFilter,
        most: usize,
    ) -> Result<(Vec<ChangeRequest>, Option<ChangeId>)> {
        let page = self.snapshot(|tx| tx.change_requests(actor, filter, i64::try_from(most)? + 1))?;
        Ok(crate::db::query::paged(page, most, |last| last.id.clone()))
    }

    pub fn propose(
        &self,
        actor: &Actor,
        proposal: &Proposal,
        use_case: &str,
        rules: Rules,
    ) -> Result<ChangeId> {
        actor.require(Action::Propose(proposal))?;
        let use_case = text::required_paragraph("use_case", use_case)?;
        self.write(|tx| {
            tx.lock_installation()?;
            tx.check_proposal(proposal)?;
            let (person_id, application_id) =
                (actor.person().map(PersonId::to_string), actor.technical().ok().map(ToString::to_string));
            let open = cases::table.filter(cases::state.eq_any(open_states()));
            if open
                .clone()
                .filter(cases::subject.eq(proposal.subject()))
                .count()
                .get_result::<i64>(tx.conn)?
                > 0
            {
                return Err(Refusal::CaseOpen.into());
            }
            let own =
                open.filter(cases::person_id.eq(&person_id).or(cases::application_id.eq(&application_id)));
            if !actor.may(Action::Oversee) && own.count().get_result::<i64>(tx.conn)? >= MOST_OPEN {
                return Err(Refusal::TooManyValues { most: MOST_OPEN.try_into()? }.into());
            }
            let row = Row {
                id: new_id(),
                proposal: serde_json::to_string(proposal)?,
                subject: proposal.subject(),
                use_case: use_case.clone(),
                person_id: person_id.clone(),
                application_id: application_id.clone(),
                rules: serde_json::to_string(&rules)?,
                state: <&str>::from(State::Open).to_owned(),
                created_at: tx.now.millis(),
                settled_at: None,
            };
            diesel::insert_into(cases::table).values(&row).execute(tx.conn)?;
            tx.audit(actor, "change.proposed", &row.id, json!({ "subject": row.subject }))?;
            tx.wake(&ProcessKind::ChangeRequest.of(&row.id))?;
            Ok(row.id.parse()?)
        })
    }

    /// A vote, or with no verdict a remark, which anyone who sees the case may make.
    pub fn contribute(
        &self,
        actor: &Actor,
        id: &ChangeId,
        verdict: Option<Verdict>,
        comment: &str,
    ) -> Result<()> {
        self.change_case(actor, id, "change.discussed", |tx, case| {
            case.contribute(actor.in_person()?, verdict, comment, tx.now)?;
            // The case knows who is on the board, but not whether this sign-in may act for it.
            verdict.map_or(Ok(()), |_| actor.require(Action::Vote))?;
            let Some(last) = case.contributions.last() else { return Ok(()) };
            let row = (
                contributions::change_request_id.eq(id.as_str()),
                contributions::position.eq(i32::try_from(case.contributions.len())?),
                contributions::person_id.eq(last.by.id.as_str()),
                contributions::verdict.eq(verdict.map(<&str>::from)),
                contributions::comment.eq(&last.comment),
                contributions::made_at.eq(last.at.millis()),
            );
            Ok(diesel::insert_into(contributions::table).values(row).execute(tx.conn).map(drop)?)
        })
    }

    pub fn withdraw_change(&self, actor: &Actor, id: &ChangeId) -> Result<()> {
        self.change_case(actor, id, "change.withdrawn", |tx, case| {
            actor.require(Action::WithdrawProposal(case))?;
            Ok(case.settle(State::Withdrawn, tx.now)?)
        })
    }

    /// Does nothing if the case was settled first.
    pub fn expire_change(&self, actor: &Actor, id: &ChangeId) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.change_case(actor, id, "change.expired", |tx, case| {
            case.settle(State::Expired, tx.now).or(Ok(()))
        })
    }

    pub(crate) fn carry_out_with(
        &self,
        actor: &Actor,
        id: &ChangeId,
        add: effect::AddApplication,
    ) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.change_case(actor, id, "change.carried-out", |tx, case| {
            if case.state == State::Carried {
                case.state = if tx.make_change(case, add)? { State::Approved } else { State::Void };
            }
            Ok(())
        })
    }

    /// The board's business is slow enough for one lock.
    fn change_case(
        &self,
        actor: &Actor,
        id: &ChangeId,
        action: &str,
        work: impl Fn(&mut Tx<'_>, &mut ChangeRequest) -> Result<()>,
    ) -> Result<()> {
        self.write(|tx| {
            tx.lock_installation()?;
            let before = tx.change_request(actor, id)?;
            let mut case = before.clone();
            work(tx, &mut case)?;
            if case == before {
                return Ok(());
            }
            let fields = (
                cases::state.eq(<&str>::from(case.state)),
                cases::settled_at.eq(case.settled_at.map(Timestamp::millis)),
            );
            diesel::update(cases::table.find(id.as_str())).set(fields).execute(tx.conn)?;
            let verdict = case.contributions.get(before.contributions.len()).and_then(|new| new.verdict);
            tx.audit(
                actor,
                if verdict.is_some() { "change.voted" } else { action },
                id,
                json!({ "state": case.state, "verdict": verdict }),
            )?;
            if case.state != before.state && *actor != Actor::System {
                tx.wake(&ProcessKind::ChangeRequest.of(id))
            } else {
                Ok(())
            }
        })
    }
}
