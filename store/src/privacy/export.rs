//! All that is stored about one person, as one document. Secrets and their hashes are left out.

use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::{Actor, PersonId, Timestamp};
use serde_json::{Value, json};

use crate::db::schema::*;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// The rows of `$query` as objects. Each has the time `$at` and the named texts.
macro_rules! entries {
    ($tx:expr, $query:expr, $at:expr, $($name:literal: $column:expr),+) => {{
        let rows = $query.order($at).select(($at, ($($column.nullable(),)+))).load::<(i64, ($(entries!(@text $name),)+))>($tx.conn)?;
        let entry = |(at, texts)| -> Value {
            let texts = json!(texts);
            let named = [$($name),+].into_iter().enumerate().map(|(index, name)| (name, texts[index].clone()));
            named.chain([("at", json!(Timestamp::from(at)))]).collect()
        };
        rows.into_iter().map(entry).collect::<Value>()
    }};
    (@text $name:literal) => { Option<String> };
}

impl Tx<'_> {
    fn own_requests(&mut self, person: &PersonId) -> Result<Vec<Value>> {
        let own = access_requests::table
            .filter(access_requests::person_id.eq(person.as_str()))
            .order(access_requests::id);
        let ids: Vec<String> = own.select(access_requests::id).load(self.conn)?;
        let entry = |id: &String| {
            let case = self.case(&id.parse()?)?;
            let mut entry = json!(case.request);
            if let Some(fields) = entry.as_object_mut() {
                fields.remove("policy");
            }
            entry["timeline"] = json!(case.timeline());
            Ok(entry)
        };
        ids.iter().map(entry).collect()
    }
}

impl Store {
    pub fn export_person(&self, actor: &Actor, person: &PersonId) -> Result<Value> {
        actor.require(Action::ActFor(person))?;
        let id = person.as_str();
        let document = self.snapshot(|tx| {
            let groups = Vec::from_iter(tx.groups_of(person)?.into_iter().map(|own| own.name));
            let entry: Option<String> = people::table.find(id).select(people::directory_entry).first(tx.conn).optional()?.flatten();
            Ok(json!({
                "exported_at": tx.now,
                "person": tx.known_person(person)?,
                "ways_to_sign_in": tx.credentials(person)?,
                "groups": groups,
                "wants_digest": tx.wants_digest(person)?,
                "changed_department_at": people::table.find(id).select(people::moved_at).first::<Option<i64>>(tx.conn)?.map(Timestamp::from),
                "directory_entry": entry.as_deref().map(serde_json::from_str::<Value>).transpose()?,
                "directory_account": tx.person_links(&[id])?.remove(person),
                "absence": tx.absence(person)?,
                "grants": tx.records(person)?,
                "requests": tx.own_requests(person)?,
                "clients": entries!(tx, identity_references::table.filter(identity_references::person_id.eq(id)), identity_references::created_at,
                    "client": identity_references::client_id),
                "bundles_requested": entries!(tx, bundle_parts::table.inner_join(bundle_requests::table).inner_join(access_requests::table.on(access_requests::id.eq(bundle_parts::request_id))).filter(access_requests::person_id.eq(id)), access_requests::created_at,
                    "bundle": bundle_requests::name, "request": access_requests::id, "left_out": bundle_requests::left_out),
                "activations": entries!(tx, activations::table.filter(activations::person_id.eq(id)), activations::started_at,
                    "application": activations::application_id, "role": activations::role, "reason": activations::reason),
                "roles_that_rules_could_not_give": entries!(tx, rule_skips::table.filter(rule_skips::person_id.eq(id)), rule_skips::skipped_at,
                    "rule": rule_skips::rule_id, "application": rule_skips::application_id, "role": rule_skips::role, "cause": rule_skips::refusal),
                "applications_used": entries!(tx, used_applications::table.filter(used_applications::person_id.eq(id)), used_applications::last_at,
                    "application": used_applications::application_id),
                "sign_ins": entries!(tx, sessions::table.filter(sessions::person_id.eq(id)), sessions::authenticated_at,
                    "device": sessions::device, "methods": sessions::methods, "kept_by": sessions::offline_application_id),
                "decisions": entries!(tx, decisions::table.filter(decisions::person_id.eq(id)), decisions::decided_at,
                    "request": decisions::request_id, "verdict": decisions::verdict, "comment": decisions::comment),
                "notes": entries!(tx, request_notes::table.filter(request_notes::person_id.eq(id)), request_notes::made_at,
                    "request": request_notes::request_id, "kind": request_notes::kind, "text": request_notes::text),
                "reviews_of_grants": entries!(tx, campaign_items::table.inner_join(grants::table.on(grants::id.eq(campaign_items::grant_id))).inner_join(campaigns::table).filter(grants::person_id.eq(id)), campaigns::started_at,
                    "grant": grants::id, "outcome": campaign_items::outcome, "comment": campaign_items::comment),
                "moves": entries!(tx, moves::table.inner_join(campaigns::table.on(campaigns::id.eq(moves::id))).filter(moves::person_id.eq(id)), campaigns::started_at,
                    "review": moves::id, "changes": moves::changes),
                "proposals": entries!(tx, change_requests::table.filter(change_requests::person_id.eq(id)), change_requests::created_at,
                    "case": change_requests::id, "use_case": change_requests::use_case),
                "votes": entries!(tx, contributions::table.filter(contributions::person_id.eq(id)), contributions::made_at,
                    "case": contributions::change_request_id, "verdict": contributions::verdict, "comment": contributions::comment),
                "rename_steps": entries!(tx, rename_events::table.filter(rename_events::person_id.eq(id)), rename_events::happened_at,
                    "rename": rename_events::rename_id, "step": rename_events::kind, "note": rename_events::note),
                "mails": entries!(tx, mail_deliveries::table.filter(mail_deliveries::person_id.eq(id)), mail_deliveries::last_attempt_at,
                    "mail": mail_deliveries::key, "address": mail_deliveries::address, "state": mail_deliveries::state),
                "audit_log": entries!(tx, audit_log::table.filter(audit_log::subject.eq(id)), audit_log::at,
                    "actor": audit_log::actor, "action": audit_log::action, "detail": audit_log::detail),
            }))
        })?;
        self.write(|tx| tx.audit(actor, "person.exported", person, json!({})))?;
        Ok(document)
    }
}
