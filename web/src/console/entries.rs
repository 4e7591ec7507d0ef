//! Listing, creating and changing the catalog's entries.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::theme::Logo;
use placet_domain::permission::Action;
use placet_domain::{Refusal, Timestamp};
use placet_federation::parameters::Parameters;
use placet_templates::pages::console::{EntryList, FormPage, Leaving};
use serde_json::{Value, json};

use super::form::{Form, grant_sources, sources};
use super::kinds::Kind;
use super::{Admin, actions, faults};
use crate::Result;
use crate::visitor::{Query, SignedIn, Uploaded};

pub async fn list(Admin(me): Admin, Path(kind): Path<Kind>, Query(query): Query) -> Result {
    let (entries, next) = kind.list(&me, query.text("search"), query.text("after"))?;
    me.show(&EntryList { kind: kind.into(), search: query.text("search").to_owned(), entries, next })
}

pub fn address(kind: Kind, id: &str) -> String {
    Parameters::default().with("id", id).append_to(&format!("/admin/{}/entry", <&str>::from(kind)))
}

/// Without an id, for a new entry. A BVA can read their own applications' settings.
fn form(me: &SignedIn, kind: Kind, id: Option<&str>) -> Result<Form> {
    let entry = id.map_or_else(
        || Ok(me.actor.require(Action::Administer).map(|()| kind.blank())?),
        |id| kind.require(me, id),
    )?;
    let sections =
        kind.sections().iter().filter(|own| own.id != "webhook" || me.actor.may(Action::Administer));
    Form::new(me, sections.copied().collect(), entry)
}

pub async fn show(me: SignedIn, Path(kind): Path<Kind>, Query(query): Query) -> Result {
    if let Some(id) = query.get("suggested").filter(|_| kind == Kind::Bundles) {
        let typed =
            query.clone().with("id", id).with("version", form(&me, kind, None)?.untouched.text("version"));
        return me.show(&page(&me, kind, None, Some(&typed))?);
    }
    me.show(&FormPage { is_saved: query.get("saved").is_some(), ..page(&me, kind, query.get("id"), None)? })
}

pub fn page(me: &SignedIn, kind: Kind, id: Option<&str>, typed: Option<&Parameters>) -> Result<FormPage> {
    let form = form(me, kind, id)?;
    let typed = typed.unwrap_or(&form.untouched);
    let settings = me.app.store.choices()?;
    let roles = typed.text("roles").lines().filter_map(|name| name.parse().ok()).collect();
    let page = FormPage {
        sources: match kind {
            Kind::Applications => sources(me, &Default::default(), &roles)?,
            Kind::Bundles => grant_sources(me)?,
            _ => Default::default(),
        },
        cautions: match id.filter(|_| kind == Kind::Applications) {
            Some(id) => super::policy::cautions(&me.app.store.application(&id.parse()?)?.policies, &settings),
            None => Vec::new(),
        },
        kind: kind.into(),
        id: id.map(str::to_owned),
        name: form.untouched.text("name").to_owned(),
        action: id.map_or_else(|| format!("/admin/{}/entry", <&str>::from(kind)), |id| address(kind, id)),
        version: typed.text("version").to_owned(),
        sections: form.view(typed, &settings, id.is_none()),
        can_change: me.actor.may(Action::Administer),
        ..FormPage::default()
    };
    match id {
        Some(id) => actions::offer(me, kind, id, page),
        None => Ok(page),
    }
}

pub async fn save(
    Admin(me): Admin,
    Path(kind): Path<Kind>,
    Query(query): Query,
    Uploaded { form: typed, file }: Uploaded,
) -> Result {
    let has_ended =
        Timestamp::parse_end(typed.text("end_date"), me.app.zone).is_ok_and(|end| end < me.app.store.now());
    let is_disabling =
        kind == Kind::People && (typed.get("active").is_none() || has_ended) && typed.get("sure").is_none();
    if let Some(id) = query.get("id").filter(|_| is_disabling)
        && let leaving @ Some(_) = leaving(&me, &id.parse()?)?
    {
        return me.show(&FormPage { leaving, ..page(&me, kind, Some(id), Some(&typed))? });
    }
    let logo = file.map(|(media_type, content)| Logo { media_type, content: content.to_vec() });
    match store(&me, kind, query.get("id"), &typed, logo) {
        Ok(id) => Ok(Redirect::to(&format!("{}&saved=1", address(kind, &id))).into_response()),
        Err(failure) => {
            let id = query.get("id");
            let entry =
                form(&me, kind, id)?.read(&typed, id.is_none()).ok().filter(|_| kind == Kind::Applications);
            let broken = entry.map(faults::of_application).unwrap_or_default();
            faults::show(&me, page(&me, kind, id, Some(&typed))?, failure.into_refusal()?, broken)
        }
    }
}

/// `None` for someone who is disabled already.
fn leaving(me: &SignedIn, id: &placet_domain::PersonId) -> Result<Option<Leaving>> {
    let (store, dossier) = (&me.app.store, me.app.store.dossier(&me.actor, id)?);
    let states = Some(placet_domain::access::request::State::OPEN.to_vec());
    let open = placet_store::RequestFilter { person: Some(id.clone()), states, ..Default::default() };
    let leaving = Leaving {
        roles: placet_domain::access::grant::longest_of_each(dossier.grants).len(),
        requests: store.requests(&me.actor, &open, crate::scan::STRIDE)?.0.len(),
        sign_ins: dossier.sign_ins.len(),
        awaited: store.inbox_size(id)?,
    };
    Ok(dossier.person.active.then_some(leaving))
}

/// Gives the entry's id.
fn store(
    me: &SignedIn,
    kind: Kind,
    id: Option<&str>,
    typed: &Parameters,
    logo: Option<Logo>,
) -> Result<String> {
    let (mut entry, (list, id_key)) = (form(me, kind, id)?.read(typed, id.is_none())?, kind.keys());
    match kind {
        // Without an id, a catalog would take this for whoever has the username.
        Kind::People if entry[id_key].is_null() => entry[id_key] = json!(placet_store::new_federation_id()?),
        Kind::Themes => logo.into_iter().for_each(|logo| entry["logo"] = json!(logo.data_address())),
        Kind::Applications => entry["retired"] = json!(false),
        _ => {}
    }
    if kind == Kind::People && entry["username"].is_null() {
        entry["username"] = entry["email"].clone();
    }
    // To a catalog, a part that is left out is one to keep.
    for part in
        ["given_name", "family_name", "start_date", "end_date"].into_iter().filter(|_| kind == Kind::People)
    {
        entry[part] = json!(entry[part].as_str().unwrap_or_default());
    }
    if kind == Kind::People && entry["clients"].is_null() {
        entry["clients"] = json!([]);
    }
    if let Some(saml) = entry.get_mut("saml").and_then(Value::as_object_mut) {
        // Metadata fills in only what is left out, and the indexes belong to the addresses as they were.
        let from_metadata = [
            "entity_id",
            "acs_urls",
            "acs_indexes",
            "logout",
            "signing_certificates",
            "encryption_certificate",
            "sso_url",
            "certificates",
        ];
        let count = |key: &str| saml.get(key).and_then(Value::as_array).map(Vec::len);
        let (is_renewed, has_moved) =
            (saml.contains_key("metadata"), count("acs_indexes") != count("acs_urls"));
        saml.retain(|key, _| {
            !(is_renewed && from_metadata.contains(&key.as_str()) || has_moved && key == "acs_indexes")
        });
    }
    let saved = entry[id_key].as_str().ok_or(Refusal::Missing { field: "id" })?.to_owned();
    if id.is_none() && kind.find(me, &saved)?.is_some() {
        return Err(Refusal::EntryExists { value: saved }.into());
    }
    me.app.apply_entry(&me.actor, json!({ list: [entry] })).map(|_| saved)
}
