//! Deletes what has served its purpose. Requests, grants and the audit log are kept for good.

use diesel::prelude::*;
use placet_domain::journal::mail::DeliveryState;
use placet_domain::permission::Action;
use placet_domain::sign_in::app_session::OUTLASTS_BY;
use placet_domain::{Actor, Span};

use crate::db::schema::*;
use crate::{Result, Store};

/// Small, so that no other writer waits long.
const BATCH: i64 = 500;

impl Store {
    /// Gives the number of rows, not counting those that went with another.
    pub fn prune(&self, actor: &Actor) -> Result<usize> {
        actor.require(Action::RunProcess)?;
        let ago = |span: Span| (self.now() - span).millis();
        let mut pruned = 0;
        macro_rules! prune {
            ($table:ident, $key:ident: $type:ty, $is_old:expr) => {
                loop {
                    let old = $table::table.filter($is_old).select($table::$key).limit(BATCH);
                    let keys: Vec<$type> = self.read(|tx| Ok(old.load(tx.conn)?))?;
                    if keys.is_empty() {
                        break;
                    }
                    let rows = $table::table.filter($table::$key.eq_any(&keys));
                    pruned += self.write(|tx| Ok(diesel::delete(rows.clone()).execute(tx.conn)?))?;
                }
            };
        }
        let lapsed = |span| sessions::expires_at.lt(ago(span));
        let of_lapsed = authorizations::session_id
            .eq_any(sessions::table.filter(lapsed(Span::days(1))).select(sessions::id));
        prune!(authorizations, id: String, of_lapsed);
        // Applications are told of an end for that long, and the last notice is tried for a day.
        prune!(sessions, id: String, lapsed(Span::seconds(OUTLASTS_BY.as_seconds() + Span::days(2).as_seconds())));
        prune!(outbox, id: i64, outbox::delivered_at.lt(ago(Span::days(1))));
        prune!(mailed_links, id: String, mailed_links::created_at.lt(ago(Span::days(8))));
        prune!(means_changes, id: String, means_changes::made_at.lt(ago(Span::days(8))));
        prune!(sign_in_attempts, id: String, sign_in_attempts::expires_at.lt(ago(Span::hours(1))));
        prune!(device_requests, code_hash: String, device_requests::expires_at.lt(ago(Span::hours(1))));
        prune!(spent_ids, id: String, spent_ids::expires_at.lt(ago(Span::hours(1))));
        prune!(uploads, id: String, uploads::created_at.lt(ago(crate::intake::KEPT_FOR)));
        prune!(sync_runs, id: String, sync_runs::created_at.lt(ago(Span::days(30))).and(sync_runs::outcome.is_not_null()));
        let is_settled = webhook_deliveries::state.ne(<&str>::from(DeliveryState::Retrying));
        prune!(webhook_deliveries, id: String, webhook_deliveries::created_at.lt(ago(Span::days(90))).and(is_settled));
        Ok(pruned + self.prune_imports(crate::intake::KEPT_FOR)?)
    }
}
