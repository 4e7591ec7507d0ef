//! Listing rules, and previewing and saving one.

use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::access::rule::{LARGE_LOSS, Rule, Status};
use placet_domain::people::leaver::{Allowance, Origin};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Mode;
use placet_templates::pages::rules::{Draft, RuleList, RulePage, RulePreview};
use serde_json::json;

use super::{Admin, rule_form};
use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

const ENTRY: &str = "/admin/rules/entry";
const MOST_SKIPS: i64 = 50;

pub async fn list(Admin(me): Admin) -> Result {
    me.show(&RuleList { rules: me.app.store.rules(&me.actor)? })
}

fn find(me: &SignedIn, id: &str) -> Result<Option<Status>> {
    Ok(me.app.store.rules(&me.actor)?.into_iter().find(|own| own.rule.id.as_str() == id))
}

/// `None` for the form of a new rule.
fn stored(me: &SignedIn, query: &Parameters) -> Result<Option<Status>> {
    query.get("id").map(|id| Ok(find(me, id)?.ok_or(Refusal::UnknownEntry)?)).transpose()
}

fn version(rule: Option<&Rule>) -> String {
    secret::hash(&json!(rule).to_string())
}

pub async fn show(Admin(me): Admin, Query(query): Query) -> Result {
    if let Some(id) = query.owned("suggested") {
        let rule = rule_form::read(&Draft { id, ..rule_form::typed(&query) })?;
        let page = page(&me, None, rule_form::of_rule(&rule))?;
        return me.show(&RulePage { preview: Some(preview(&me, &rule, false)?), ..page });
    }
    let status = stored(&me, &query)?;
    let draft = status.as_ref().map(|own| rule_form::of_rule(&own.rule)).unwrap_or_default();
    // Whoever is asked to confirm a loss should see it.
    let preview = match status.as_ref().filter(|own| own.is_held).map(|own| preview(&me, &own.rule, true)) {
        Some(Err(failure)) => failure.into_refusal().map(|_| None)?,
        shown => shown.transpose()?,
    };
    me.show(&RulePage { is_saved: query.get("saved").is_some(), preview, ..page(&me, status, draft)? })
}

fn page(me: &SignedIn, status: Option<Status>, draft: Draft) -> Result<RulePage> {
    let (store, rule) = (&me.app.store, status.as_ref().map(|own| &own.rule));
    let skips = rule.map(|own| store.skipped_by(&me.actor, &own.id, MOST_SKIPS)).transpose()?;
    let settings = store.choices()?;
    let (closed, when) = (settings.closed_clients(), rule_form::read(&draft).ok().map(|own| own.when));
    Ok(RulePage {
        action: Parameters::default().with_optional("id", rule.map(|own| own.id.as_str())).append_to(ENTRY),
        version: version(rule),
        cautions: when.iter().flat_map(|own| own.cautions(&closed)).collect(),
        menus: rule_form::menus(me, &settings, &draft)?,
        draft: rule_form::with_spare_rows(draft),
        skips: json!(skips),
        preview: None,
        is_saved: false,
        refusal: None,
        status,
    })
}

fn preview(me: &SignedIn, rule: &Rule, is_held: bool) -> Result<RulePreview> {
    let mut effect = me.app.store.preview_rule(&me.actor, rule)?;
    Ok(RulePreview {
        seen: version(Some(rule)),
        when: rule.when.to_string(),
        matching: std::mem::take(&mut effect.matching),
        losers: effect.losers,
        is_large: is_held || effect.losers > LARGE_LOSS,
        outcomes: effect.outcomes(),
    })
}

/// Only what has been previewed is saved. A form that was changed after its preview gets a new one.
pub async fn submit(Admin(me): Admin, Query(query): Query, Posted(form): Posted) -> Result {
    let (status, mut draft) = (stored(&me, &query)?, rule_form::typed(&form));
    draft.id = status.as_ref().map_or(draft.id, |own| own.rule.id.to_string());
    let step = || -> Result<_> {
        let (before, mut rule) = (status.as_ref().map(|own| &own.rule), rule_form::read(&draft)?);
        if form.text("version") != version(before) {
            return Err(Refusal::ChangedMeanwhile.into());
        }
        if before.is_none() && find(&me, rule.id.as_str())?.is_some() {
            return Err(Refusal::EntryExists { value: draft.id.clone() }.into());
        }
        // The menus write a condition in their own way, which is no change.
        if let Some(same) =
            before.filter(|own| rule_form::read(&rule_form::of_rule(own)).is_ok_and(|own| own == rule))
        {
            rule = same.clone();
        }
        if form.get("save") != Some(&version(Some(&rule))) {
            return preview(&me, &rule, status.as_ref().is_some_and(|own| own.is_held && own.rule == rule))
                .map(Some);
        }
        let allowance = Allowance {
            origin: Origin::Live,
            large_losses: form.get("sure").is_some(),
            ..Allowance::default()
        };
        me.app.apply_catalog(&me.actor, json!({ "rules": [rule] }), Mode::Apply, allowance).map(|_| None)
    };
    let (preview, refusal) = match step() {
        Ok(None) => {
            let saved = Parameters::default().with("id", &draft.id).with("saved", "1");
            return Ok(Redirect::to(&saved.append_to(ENTRY)).into_response());
        }
        Ok(preview) => (preview, None),
        Err(failure) => (None, Some(failure.into_refusal()?)),
    };
    let page =
        RulePage { preview, refusal, version: form.text("version").to_owned(), ..page(&me, status, draft)? };
    me.show_refused(page.refusal.as_ref(), &page)
}
