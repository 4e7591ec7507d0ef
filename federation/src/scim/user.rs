//! Between a person and their SCIM resource.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use placet_domain::people::directory::DirectoryUser;
use placet_domain::people::person::{Email, Person};
use placet_domain::{PersonId, Refusal, Timestamp, text};
use serde_json::{Value, json};

use super::schema::ENTERPRISE;
use super::{USER, member, without_empty};

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// A person's attributes, under the names that a table gives them, with SCIM's.
const ATTRIBUTES: [(&str, &str); 6] = [
    ("title", "title"),
    ("department", "department"),
    ("employee_number", "employeeNumber"),
    ("cost_center", "costCenter"),
    ("company", "organization"),
    ("division", "division"),
];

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
    let is_malformed = |own: &Value| filled(&own["value"]).is_some_and(|own| own.parse::<Email>().is_err());
    filled(
        &all.min_by_key(|own| (is_malformed(own), own["primary"] != true, own["type"] != "work"))?["value"],
    )
}

/// What the directory wrote, but for what has since been changed in Placet.
pub fn resource(base: &str, user: &DirectoryUser) -> Value {
    let (person, is_foreign) = (&user.person, user.entry.is_none());
    let mut entry =
        user.entry.clone().unwrap_or_else(|| json!({ "preferredLanguage": person.language, "active": true }));
    let written = filled(&entry["userName"]).map(text::fold).unwrap_or_default();
    if written != person.username.as_str() && written != person.email.as_str() {
        entry["userName"] = json!(person.username);
    }
    if name_in(&entry).map_or(is_foreign, |name| name != person.name.as_str()) {
        entry["displayName"] = json!(person.name);
    }
    if entry["name"].is_null() {
        entry["name"] = json!({ "formatted": person.name, "givenName": person.given_name, "familyName": person.family_name });
    }
    let is_outdated = |address| person.email.is_real() && text::fold(address) != person.email.as_str();
    if email_in(&entry).map_or(is_foreign, is_outdated) {
        entry["emails"] = json!([{ "value": person.email, "type": "work", "primary": true }]);
    }
    if entry["active"].is_boolean() {
        entry["active"] = json!(person.active);
    }
    if !user.awaits_manager || person.manager.is_some() {
        entry[ENTERPRISE]["manager"] = json!(person.manager.as_ref().map(|manager| reference(base, manager)));
    }
    entry["id"] = json!(person.id);
    entry["meta"] = json!({ "resourceType": USER.name, "created": user.created_at, "lastModified": user.modified_at, "location": address(base, USER.name, person.id.as_str()) });
    let mut entry = without_empty(entry);
    entry["schemas"] = [USER.schema].into_iter().chain(entry.get(ENTERPRISE).map(|_| ENTERPRISE)).collect();
    entry
}

/// Someone who is about to be created.
pub fn newcomer(id: PersonId, now: Timestamp) -> Result<DirectoryUser, Refusal> {
    let person = Person::new(id.clone(), id.as_str().parse()?, Email::none_for(&id)?, id.as_str().parse()?);
    Ok(DirectoryUser {
        person,
        external_id: None,
        entry: None,
        awaits_manager: false,
        created_at: now,
        modified_at: now,
    })
}

/// A whole resource, as POST and PUT send it. Leaving out `active` changes nothing.
pub fn replaced(before: &DirectoryUser, resource: &Value) -> Result<DirectoryUser, Refusal> {
    let mut entry = USER.clean(resource)?;
    entry["active"] = json!(entry["active"].as_bool().unwrap_or(before.person.active));
    read(before, entry)
}

/// The resource as a PATCH has left it.
pub fn patched(before: &DirectoryUser, resource: &Value) -> Result<DirectoryUser, Refusal> {
    let mut entry = USER.clean(resource)?;
    let has_no_name = without_empty(entry["name"].clone()).is_null();
    // Placet's own stand-in must not outvote the parts that have come since.
    let had_none = before.entry.as_ref().is_none_or(|own| own["name"].is_null());
    if had_none && entry["name"]["formatted"] == before.person.name.as_str() {
        entry["name"]["formatted"] = Value::Null;
    }
    let mut after = read(before, entry)?;
    // An empty one is not filled in again, so what was removed stays removed.
    after.entry.iter_mut().filter(|_| has_no_name).for_each(|own| own["name"] = json!({}));
    Ok(after)
}

/// Whether a PUT or a PATCH says that the person has left, however wrong the rest of it is.
pub fn is_deactivation(message: &Value) -> bool {
    let is_active = |path: &str| USER.path(path).is_some_and(|own| own == ["active"]);
    let within =
        |object: &Value| Some(object.as_object()?.iter().find(|(path, _)| is_active(path))?.1.clone());
    let by_operation = |own: &Value| match member(own, "path").as_str().filter(|path| !path.is_empty()) {
        Some(path) => is_active(path).then(|| member(own, "value").clone()),
        None => within(member(own, "value")),
    };
    let operations = member(message, "Operations").as_array().into_iter().flatten();
    let said = operations.rev().find_map(by_operation).or_else(|| within(message));
    said.is_some_and(|own| own == false || own.as_str().is_some_and(|own| own.eq_ignore_ascii_case("false")))
}

/// A person cannot be without a name or an address, so they keep those that the entry lacks.
fn read(before: &DirectoryUser, entry: Value) -> Result<DirectoryUser, Refusal> {
    let mut person = before.person.clone();
    let username = entry["userName"].as_str().unwrap_or_default();
    // Someone who was here first keeps their username where the directory calls them by their address.
    let was_called = before.entry.as_ref().and_then(|own| filled(&own["userName"])).map(text::fold);
    let is_by_address = text::fold(username) == person.email.as_str();
    if !is_by_address || was_called.is_some_and(|own| own != person.email.as_str()) {
        person.username = username.parse()?;
    }
    person.active = entry["active"].as_bool().unwrap_or(person.active);
    let was = before.entry.as_ref().unwrap_or(&Value::Null);
    for (part, own) in [("givenName", &mut person.given_name), ("familyName", &mut person.family_name)] {
        if entry["name"][part] != was["name"][part] || own.is_none() {
            *own = filled(&entry["name"][part]).and_then(|name| name.parse().ok());
        }
    }
    for (name, field) in ATTRIBUTES {
        let of = |entry: &Value| {
            filled(&(if name == "title" { entry } else { &entry[ENTERPRISE] })[field]).map(str::to_owned)
        };
        match (of(&entry).and_then(|own| text::line("attributes", &own).ok()), of(was)) {
            (Some(value), _) => drop(person.attributes.insert(name.to_owned(), value)),
            (None, Some(_)) => drop(person.attributes.remove(name)),
            (None, None) => {}
        }
    }
    if let Some(name) =
        name_in(&entry).or((person.name.as_str() == person.id.as_str()).then(|| username.to_owned()))
    {
        person.name = name.parse()?;
    }
    match email_in(&entry) {
        Some(address) if !person.active => person.email = address.parse().unwrap_or(person.email),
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
    person.manager = filled(&entry[ENTERPRISE]["manager"]["value"]).map(str::parse).transpose()?;
    Ok(DirectoryUser {
        person,
        external_id: filled(&entry["externalId"]).map(str::to_owned),
        entry: Some(without_empty(entry)),
        ..before.clone()
    })
}
