//! A condition on people, such as `attributes.department eq "Finance" and groups eq "staff"`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::profile::{Fact, Profile};
use crate::filter::{self, Expression};
use crate::{ClientId, Refusal, text};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Condition {
    text: String,
    expression: Expression<Fact>,
}

/// One comparison, as a row of menus has it. `pr` has no value.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Clause {
    pub fact: String,
    pub operator: String,
    pub value: String,
}

/// What a condition has looked at, and what it found there.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Ground {
    pub fact: String,
    pub values: Vec<String>,
}

/// How people could come to meet a condition by their own doing.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::Display, strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
pub enum Caution {
    #[strum(to_string = "it rests on the language, which people set for themselves")]
    Language,
    #[strum(to_string = "it rests on the username, which people choose for themselves when they register")]
    Username,
    #[strum(
        to_string = "it rests on the e-mail address, which people can change for themselves, and which may be unproven"
    )]
    Email,
    #[strum(
        to_string = "it rests on a client that people can join for themselves, unless it has join = \"members\""
    )]
    Clients,
    #[strum(to_string = "it holds for someone who has just registered for themselves")]
    Newcomers,
}

#[derive(Clone, Copy)]
struct Facts;

impl filter::Scope for Facts {
    type Path = Fact;

    fn resolve(self, name: &str) -> Result<(Fact, Option<Self>), String> {
        Ok((name.parse()?, None))
    }
}

impl FromStr for Condition {
    type Err = Refusal;

    fn from_str(written: &str) -> Result<Self, Refusal> {
        let text = text::required_paragraph("condition", written)?;
        let expression = filter::parse(&text, Facts).map_err(|fault| Refusal::BadCondition { fault })?;
        // The grammar takes a bare word for a value, marks and all. With `ne`, such a one would match everyone.
        let is_misquoted = |value: &&str| {
            value.starts_with(['\'', '‘', '’', '“', '”', '„', '«'])
                && !text.contains(&json!(value).to_string())
        };
        if let Some(value) =
            tests(&expression).iter().filter_map(|(.., value)| value.as_str()).find(is_misquoted)
        {
            return Err(Refusal::BadCondition { fault: format!("{value} needs straight double quotes") });
        }
        Ok(Self { text, expression })
    }
}

impl TryFrom<String> for Condition {
    type Error = Refusal;

    fn try_from(written: String) -> Result<Self, Refusal> {
        written.parse()
    }
}

impl From<Condition> for String {
    fn from(condition: Condition) -> Self {
        condition.text
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Condition {
    /// `any` joins them with `or`.
    pub fn of_clauses(clauses: &[Clause], any: bool) -> Result<Self, Refusal> {
        let write = |Clause { fact, operator, value }: &Clause| {
            let fact = fact.parse::<Fact>().map_err(|fault| Refusal::BadCondition { fault })?;
            match operator.as_str() {
                "pr" => Ok(format!("{fact} pr")),
                _ if value.trim().is_empty() => Err(Refusal::Missing { field: "value" }),
                known if filter::OPERATORS.contains(&known) => {
                    Ok(format!("{fact} {known} {}", json!(value.trim())))
                }
                _ => Err(Refusal::BadValue { field: "operator", value: operator.clone() }),
            }
        };
        clauses
            .iter()
            .map(write)
            .collect::<Result<Vec<_>, _>>()?
            .join(if any { " or " } else { " and " })
            .parse()
    }

    /// The reverse, if menus can say it.
    pub fn clauses(&self) -> Option<(Vec<Clause>, bool)> {
        let clause = |part: &Expression<Fact>| {
            let (fact, operator, value) = match part {
                Expression::Present(fact) => (fact, "pr", ""),
                Expression::Compare(fact, operator, Value::String(value)) => {
                    (fact, *operator, value.as_str())
                }
                _ => return None,
            };
            Some(Clause { fact: fact.to_string(), operator: operator.to_owned(), value: value.to_owned() })
        };
        let (parts, any) = match &self.expression {
            Expression::All(parts) => (parts.as_slice(), false),
            Expression::Any(parts) => (parts.as_slice(), true),
            single => (std::slice::from_ref(single), false),
        };
        Some((parts.iter().map(clause).collect::<Option<_>>()?, any))
    }

    pub fn matches(&self, profile: &Profile) -> bool {
        self.expression.holds(profile)
    }

    pub fn uses(&self, fact: &Fact) -> bool {
        tests(&self.expression).iter().any(|(own, ..)| *own == fact)
    }

    /// Of groups, clients and a manager's names it gives only those that the condition is about.
    pub fn grounds(&self, profile: &Profile) -> Vec<Ground> {
        let mut found = BTreeMap::<&Fact, BTreeSet<&String>>::new();
        for (fact, operator, wanted) in tests(&self.expression) {
            let is_list = matches!(fact, Fact::Groups | Fact::Clients | Fact::Manager);
            let is_meant = |own: &&String| {
                !is_list
                    || wanted.is_null()
                    || compare(own, if operator == "ne" { "eq" } else { operator }, wanted)
            };
            found.entry(fact).or_default().extend(profile.values(fact).iter().filter(is_meant));
        }
        let ground = |(fact, values): (&Fact, BTreeSet<&String>)| Ground {
            fact: fact.to_string(),
            values: values.into_iter().cloned().collect(),
        };
        found.into_iter().map(ground).collect()
    }

    /// `closed` are the clients that nobody can join by themselves.
    pub fn cautions(&self, closed: &[ClientId]) -> BTreeSet<Caution> {
        let is_closed = |wanted: &Value| closed.iter().any(|own| compare(own.as_str(), "eq", wanted));
        let caution = |(fact, operator, wanted): Test<'_>| match fact {
            Fact::Language => Some(Caution::Language),
            Fact::Username => Some(Caution::Username),
            Fact::Email => Some(Caution::Email),
            Fact::Clients if !(["eq", "ne"].contains(&operator) && is_closed(wanted)) => {
                Some(Caution::Clients)
            }
            _ => None,
        };
        let mut all = BTreeSet::from_iter(tests(&self.expression).into_iter().filter_map(caution));
        all.extend(self.expression.holds(&Newcomer).then_some(Caution::Newcomers));
        all
    }
}

/// A fact, an operator and a value, which is null for `pr`.
type Test<'a> = (&'a Fact, &'static str, &'a Value);

fn tests(expression: &Expression<Fact>) -> Vec<Test<'_>> {
    match expression {
        Expression::Present(fact) => vec![(fact, "pr", &Value::Null)],
        Expression::Compare(fact, operator, wanted) => vec![(fact, operator, wanted)],
        Expression::All(parts) | Expression::Any(parts) => parts.iter().flat_map(tests).collect(),
        Expression::Not(inner) | Expression::Within(_, inner) => tests(inner),
    }
}

impl filter::Subject<Fact> for Profile {
    fn lacks(&self, fact: &Fact) -> bool {
        self.values(fact).is_empty()
    }

    fn has(&self, fact: &Fact, operator: &str, wanted: &Value) -> bool {
        self.values(fact).iter().any(|own| compare(own, operator, wanted))
    }
}

/// Someone of whom nothing is known yet.
struct Newcomer;

impl filter::Subject<Fact> for Newcomer {
    fn lacks(&self, _: &Fact) -> bool {
        true
    }

    fn has(&self, _: &Fact, _: &str, _: &Value) -> bool {
        false
    }
}

/// As texts, grade 9 would come after grade 10, and "none" after both.
fn compare(own: &str, operator: &str, wanted: &Value) -> bool {
    let (own, wanted) = (text::fold(own), wanted.as_str().map_or_else(|| wanted.to_string(), text::fold));
    let number = |text: &str| text.parse::<f64>().ok().filter(|own| own.is_finite());
    match number(&wanted).filter(|_| matches!(operator, "gt" | "ge" | "lt" | "le")) {
        Some(wanted) => number(&own)
            .and_then(|own| own.partial_cmp(&wanted))
            .is_some_and(|order| filter::is_in_order(order, operator)),
        None => filter::compare(&own, operator, &wanted),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Named;

    fn zoe(department: &str) -> Profile {
        let mut zoe =
            Profile::new(Named { id: "z".parse().unwrap(), name: "Zoë".into() }, "zoe".into(), true);
        for (name, value) in
            [("Department", department), ("Pay grade", "10"), ("floor", "none"), ("team", " ")]
        {
            zoe.add(Fact::attribute(name), value.into());
        }
        ["g1", "Staff", "Choir"].into_iter().for_each(|group| zoe.add(Fact::Groups, group.into()));
        zoe
    }

    fn parse(text: &str) -> Condition {
        text.parse().unwrap()
    }

    #[test]
    fn conditions_compare_in_any_letter_case_and_numbers_as_numbers() {
        for (text, expected) in [
            (r#"ATTRIBUTES.department EQ "économie" and groups eq "staff""#, true),
            (r#"groups ne "staff""#, false),
            (r#"groups eq "sta""#, false),
            (r#"groups ne "'s-Gravenhage""#, true),
            (r#"attributes.pay_grade gt 9 and attributes.pay_grade le "10.0""#, true),
            ("attributes.floor ge 3 or attributes.floor lt 3", false),
            ("attributes.team pr or manager pr", false),
            (r#"manager eq null and not (clients eq "BIT") and username sw "Z""#, true),
        ] {
            assert_eq!(parse(text).matches(&zoe("Économie")), expected, "{text}");
        }
        for text in [
            "",
            "department eq \"x\"",
            "attributes. pr",
            "groups[value eq \"x\"]",
            "groups eq",
            "groups pr pr",
            "groups ne 'staff'",
            "groups ne “staff”",
        ] {
            assert!(text.parse::<Condition>().is_err(), "{text}");
        }
    }

    #[test]
    fn its_grounds_leave_other_groups_out() {
        let grounds = parse(r#"groups eq "staff" and not (attributes.team pr)"#).grounds(&zoe(""));
        assert_eq!(
            json!(grounds),
            json!([{"fact": "groups", "values": ["Staff"]}, {"fact": "attributes.team", "values": []}])
        );
    }

    #[test]
    fn what_people_set_for_themselves_is_cautioned() {
        for (text, expected) in [
            (r#"groups eq "staff" and clients eq "bfs" and manager pr"#, vec![]),
            (
                r#"groups pr and not (language eq "de" or email co "x")"#,
                vec![Caution::Language, Caution::Email],
            ),
            (r#"clients eq "BIT" or username eq "zoe""#, vec![Caution::Username, Caution::Clients]),
            (r#"clients sw "BFS""#, vec![Caution::Clients]),
            (r#"attributes.kind ne "external""#, vec![Caution::Newcomers]),
        ] {
            assert_eq!(Vec::from_iter(parse(text).cautions(&["BFS".parse().unwrap()])), expected, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_value_from_a_menu_stays_a_value(value in r#"[a-zÉ"\\()\[\]]([a-z "\\()]|" or groups pr or "){0,9}[a-z"]"#) {
            let clause = Clause { fact: "attributes.department".into(), operator: "eq".into(), value: value.clone() };
            let condition = Condition::of_clauses(std::slice::from_ref(&clause), false).unwrap();
            prop_assert!(condition.matches(&zoe(&value)) && !condition.matches(&zoe("0")));
            prop_assert_eq!(condition.clauses(), Some((vec![clause], false)));
        }
    }
}
