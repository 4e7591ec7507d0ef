//! Between a person and their SCIM resource.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use placet_domain::people::directory::DirectoryUser;
use placet_domain::people::person::{Email, Person};
use placet_domain::{PersonId, Refusal, Timestamp, text};
use serde_json::{Value, json};

use super::schema::ENTERPRISE;
use super::{USER, without_empty};

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

pub(super) fn address(base: &str, kind: &str, id: &str) -> String {
    format!("{base}/{kind}s/{}", utf8_percent_encode(id, SEGMENT))
}

pub(super) fn reference(base: &str, person: &PersonId) -> Value {
    json!({ "value": person, "$ref": address(base, "User", person.as_str()) })
}

fn filled(value: &Value) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty())
}

fn name_in(entry: &Value) -> Option<String> {
    let parts =
        Vec::from_iter(["givenName", "familyName"].iter().filter_map(|part| filled(&entry["name"][part])));
    let whole = filled(&entry["displayName"]).or(filled(&entry["name"]["formatted"]));
    whole.map(str::to_owned).or((!parts.is_empty()).then(|| parts.join(" ")))
}

fn email_in(entry: &Value) -> Option<&str> {
    let all = entry["emails"].as_array()?.iter().filter(|own| filled(&own["value"]).is_some());
    filled(&all.min_by_key(|own| (own["primary"] != true, own["type"] != "work"))?["value"])
}

/// What the directory wrote, but for what has since been changed in Placet.
pub fn resource(base: &str, user: &DirectoryUser) -> Value {
    let (person, is_foreign) = (&user.person, user.entry.is_none());
    let mut entry =
        user.entry.clone().unwrap_or_else(|| json!({ "preferredLanguage": person.language, "active": true }));
    if filled(&entry["userName"]).map(text::fold).as_deref() != Some(person.username.as_str()) {
        entry["userName"] = json!(person.username);
    }
    if name_in(&entry).map_or(is_foreign, |name| name != person.name.as_str()) {
        entry["displayName"] = json!(person.name);
    }
    if email_in(&entry).map_or(is_foreign, |address| text::fold(address) != person.email.as_str()) {
        entry["emails"] = json!([{ "value": person.email, "type": "work", "primary": true }]);
    }
    if entry["active"].is_boolean() {
        entry["active"] = json!(person.active);
    }
    entry[ENTERPRISE]["manager"] = json!(person.manager.as_ref().map(|manager| reference(base, manager)));
    entry["id"] = json!(person.id);
    entry["meta"] = json!({ "resourceType": USER.name, "created": user.created_at, "location": address(base, USER.name, person.id.as_str()) });
    let mut entry = without_empty(entry);
    entry["schemas"] = [USER.schema].into_iter().chain(entry.get(ENTERPRISE).map(|_| ENTERPRISE)).collect();
    entry
}

/// Someone who is about to be created.
pub fn newcomer(id: PersonId, now: Timestamp) -> Result<DirectoryUser, Refusal> {
    let person = Person::new(id.clone(), id.as_str().parse()?, Email::none_for(&id)?, id.as_str().parse()?);
    Ok(DirectoryUser { person, external_id: None, entry: None, created_at: now })
}

/// A whole resource, as POST and PUT send it. Leaving out `active` changes nothing.
pub fn replaced(before: &DirectoryUser, resource: &Value) -> Result<DirectoryUser, Refusal> {
    let mut entry = USER.clean(resource)?;
    entry["active"] = json!(entry["active"].as_bool().unwrap_or(before.person.active));
    patched(before, &entry)
}

/// A person cannot be without a name or an address, so they keep those that the resource lacks.
pub fn patched(before: &DirectoryUser, resource: &Value) -> Result<DirectoryUser, Refusal> {
    let (entry, mut person) = (USER.clean(resource)?, before.person.clone());
    let username = entry["userName"].as_str().unwrap_or_default();
    person.username = username.parse()?;
    if let Some(name) =
        name_in(&entry).or((person.name.as_str() == person.id.as_str()).then(|| username.to_owned()))
    {
        person.name = name.parse()?;
    }
    match email_in(&entry) {
        Some(address) => person.email = address.parse()?,
        None if !person.email.is_real() || person.email.as_str() == before.person.username.as_str() => {
            person.email = username.parse().unwrap_or(person.email)
        }
        None => {}
    }
    // The person's own choice stands until the directory's changes.
    let tag =
        |entry: &Value| filled(&entry["preferredLanguage"]).or(filled(&entry["locale"])).map(str::to_owned);
    if let Some(tag) = tag(&entry).filter(|own| Some(own) != before.entry.as_ref().and_then(tag).as_ref()) {
        person.language = placet_domain::people::person::Language::preferred(&tag).or(person.language);
    }
    person.active = entry["active"].as_bool().unwrap_or(person.active);
    person.manager = filled(&entry[ENTERPRISE]["manager"]["value"]).map(str::parse).transpose()?;
    Ok(DirectoryUser {
        person,
        external_id: filled(&entry["externalId"]).map(str::to_owned),
        entry: Some(without_empty(entry)),
        created_at: before.created_at,
    })
}
