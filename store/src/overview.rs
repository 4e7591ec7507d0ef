//! The figures on the administrators' first page.

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::access::grant::Source;
use placet_domain::access::request::State;
use placet_domain::journal::mail::DeliveryState;
use placet_domain::overview::{self, Band, Overview, bands};
use placet_domain::permission::Action;

use crate::db::schema::{access_requests as requests, grants, mail_deliveries, webhook_deliveries};
use crate::{Result, Store};

impl Store {
    pub fn overview(&self, actor: &Actor) -> Result<Overview> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let now = tx.now;
            let pending = requests::table.filter(requests::state.eq(<&str>::from(State::Pending)));
            let ages = Vec::from_iter(
                pending
                    .select(requests::created_at)
                    .load::<i64>(tx.conn)?
                    .into_iter()
                    .map(|at| now.millis() - at),
            );
            let mut times: Vec<i64> = requests::table
                .filter(
                    requests::state
                        .eq_any([State::Approved, State::Granted, State::Denied].map(<&str>::from)),
                )
                .filter(requests::created_at.gt((now - overview::DECISIONS_OF).millis()))
                .filter(requests::source.eq(<&str>::from(Source::Approval)))
                .select(requests::settled_at.assume_not_null() - requests::created_at)
                .load(tx.conn)?;
            let mut ending = Vec::new();
            for Band { from, to, .. } in bands(&overview::ENDING_STEPS, &[]) {
                let Some(last) = to else { break };
                let within = grants::valid_until
                    .between(from.map_or(now, |from| now + from).millis(), (now + last).millis() - 1);
                ending.push(Band {
                    from,
                    to,
                    count: grants::table
                        .filter(within)
                        .filter(grants::revoked_at.is_null())
                        .count()
                        .get_result(tx.conn)?,
                });
            }
            let unsent = DeliveryState::UNSENT.map(<&str>::from);
            let troubled = webhook_deliveries::table
                .filter(webhook_deliveries::state.eq_any(unsent))
                .filter(webhook_deliveries::attempts.gt(0));
            Ok(Overview {
                waiting: bands(&overview::WAITING_STEPS, &ages),
                decided: bands(&overview::DECISION_STEPS, &times),
                median: overview::median(&mut times),
                ending,
                failed_mails: mail_deliveries::table
                    .filter(mail_deliveries::state.eq_any(unsent))
                    .count()
                    .get_result(tx.conn)?,
                failed_deliveries: troubled.count().get_result(tx.conn)?,
            })
        })
    }
}
