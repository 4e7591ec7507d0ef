//! Gathers the evidence for an application and a period.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::evidence::{Evidence, Held, Leaver, Review};
use placet_domain::access::request::decision::Verdict;
use placet_domain::journal::audit::Entry;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, Named, Refusal, Timestamp};

use crate::db::schema::{access_requests as requests, audit_log as log, decisions, grants, people};
use crate::db::transaction::Tx;
use crate::{AuditFilter, ItemFilter, Result, Store};

const PAGE: usize = 2000;
/// How the actions begin that change who has access, or the rules for it.
const CHANGES: [&str; 6] = ["request.", "grant", "ail.", "campaign.", "application.", "rename."];

type Period = (Timestamp, Timestamp);

impl Tx<'_> {
    fn approvers_by_request(&mut self, application: &ApplicationId) -> Result<BTreeMap<String, Vec<String>>> {
        let own =
            requests::table.filter(requests::application_id.eq(application.as_str())).select(requests::id);
        let rows: Vec<(String, String)> = decisions::table
            .inner_join(people::table)
            .filter(decisions::request_id.eq_any(own))
            .filter(decisions::verdict.eq(<&str>::from(Verdict::Approve)))
            .order(decisions::position)
            .select((decisions::request_id, people::name))
            .load(self.conn)?;
        let mut all = BTreeMap::<_, Vec<_>>::new();
        rows.into_iter().for_each(|(request, name)| all.entry(request).or_default().push(name));
        Ok(all)
    }

    fn held_during(&mut self, application: &ApplicationId, (from, until): Period) -> Result<Vec<Held>> {
        type Row =
            ((String, String), (String, String, String, Option<String>), (i64, Option<i64>, Option<i64>));
        let approvers = self.approvers_by_request(application)?;
        let rows: Vec<Row> = grants::table
            .inner_join(people::table)
            .filter(grants::application_id.eq(application.as_str()))
            .filter(super::grant::held_during!(from, until))
            .order((people::name, people::id, grants::id))
            .select((
                (people::id, people::name),
                (grants::client_id, grants::role, grants::source, grants::request_id),
                (grants::valid_from, grants::valid_until, grants::revoked_at),
            ))
            .load(self.conn)?;
        let clients = self.client_names()?;
        let held = |((id, name), (client, role, source, request), (from, until, revoked_at)): Row| {
            Ok(Held {
                person: Named { id: id.parse()?, name },
                client: Named {
                    id: client.parse()?,
                    name: clients.get(&client).cloned().unwrap_or_default(),
                },
                role,
                source: source.parse()?,
                approvers: request.as_ref().and_then(|id| approvers.get(id)).cloned().unwrap_or_default(),
                request: request.map(TryInto::try_into).transpose()?,
                from: from.into(),
                until: revoked_at.or(until).map(Timestamp::from),
                is_revoked: revoked_at.is_some(),
            })
        };
        rows.into_iter().map(held).collect()
    }

    fn leavers_among(&mut self, holdings: &[Held], (from, until): Period) -> Result<Vec<Leaver>> {
        let by_person = holdings.chunk_by(|one, next| one.person.id == next.person.id);
        let by_person = BTreeMap::from_iter(by_person.map(|own| (own[0].person.id.as_str(), own)));
        let mut leavers = Vec::new();
        for some in Vec::from_iter(by_person.keys().copied()).chunks(PAGE) {
            let left: Vec<(String, i64)> = log::table
                .filter(log::subject.eq_any(some).and(log::action.eq("person.access-ended")))
                .filter(log::at.between(from.millis(), until.millis()))
                .select((log::subject, log::at))
                .load(self.conn)?;
            leavers.extend(
                left.iter()
                    .filter_map(|(id, at)| Leaver::new((*at).into(), by_person.get(id.as_str())?.iter())),
            );
        }
        leavers.sort_by_key(|own| own.left_at);
        Ok(leavers)
    }
}

impl Store {
    pub fn evidence(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        period @ (from, until): Period,
    ) -> Result<Evidence> {
        actor.require(Action::Audit)?;
        if until < from {
            return Err(Refusal::EndBeforeStart.into());
        }
        let mut evidence = self.snapshot(|tx| {
            let (application, holdings) = (tx.known_application(id)?.named(), tx.held_during(id, period)?);
            let settled: Vec<String> = decisions::table
                .inner_join(requests::table)
                .filter(requests::application_id.eq(id.as_str()))
                .filter(decisions::decided_at.between(from.millis(), until.millis()))
                .select(requests::id)
                .load(tx.conn)?;
            let approved = holdings.iter().filter(|own| !own.approvers.is_empty());
            let mut decided = BTreeSet::from_iter(approved.filter_map(|own| own.request.clone()));
            for request in settled {
                decided.insert(request.parse()?);
            }
            Ok(Evidence {
                application,
                from,
                until,
                made_at: tx.now,
                leavers: tx.leavers_among(&holdings, period)?,
                holdings,
                decided: Vec::from_iter(decided),
                changes: Vec::new(),
                reviews: Vec::new(),
            })
        })?;
        evidence.changes = self.audit_sentences(actor, self.changes_during(actor, id, period)?)?;
        // An application may share its id with something else that entries name.
        evidence.changes.retain(|own| own.application_ids.iter().any(|concerned| concerned == id.as_str()));
        evidence.reviews = self.reviews_during(actor, id, period)?;
        Ok(evidence)
    }

    fn changes_during(&self, actor: &Actor, id: &ApplicationId, (from, until): Period) -> Result<Vec<Entry>> {
        let mut all = Vec::new();
        for action in CHANGES {
            let (about, action) = (Some(id.to_string()), Some(action.to_owned()));
            let mut filter =
                AuditFilter { about, action, from: Some(from), until: Some(until), before: None };
            loop {
                let page = self.audit_entries(actor, &filter, PAGE)?;
                filter.before = page.last().filter(|_| page.len() == PAGE).map(|last| last.id);
                all.extend(page);
                if filter.before.is_none() {
                    break;
                }
            }
        }
        all.sort_by_key(|entry| entry.id);
        all.iter_mut().for_each(|entry| entry.narrow_to(id));
        Ok(all)
    }

    fn reviews_during(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        (from, until): Period,
    ) -> Result<Vec<Review>> {
        let mut reviews = Vec::new();
        for campaign in self.read(|tx| tx.all_campaigns_of(id))? {
            if campaign.started_at > until || campaign.closed_at.is_some_and(|end| end < from) {
                continue;
            }
            let (mut items, mut next) = (Vec::new(), Some(0));
            while let Some(after) = next {
                let (page, more) =
                    self.campaign_items(actor, &campaign, &ItemFilter { after, ..Default::default() }, PAGE)?;
                items.extend(page);
                next = more;
            }
            reviews.push(Review { tally: self.campaign_tally(actor, &campaign)?, campaign, items });
        }
        Ok(reviews)
    }
}
