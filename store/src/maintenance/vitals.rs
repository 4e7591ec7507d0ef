//! The figures that show whether the installation keeps up.

use std::time::Duration;

use diesel::dsl::min;
use diesel::prelude::*;
use placet_domain::Timestamp;
use placet_domain::access::request::State;
use placet_domain::intake::sync::run::Status;
use placet_domain::journal::mail::DeliveryState;

use crate::db::schema::{
    access_requests as requests, audit_log, mail_deliveries, outbox, webhook_deliveries,
};
use crate::{Result, Store};

/// How many wait, and for how long the first of them has.
#[derive(Clone, Copy, Debug)]
pub struct Queue {
    pub length: i64,
    pub lag: Duration,
}

#[derive(Debug)]
pub struct Vitals {
    pub outbox: Queue,
    pub open_requests: Queue,
    /// Approved, with the roles still to be written.
    pub ungranted: Queue,
    pub deferred_mails: Queue,
    pub deferred_webhooks: Queue,
    pub unchained_entries: Queue,
    pub last_entry_at: Option<Timestamp>,
    pub directories: Vec<Status>,
}

impl Store {
    pub fn vitals(&self) -> Result<Vitals> {
        self.snapshot(|tx| {
            macro_rules! queue {
                ($table:ident, $waits:expr, $since:ident) => {{
                    let first: Option<i64> =
                        $table::table.filter($waits).select(min($table::$since)).get_result(tx.conn)?;
                    let lag = first.map(|at| tx.now.since(at.into())).unwrap_or_default();
                    Queue { length: $table::table.filter($waits).count().get_result(tx.conn)?, lag }
                }};
            }
            let (is, retrying) = (
                |state: State| requests::state.eq(<&str>::from(state)),
                <&str>::from(DeliveryState::Retrying),
            );
            let last_entry = audit_log::table.order(audit_log::id.desc()).select(audit_log::at);
            Ok(Vitals {
                outbox: queue!(outbox, outbox::delivered_at.is_null(), created_at),
                open_requests: queue!(requests, is(State::Pending), created_at),
                ungranted: queue!(requests, is(State::Approved), settled_at),
                deferred_mails: queue!(
                    mail_deliveries,
                    mail_deliveries::state.eq(retrying),
                    first_attempt_at
                ),
                deferred_webhooks: queue!(
                    webhook_deliveries,
                    webhook_deliveries::state.eq(retrying),
                    created_at
                ),
                unchained_entries: queue!(audit_log, audit_log::position.is_null(), at),
                directories: tx.sync_statuses()?,
                last_entry_at: last_entry.first::<i64>(tx.conn).optional()?.map(Timestamp::from),
            })
        })
    }
}
