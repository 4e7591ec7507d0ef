//! PATCH, as in RFC 7644, section 3.5.2. What is removed becomes null.

use placet_domain::Refusal;
use serde_json::{Value, json};

use super::filter::Filter;
use super::schema::{Attribute, Kind, find, is_dropped};
use super::{Resource, fault, member};

const MOST_OPERATIONS: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Op {
    Add,
    Replace,
    Remove,
}

pub fn patch(kind: &Resource, mut resource: Value, message: &Value) -> Result<Value, Refusal> {
    let operations =
        member(message, "Operations").as_array().filter(|all| (1..=MOST_OPERATIONS).contains(&all.len()));
    for operation in operations.ok_or_else(|| {
        fault("invalidSyntax", format!("Operations must list 1 to {MOST_OPERATIONS} operations"))
    })? {
        let op = match member(operation, "op").as_str().unwrap_or_default().to_lowercase().as_str() {
            "add" => Op::Add,
            "replace" => Op::Replace,
            "remove" => Op::Remove,
            other => return Err(fault("invalidSyntax", format!("there is no op {other:?}"))),
        };
        match (member(operation, "path").as_str().filter(|path| !path.is_empty()), member(operation, "value"))
        {
            (Some(path), value) => match Target::parse(kind, path)? {
                Some(target) => target.apply(&mut resource, op, value)?,
                None if is_dropped(path) => {}
                None => return Err(fault("invalidPath", format!("there is no attribute {path:?}"))),
            },
            (None, _) if op == Op::Remove => return Err(fault("noTarget", "remove needs a path")),
            (None, Value::Object(fields)) => {
                for (path, value) in fields {
                    Target::parse(kind, path)?
                        .map_or(Ok(()), |target| target.apply(&mut resource, op, value))?;
                }
            }
            (None, _) => return Err(fault("invalidValue", "without a path, the value must be an object")),
        }
    }
    Ok(resource)
}

struct Target {
    above: Vec<&'static str>,
    attribute: &'static Attribute,
    /// Which of its values, and which part of each.
    values: Option<(Filter, Option<&'static Attribute>)>,
}

impl Target {
    /// `None` if Placet has no such attribute.
    fn parse(kind: &Resource, path: &str) -> Result<Option<Self>, Refusal> {
        let (head, bracket) = path.split_once('[').map_or((path, None), |(head, rest)| (head, Some(rest)));
        let Some(mut chain) = kind.resolve(head) else { return Ok(None) };
        let part_of_each =
            if matches!(chain[..], [Attribute { kind: Kind::Many(_), .. }, _]) { chain.pop() } else { None };
        let Some(attribute) = chain.pop() else { return Ok(None) };
        let values = match (bracket.map(|rest| rest.rsplit_once(']')), &attribute.kind) {
            (None, _) => part_of_each.map(|part| (Filter::everything(), Some(part))),
            (Some(Some((filter, tail))), Kind::Many(inner)) => {
                match find(inner, tail.trim_start_matches('.')) {
                    None if !tail.is_empty() => return Ok(None),
                    part => Some((Filter::parse_within(attribute, filter)?, part)),
                }
            }
            _ => return Err(fault("invalidPath", format!("{path:?} is not a path"))),
        };
        Ok(Some(Self { above: chain.iter().map(|own| own.name).collect(), attribute, values }))
    }

    fn apply(&self, resource: &mut Value, op: Op, value: &Value) -> Result<(), Refusal> {
        let slot =
            self.above.iter().chain([&self.attribute.name]).fold(resource, |above, name| &mut above[name]);
        let Some((filter, part)) = &self.values else { return set(self.attribute, slot, op, value) };
        let mut items = items_of(slot);
        if op != Op::Remove && !items.iter().any(|item| filter.matches(item)) {
            // Entra ID adds a first address as emails[type eq "work"].value.
            let new: Value = filter
                .equalities()
                .into_iter()
                .filter_map(|(path, own)| Some((*path.first()?, own.clone())))
                .collect();
            items.push(
                Some(new)
                    .filter(|new| part.is_some() && filter.matches(new))
                    .ok_or_else(|| fault("noTarget", "no value matches the filter"))?,
            );
        }
        for item in items.iter_mut().filter(|item| filter.matches(item)) {
            match part {
                Some(part) => set(part, &mut item[part.name], op, value)?,
                None if op == Op::Remove => *item = Value::Null,
                None => *item = self.attribute.clean(value)?[0].clone(),
            }
        }
        *slot = items.into_iter().filter(Value::is_object).collect();
        Ok(())
    }
}

/// Takes them out, since a copy for each operation is slow for a large group.
fn items_of(slot: &mut Value) -> Vec<Value> {
    slot.as_array_mut().map(std::mem::take).unwrap_or_default()
}

fn set(attribute: &Attribute, slot: &mut Value, op: Op, value: &Value) -> Result<(), Refusal> {
    match (&attribute.kind, op, value) {
        (Kind::Required, Op::Remove, _) => {
            return Err(fault("mutability", format!("{} is required", attribute.name)));
        }
        // Entra ID removes members by listing them.
        (Kind::Many(_), Op::Add | Op::Remove, given) if !given.is_null() => {
            let given = attribute.clean(given)?.as_array().cloned().unwrap_or_default();
            let named =
                std::collections::HashSet::<_>::from_iter(given.iter().map(|own| own["value"].as_str()));
            let mut items = items_of(slot);
            // A postal address has no `value` to tell it by.
            items.retain(|own| {
                if own["value"].is_null() {
                    !given.contains(own)
                } else {
                    !named.contains(&own["value"].as_str())
                }
            });
            if op == Op::Add && given.iter().any(|own| own["primary"] == true) {
                items.iter_mut().for_each(|own| own["primary"] = json!(false));
            }
            *slot = items.into_iter().chain(given.iter().filter(|_| op == Op::Add).cloned()).collect();
        }
        (Kind::Many(_), Op::Add, _) => {}
        (_, Op::Remove, _) => *slot = Value::Null,
        (Kind::Complex(inner), _, Value::Object(fields)) => {
            for (own, value) in fields.iter().filter_map(|(name, value)| Some((find(inner, name)?, value))) {
                set(own, &mut slot[own.name], op, value)?;
            }
        }
        _ => *slot = attribute.clean(value)?,
    }
    Ok(())
}
