//! Translated messages, and times as a language writes them.

use std::collections::HashMap;
use std::sync::Arc;

use chrono_tz::Tz;
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use placet_domain::Timestamp;
use placet_domain::people::person::Language;
use serde_json::{Value, json};
use strum::VariantArray;

use crate::{Error, Files, Result};

pub struct Translations {
    bundles: HashMap<Language, FluentBundle<Arc<FluentResource>>>,
    zone: Tz,
}

fn fault(cause: impl std::fmt::Debug) -> Error {
    Error::Translation(format!("{cause:?}"))
}

impl Translations {
    pub fn load(zone: Tz, files: &Files) -> Result<Self> {
        let parse = |folder: &str| -> Result<Vec<Arc<FluentResource>>> {
            let one = |(name, source): (&str, &str)| {
                FluentResource::try_new(source.to_owned())
                    .map(Arc::new)
                    .map_err(|(_, errors)| fault((name, errors)))
            };
            files.within(folder).map(one).collect()
        };
        let (english, mut bundles) = (parse("locales/en")?, HashMap::new());
        for language in Language::VARIANTS {
            let code = <&str>::from(language);
            let mut bundle = FluentBundle::new_concurrent(vec![code.parse().map_err(fault)?]);
            // The isolation marks would end up in subjects and links.
            bundle.set_use_isolating(false);
            // English lies under each language, for the messages that an operator adds in English alone.
            let own = if code == "en" { Vec::new() } else { parse(&format!("locales/{code}"))? };
            english.iter().cloned().chain(own).for_each(|resource| bundle.add_resource_overriding(resource));
            bundles.insert(*language, bundle);
        }
        Ok(Self { bundles, zone })
    }

    pub fn words(&self, wanted: Option<Language>) -> Words<'_> {
        Words { language: wanted.unwrap_or_default(), translations: self }
    }
}

pub struct Words<'a> {
    pub language: Language,
    translations: &'a Translations,
}

impl Words<'_> {
    /// `arguments` is an object. A list among them is joined with commas.
    pub fn say(&self, id: &str, arguments: &Value) -> Result<String> {
        let missing = || Error::Translation(format!("there is no message {id}"));
        let bundle = self.translations.bundles.get(&self.language).ok_or_else(missing)?;
        let pattern = bundle.get_message(id).and_then(|message| message.value()).ok_or_else(missing)?;
        let arguments = arguments.as_object().into_iter().flatten();
        let arguments: FluentArgs<'_> =
            arguments.map(|(name, value)| (name.as_str(), fluent_value(value))).collect();
        let mut errors = Vec::new();
        let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
        if errors.is_empty() { Ok(text) } else { Err(fault((id, errors))) }
    }

    /// An audit entry, by the message `did-` and its verb, or else that of its family, or else `did-other`.
    pub fn sentence(&self, mut told: Value) -> Result<String> {
        if told["actor"] == "" {
            let id = if told["entry"]["actor"] == "operator" { "actor-operator" } else { "actor-system" };
            told["actor"] = self.say(id, &Value::Null)?.into();
        }
        let verb = plain_text(&told["verb"]);
        let say = |id: &str| self.say(&format!("did-{id}"), &told);
        say(&verb.replace('.', "-"))
            .or_else(|_| say(verb.split('.').next().unwrap_or_default()))
            .or_else(|_| say("other"))
    }

    /// The time in the configured zone, which it names.
    pub fn when(&self, time: Timestamp) -> Result<String> {
        let local = time.utc().with_timezone(&self.translations.zone);
        let part = |format: &str| local.format(format).to_string();
        let month = self.say(&format!("month-{}", part("%-m")), &Value::Null)?;
        self.say("when", &json!({ "day": part("%-d"), "month": month, "year": part("%Y"), "time": part("%H:%M"), "zone": part("%Z") }))
    }

    pub fn until(&self, end: Option<Timestamp>) -> Result<String> {
        end.map_or_else(|| self.say("no-end", &Value::Null), |end| self.when(end))
    }

    pub fn zone(&self) -> Tz {
        self.translations.zone
    }
}

fn fluent_value(value: &Value) -> FluentValue<'_> {
    match value {
        Value::Number(number) => number.as_f64().into(),
        other => plain_text(other).into(),
    }
}

/// Something that has a name stands for that name.
pub fn plain_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain_text).collect::<Vec<_>>().join(", "),
        Value::Object(fields) => fields.get("name").map(plain_text).unwrap_or_default(),
        other => other.to_string(),
    }
}
