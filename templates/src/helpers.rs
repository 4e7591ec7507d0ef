//! The helpers that templates call. Their results are escaped like any other value.

use std::sync::Arc;

use handlebars::{
    Context, Handlebars, Helper, HelperDef, RenderContext, RenderError, RenderErrorReason, ScopedJson,
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use placet_domain::{Span, Timestamp};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Result;
use crate::words::{Translations, Words, plain_text};

/// The last argument is the whole context.
type Call = fn(&Words<'_>, &Helper<'_>, &Value) -> Result<String>;

pub fn register(registry: &mut Handlebars<'static>, translations: &Arc<Translations>) {
    let helpers: [(&str, Call); 10] = [
        ("url", |_, call, _| {
            Ok(utf8_percent_encode(&plain_text(&first(call)?), NON_ALPHANUMERIC).to_string())
        }),
        ("t", |words, call, _| translate(words, call)),
        ("refusal", |words, call, _| refusal(words, call)),
        ("span", |words, call, _| span(words, call)),
        ("age", age),
        ("sentence", |words, call, _| words.sentence(first(call)?)),
        ("when", |words, call, _| words.when(first(call)?)),
        ("until", |words, call, _| words.until(first(call)?)),
        ("list", |_, call, _| Ok(plain_text(&first(call)?))),
        ("zone", |words, _, _| Ok(words.zone().to_string())),
    ];
    for (name, call) in helpers {
        registry.register_helper(name, Box::new(Worded { translations: translations.clone(), call }));
    }
}

fn first<T: for<'a> Deserialize<'a>>(call: &Helper<'_>) -> Result<T> {
    Ok(T::deserialize(call.param(0).map_or(&Value::Null, |param| param.value()))?)
}

/// `{{t "standing-" standing name=value}}`: the parameters are joined to make the message's id.
fn translate(words: &Words<'_>, call: &Helper<'_>) -> Result<String> {
    let id: String = call.params().iter().map(|part| plain_text(part.value())).collect();
    words.say(&id, &call.hash().iter().map(|(name, value)| (*name, value.value().clone())).collect())
}

fn refusal(words: &Words<'_>, call: &Helper<'_>) -> Result<String> {
    let mut fields: Value = first(call)?;
    if let Some(at) = fields.get_mut("at") {
        *at = words.when(Timestamp::deserialize(&*at)?)?.into();
    }
    words.say(&format!("refusal-{}", plain_text(&fields["code"])), &fields)
}

fn span(words: &Words<'_>, call: &Helper<'_>) -> Result<String> {
    let (count, unit) = first::<Span>(call)?.in_largest_unit();
    words.say(&format!("span-{unit}"), &json!({ "count": count }))
}

fn age(words: &Words<'_>, call: &Helper<'_>, context: &Value) -> Result<String> {
    let (since, now) = (first::<Timestamp>(call)?, Timestamp::deserialize(&context["frame"]["now"])?);
    words
        .say("age", &json!({ "days": (now.date(words.zone()) - since.date(words.zone())).num_days().max(0) }))
}

struct Worded {
    translations: Arc<Translations>,
    call: Call,
}

impl HelperDef for Worded {
    fn call_inner<'reg: 'rc, 'rc>(
        &self,
        call: &Helper<'rc>,
        _: &'reg Handlebars<'reg>,
        context: &'rc Context,
        _: &mut RenderContext<'reg, 'rc>,
    ) -> std::result::Result<ScopedJson<'rc>, RenderError> {
        // Strict mode does not reach a helper's arguments by itself.
        if let Some(missing) =
            call.params().iter().chain(call.hash().values()).find(|value| value.is_value_missing())
        {
            return Err(RenderErrorReason::MissingVariable(missing.relative_path().cloned()).into());
        }
        // `{{until}}` means a page's own field, though Handlebars looks for a helper first.
        if let Some(field) = context.data().get(call.name()).filter(|_| call.params().is_empty()) {
            return Ok(ScopedJson::Derived(field.clone()));
        }
        let language = context.data()["language"].as_str().and_then(|code| code.parse().ok());
        let text = (self.call)(&self.translations.words(language), call, context.data());
        Ok(ScopedJson::Derived(text.map_err(|error| RenderErrorReason::Other(error.to_string()))?.into()))
    }
}
