//! What can be done with an entry beside changing its fields.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::{ApplicationId, PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::console::{ApplicationExtras, FormPage, PolicyLink, Unlisted};
use serde_json::json;

use super::kinds::Kind;
use super::{Admin, entries};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, download};

/// Adds to an entry's page what its kind has.
pub fn offer(me: &SignedIn, kind: Kind, id: &str, page: FormPage) -> Result<FormPage> {
    let store = &me.app.store;
    Ok(match kind {
        Kind::People => {
            let mut page = FormPage {
                credentials: Some(
                    store.credentials(&me.actor, &id.parse()?)?.under(store.configured_guards()),
                ),
                ..page
            };
            if let Some((link, directory)) = store.owner_of_person(&id.parse()?)? {
                let lines = page
                    .sections
                    .iter_mut()
                    .flat_map(|own| &mut own.fields)
                    .filter(|own| own.control == "line");
                lines
                    .filter(|own| link.is_owner_of(own.key))
                    .for_each(|own| (own.control, own.picks) = ("fixed", None));
                page.owner = Some(directory);
            }
            page
        }
        Kind::Groups => {
            let owner = store.owner_of_group(&id.parse()?)?;
            FormPage { can_change: page.can_change && owner.is_none(), owner, ..page }
        }
        Kind::Providers => FormPage { metadata: store.metadata_state(&id.parse()?)?, ..page },
        Kind::Applications => {
            let application = store.application(&id.parse()?)?;
            let (has_secret, old_secret_until) =
                if page.can_change { store.secret_state(&me.actor, &application.id)? } else { (false, None) };
            let policies = store
                .clients()?
                .into_iter()
                .map(|client| PolicyLink { policy: application.policy(&client.id).cloned(), client });
            let extras = ApplicationExtras {
                policies: policies.filter(|own| page.can_change || own.policy.is_some()).collect(),
                takes_secret: page.can_change && application.keeps_secret(),
                unlisted: Unlisted::among(&application.roles, &*store.master_list()?),
                is_retired: application.retired,
                has_secret,
                old_secret_until,
            };
            FormPage {
                tabs: Some(crate::access::grant::tabs(me, &application.id)?),
                extras: Some(extras),
                ..page
            }
        }
        _ => page,
    })
}

pub async fn act(
    Admin(me): Admin,
    Path(kind): Path<Kind>,
    Query(query): Query,
    Posted(form): Posted,
) -> Result {
    let id = query.text("id");
    let name = kind.require(&me, id)?["name"].take();
    let done = match (kind, form.text("action")) {
        // What cannot be undone takes a tick as well as a press.
        (_, "erase" | "retire" | "delete" | "reset-factors") if form.get("sure").is_none() => {
            Err(Refusal::Unconfirmed.into())
        }
        (Kind::People, _) => with_person(&me, &id.parse()?, &form),
        (Kind::Applications, "retire") => {
            let entry = json!({ "applications": [{ "id": id, "name": name, "retired": true }] });
            me.app.apply_entry(&me.actor, entry).map(|_| to("/admin/applications"))
        }
        (Kind::Applications, _) => with_secret(&me, &id.parse()?, &form),
        (Kind::Groups, "delete") => me
            .app
            .store
            .remove_group(&me.actor, &id.parse()?)
            .map(|()| to("/admin/groups"))
            .map_err(Into::into),
        _ => Err(unknown(&form)),
    };
    done.or_else(|failure| {
        let page =
            FormPage { refusal: Some(failure.into_refusal()?), ..entries::page(&me, kind, Some(id), None)? };
        me.show_refused(page.refusal.as_ref(), &page)
    })
}

fn to(address: &str) -> axum::response::Response {
    Redirect::to(address).into_response()
}

fn unknown(form: &Parameters) -> crate::Failure {
    Refusal::BadValue { field: "action", value: form.text("action").to_owned() }.into()
}

fn with_person(me: &SignedIn, id: &PersonId, form: &Parameters) -> Result {
    let (store, back) = (&me.app.store, entries::address(Kind::People, id.as_str()));
    match form.text("action") {
        "export" => {
            return Ok(download::file(
                "person.json",
                "application/json",
                format!("{:#}\n", store.export_person(&me.actor, id)?),
            ));
        }
        "erase" => return Ok(store.erase(&me.actor, id).map(|()| to("/admin/people"))?),
        // One's own goes through the account page, which asks for a recent sign-in.
        "reset-totp" | "reset-factors" if *id == me.session.person.id => {
            return Ok(to(crate::sign_in::account::PAGE));
        }
        "reset-totp" => store.remove_totp(&me.actor, id)?,
        "reset-factors" => store.reset_second_factors(&me.actor, id)?,
        "invite-factor" => store.invite_to_enrol(&me.actor, id, None)?,
        "invite" => store.invite(&me.actor, id)?,
        _ => return Err(unknown(form)),
    }
    Ok(to(&format!("{back}&saved=1")))
}

fn with_secret(me: &SignedIn, id: &ApplicationId, form: &Parameters) -> Result {
    let secret = (form.text("action") == "rotate").then(secret::token).transpose()?;
    match (&secret, form.text("action")) {
        (Some(secret), _) => me.app.store.rotate_secret(
            &me.actor,
            id,
            &secret::hash(secret),
            form.get("overlap").map(str::parse).transpose()?,
        )?,
        (_, "end-overlap") => me.app.store.end_secret_overlap(&me.actor, id)?,
        _ => return Err(unknown(form)),
    }
    me.show(&FormPage { secret, ..entries::page(me, Kind::Applications, Some(id.as_str()), None)? })
}
