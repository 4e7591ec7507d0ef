//! Between a catalog entry, as JSON, and the fields of its form.

use std::collections::BTreeMap;

use placet_domain::catalog::Catalog;
use placet_domain::{Level, PersonId, Refusal, RoleName, Roles, Span};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::console::{FieldView, OptionView, SectionView};
use serde_json::{Value, json};

use super::fields::{Field, Input, Options, Section};
use crate::visitor::SignedIn;
use crate::{Failure, Result};

/// More groups than these are picked by typing.
const MOST_BOXES: usize = 12;

pub struct Form {
    sections: Vec<Section>,
    entry: Value,
    /// The fields as they are when nobody has typed anything.
    pub untouched: Parameters,
}

fn at<'a>(entry: &'a Value, key: &str) -> &'a Value {
    key.split('.').fold(entry, |above, name| &above[name])
}

/// Null takes the key out, so that its default applies.
fn put(entry: &mut Value, key: &str, value: Value) {
    match key.split_once('.') {
        Some((first, rest)) => put(&mut entry[first], rest, value),
        None if value.is_null() => drop(entry.as_object_mut().map(|fields| fields.remove(key))),
        None => entry[key] = value,
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Null | Value::Bool(false) => String::new(),
        Value::String(text) => text.clone(),
        Value::Object(fields) if fields.contains_key("name") => plain(&fields["name"]),
        Value::Array(items) => Vec::from_iter(items.iter().map(plain)).join(", "),
        other => other.to_string(),
    }
}

fn keep_described(names: &mut Value, stored: &Value) {
    for name in names.as_array_mut().into_iter().flatten() {
        if let Some(table) = stored.as_array().into_iter().flatten().find(|own| own["name"] == *name) {
            *name = table.clone();
        }
    }
}

pub fn grant_line(application: &str, role: &str) -> String {
    format!("{application}: {role}")
}

fn field_name(section: &Section, key: &str) -> String {
    section.index.map_or_else(|| key.to_owned(), |index| format!("{}.{index}.{key}", section.id))
}

/// The part of its message's id.
pub fn label(section: &Section, key: &str) -> String {
    if section.id.starts_with("ldap-") && !["id", "name"].contains(&key) {
        return format!("ldap-{}", key.replace('_', "-"));
    }
    // An application has `clients` too.
    let key = if section.id == "memberships" { "member-of" } else { key };
    let has_own_words =
        section.index.is_some() || section.id == "movers" || (section.id, key) == ("bundle", "disabled");
    if has_own_words { format!("{}.{key}", section.id) } else { key.to_owned() }.replace(['.', '_'], "-")
}

/// One text, or for a group of checkboxes several.
fn typed(form: &Parameters, name: &str) -> Vec<String> {
    form.all(name)
        .map(|text| text.replace("\r\n", "\n").trim().to_owned())
        .filter(|text| !text.is_empty())
        .collect()
}

impl Form {
    pub fn new(me: &SignedIn, sections: Vec<Section>, entry: Value) -> Result<Self> {
        let mut untouched = Vec::new();
        for section in &sections {
            let part = section.index.map_or(&entry, |index| &entry[section.id][index]);
            for (key, input) in section.fields {
                untouched.extend(
                    texts(me, *input, at(part, key))?
                        .into_iter()
                        .map(|text| (field_name(section, key), text)),
                );
            }
        }
        let untouched = Parameters::from_iter(untouched).with("version", &secret::hash(&entry.to_string()));
        Ok(Self { sections, entry, untouched })
    }

    /// The entry with what was changed in the form. Keys that the form lacks stay as they are.
    pub fn read(&self, form: &Parameters, is_new: bool) -> Result<Value> {
        if form.text("version") != self.untouched.text("version") {
            return Err(Refusal::ChangedMeanwhile.into());
        }
        let mut entry = self.entry.clone();
        let mut lists = BTreeMap::<&str, Vec<Value>>::new();
        for section in &self.sections {
            let mut part =
                section.index.map_or_else(|| entry.clone(), |index| self.entry[section.id][index].clone());
            for (key, input) in section.fields.iter().filter(|(_, input)| is_new || *input != Input::Id) {
                let name = field_name(section, key);
                if typed(form, &name) != typed(&self.untouched, &name) {
                    let mut new = value(&(key, *input), typed(form, &name))?;
                    if *input == Input::Roles {
                        keep_described(&mut new, at(&part, key));
                    }
                    put(&mut part, key, new);
                }
            }
            let is_wanted = section.needs.is_empty()
                || section.needs.iter().any(|key| !typed(form, &field_name(section, key)).is_empty());
            match section.index {
                Some(_) => lists.entry(section.id).or_default().extend(is_wanted.then_some(part)),
                None if is_wanted => entry = part,
                None => put(&mut entry, section.id, Value::Null),
            }
        }
        lists.into_iter().for_each(|(key, items)| entry[key] = json!(items));
        Ok(entry)
    }

    /// `settings` has the clients, groups and themes to choose from.
    pub fn view(&self, form: &Parameters, settings: &Catalog, is_new: bool) -> Vec<SectionView> {
        let section = |section: &Section| {
            let field = |(key, input): &Field| {
                let (name, label) = (field_name(section, key), label(section, key));
                let (chosen, options) = (typed(form, &name), options(*input, settings));
                let is_long = *input == Input::SomeOf(Options::Groups) && options.len() > MOST_BOXES;
                FieldView {
                    control: if is_long { "area" } else { control(*input, is_new) },
                    picks: picks(*input, key),
                    fault: None,
                    options: options
                        .into_iter()
                        .map(|own| OptionView { chosen: chosen.contains(&own.value), ..own })
                        .collect(),
                    value: if *input == Input::Secret { String::new() } else { chosen.join("\n") },
                    shape: shape(*input, key),
                    key,
                    name,
                    label,
                }
            };
            let names = || section.fields.iter().map(|(key, _)| field_name(section, key));
            let is_in_use =
                section.needs.iter().any(|key| !typed(form, &field_name(section, key)).is_empty());
            SectionView {
                id: section.id,
                number: section.index.map_or(0, |index| index + 1),
                is_open: is_in_use
                    || ["general", "offered", "movers", "bundle", "ldap-server"].contains(&section.id)
                    || (section.id, section.index) == ("stages", Some(0))
                    || names().any(|name| typed(form, &name) != typed(&self.untouched, &name)),
                fields: section
                    .fields
                    .iter()
                    .map(field)
                    .filter(|own| own.control != "boxes" || !own.options.is_empty())
                    .collect(),
            }
        };
        self.sections.iter().map(section).collect()
    }
}

fn texts(me: &SignedIn, input: Input, value: &Value) -> Result<Vec<String>> {
    let items =
        || value.as_array().map_or_else(|| vec![plain(value)], |items| items.iter().map(plain).collect());
    Ok(match input {
        Input::Secret => Vec::new(),
        Input::Logo => vec![plain(&json!(value.is_string()))],
        Input::SomeOf(_) => items(),
        Input::Lines | Input::Roles | Input::Sets => vec![items().join("\n")],
        Input::Pairs | Input::Levels => vec![
            value
                .as_object()
                .into_iter()
                .flatten()
                .map(|(name, own)| format!("{name} = {}\n", plain(own)))
                .collect(),
        ],
        Input::Periods => {
            let line = |own: &Value| format!("{} = {}\n", plain(&own["role"]), plain(&own["for"]));
            vec![value.as_array().into_iter().flatten().map(line).collect()]
        }
        Input::Grants => {
            let lines = |own: &Value| {
                let roles = own["roles"].as_array().into_iter().flatten();
                String::from_iter(
                    roles.map(|role| grant_line(&plain(&own["application"]), &plain(role)) + "\n"),
                )
            };
            vec![value.as_array().into_iter().flatten().map(lines).collect()]
        }
        Input::Claims => {
            let line = |(name, rule): (&String, &Value)| {
                let mut rule = rule.clone();
                rule.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, own| !own.is_null()));
                let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
                let name = if is_bare { name.clone() } else { json!(name).to_string() };
                Ok(format!("{name} = {}\n", toml::Value::try_from(rule).map_err(Failure::internal)?))
            };
            vec![value.as_object().into_iter().flatten().map(line).collect::<Result<_>>()?]
        }
        Input::Person | Input::People => {
            let ids = Vec::<PersonId>::from_iter(items().iter().filter_map(|id| id.parse().ok()));
            let mut names = Vec::from_iter(me.app.store.usernames(&ids)?.into_iter().map(|(_, name)| name));
            names.sort();
            vec![names.join("\n")]
        }
        _ => vec![plain(value)],
    })
}

fn value((key, input): &Field, typed: Vec<String>) -> Result<Value> {
    let text = typed.concat();
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let bad = |value: &str| Refusal::BadValue { field: key, value: value.to_owned() };
    let number = |text: &str| text.parse::<u32>().map(Value::from).map_err(|_| bad(text));
    let pair = |line: &str| {
        let (name, own) = line.split_once('=').ok_or_else(|| bad(line))?;
        Ok((
            name.trim().to_owned(),
            if *input == Input::Levels { number(own.trim())? } else { json!(own.trim()) },
        ))
    };
    Ok(match input {
        Input::Flag => json!(!text.is_empty()),
        Input::SomeOf(_) => {
            typed.iter().flat_map(|own| own.lines()).map(str::trim).filter(|own| !own.is_empty()).collect()
        }
        Input::Person => json!(text),
        Input::People => lines().collect(),
        Input::Pairs | Input::Levels => lines().map(pair).collect::<std::result::Result<_, Refusal>>()?,
        Input::Periods => {
            let entry = |line: &str| {
                let (role, period) = line.rsplit_once('=').ok_or_else(|| bad(line))?;
                Ok(json!({ "role": role.trim(), "for": period.parse::<Span>()? }))
            };
            lines().map(entry).collect::<std::result::Result<_, Refusal>>()?
        }
        Input::Grants => {
            let mut parts = BTreeMap::<_, Vec<_>>::new();
            for line in lines() {
                let (application, role) = line.split_once(':').ok_or_else(|| bad(line))?;
                parts.entry(application.trim()).or_default().push(role.trim());
            }
            parts
                .iter()
                .map(|(application, roles)| json!({ "application": application, "roles": roles }))
                .collect()
        }
        Input::Claims => {
            let rule = |line| toml::from_str::<BTreeMap<String, Value>>(line).map_err(|_| bad(line));
            lines().map(rule).collect::<std::result::Result<Vec<_>, _>>()?.into_iter().flatten().collect()
        }
        _ if text.is_empty() => Value::Null,
        Input::Lines | Input::Roles => lines().collect(),
        Input::Sets => lines()
            .map(|line| line.split(',').map(str::trim).filter(|own| !own.is_empty()).collect::<Value>())
            .collect(),
        Input::Number | Input::OneOf(Options::Level) => number(&text)?,
        _ => json!(text),
    })
}

fn control(input: Input, is_new: bool) -> &'static str {
    match input {
        Input::Id if !is_new => "fixed",
        Input::Id | Input::Line | Input::Number | Input::Person => "line",
        Input::Secret => "secret",
        Input::Flag => "flag",
        Input::OneOf(_) => "select",
        Input::SomeOf(_) => "boxes",
        Input::Logo => "logo",
        Input::Text
        | Input::Lines
        | Input::Roles
        | Input::Sets
        | Input::Pairs
        | Input::Levels
        | Input::Periods
        | Input::Grants
        | Input::Claims
        | Input::People => "area",
    }
}

fn picks(input: Input, key: &str) -> Option<&'static str> {
    match (input, key) {
        (Input::Person | Input::People, _) => Some("people"),
        (Input::SomeOf(Options::Groups), _) => Some("groups"),
        (Input::Grants, _) => Some("grants"),
        (Input::Roles, _) => Some("listed"),
        (_, "approval_only" | "coarse_role" | "auto_roles" | "for_roles") => Some("roles"),
        _ => None,
    }
}

/// The choices behind [`picks`], but for people, who are fetched.
pub fn sources(
    me: &SignedIn,
    settings: &Catalog,
    roles: &Roles,
) -> Result<BTreeMap<&'static str, Vec<OptionView>>> {
    let named =
        |role: &RoleName| OptionView { value: role.to_string(), name: role.to_string(), chosen: false };
    let listed = me.app.store.master_list()?.approved().map(|entry| named(&entry.name)).collect();
    let groups = options(Input::SomeOf(Options::Groups), settings);
    Ok([("listed", listed), ("groups", groups), ("roles", roles.iter().map(named).collect())].into())
}

/// The same for a bundle's roles.
pub fn grant_sources(me: &SignedIn) -> Result<BTreeMap<&'static str, Vec<OptionView>>> {
    let mut all = Vec::new();
    for application in me.app.store.applications()?.iter().filter(|own| !own.policies.is_empty()) {
        all.extend(application.roles.iter().map(|role| OptionView {
            value: grant_line(application.id.as_str(), role.as_str()),
            name: grant_line(application.name.as_str(), role.as_str()),
            chosen: false,
        }));
    }
    Ok([("grants", all)].into())
}

/// How to write it: the end of the id of a message `shape-…`.
fn shape(input: Input, key: &str) -> Option<&'static str> {
    let is_span = ["_after", "_before", "_duration", "_for", "_window", "every", "lasts"]
        .iter()
        .any(|end| key.ends_with(end));
    Some(match input {
        Input::Id if key == "id" => "id",
        Input::Line if is_span => "span",
        Input::Line if key.ends_with("_date") => "date",
        Input::Line if key.ends_with("_color") => "colour",
        Input::Text if key.ends_with("metadata") => "metadata",
        Input::Lines | Input::Roles => "lines",
        Input::Sets => "sets",
        Input::Pairs | Input::Levels => "pairs",
        Input::Periods => "periods",
        Input::Grants => "grants",
        Input::Claims => "claims",
        Input::Person => "person",
        Input::People => "people",
        Input::Secret => "secret",
        _ => return None,
    })
}

fn options(input: Input, settings: &Catalog) -> Vec<OptionView> {
    let (Input::OneOf(options) | Input::SomeOf(options)) = input else { return Vec::new() };
    let option = |value: &str, name: &str| OptionView {
        value: value.to_owned(),
        name: name.to_owned(),
        chosen: false,
    };
    match options {
        Options::Words(words) => words.iter().map(|word| option(word, word)).collect(),
        Options::Labelled(words) => words.iter().map(|word| option(word, "")).collect(),
        Options::Level => (100..=500)
            .step_by(50)
            .filter(|own| Level::try_from(*own).is_ok())
            .map(|own| option(&own.to_string(), &own.to_string()))
            .collect(),
        Options::Clients => {
            settings.clients.iter().map(|own| option(own.id.as_str(), own.name.as_str())).collect()
        }
        Options::Groups => {
            settings.groups.iter().map(|own| option(own.id.as_str(), own.name.as_str())).collect()
        }
        Options::Themes => {
            settings.themes.iter().map(|own| option(own.id.as_str(), own.name.as_str())).collect()
        }
    }
}
