//! The grammar of a SCIM filter (RFC 7644, section 3.4.2.2). Directories search with it, and conditions are written in it.

use serde_json::{Value, json};

const LONGEST: usize = 4096;
const DEEPEST: usize = 16;
pub const OPERATORS: [&str; 9] = ["eq", "ne", "co", "sw", "ew", "gt", "ge", "lt", "le"];

#[derive(Clone, Debug, PartialEq)]
pub enum Expression<Path> {
    Present(Path),
    Compare(Path, &'static str, Value),
    /// One of the attribute's values matches.
    Within(Path, Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
}

/// What a filter is put to.
pub trait Subject<Path> {
    fn lacks(&self, path: &Path) -> bool;

    fn is_present(&self, path: &Path) -> bool {
        !self.lacks(path)
    }

    /// Whether one of its values compares so. The operator is never `ne`.
    fn has(&self, path: &Path, operator: &str, wanted: &Value) -> bool;

    /// For a subject whose values have parts.
    fn has_within(&self, _path: &Path, _inner: &Expression<Path>) -> bool {
        false
    }
}

impl<Path> Expression<Path> {
    pub fn holds(&self, subject: &impl Subject<Path>) -> bool {
        match self {
            Self::Present(path) => subject.is_present(path),
            Self::Compare(path, operator, Value::Null) => subject.lacks(path) == (*operator == "eq"),
            Self::Compare(path, "ne", wanted) => !subject.has(path, "eq", wanted),
            Self::Compare(path, operator, wanted) => subject.has(path, operator, wanted),
            Self::Within(path, inner) => subject.has_within(path, inner),
            Self::All(parts) => parts.iter().all(|part| part.holds(subject)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(subject)),
            Self::Not(inner) => !inner.holds(subject),
        }
    }
}

/// The attributes that a filter can name.
pub trait Scope: Copy {
    type Path;

    /// With the scope between brackets after that name, if it can have any. The error is for the filter's author.
    fn resolve(self, name: &str) -> Result<(Self::Path, Option<Self>), String>;
}

pub fn parse<S: Scope>(text: &str, scope: S) -> Parsed<S> {
    if text.len() > LONGEST {
        return Err(format!("the filter is longer than {LONGEST} bytes"));
    }
    let mut parser = Parser { rest: text };
    let filter = parser.any(scope, 0)?;
    parser.expect("").map(|()| filter)
}

/// For every operator but `ne`, which is about all of an attribute's values at once.
pub fn compare(own: &str, operator: &str, wanted: &str) -> bool {
    match operator {
        "eq" => own == wanted,
        "co" => own.contains(wanted),
        "sw" => own.starts_with(wanted),
        "ew" => own.ends_with(wanted),
        _ => is_in_order(own.cmp(wanted), operator),
    }
}

pub(crate) fn is_in_order(order: std::cmp::Ordering, operator: &str) -> bool {
    match operator {
        "gt" => order.is_gt(),
        "ge" => order.is_ge(),
        "lt" => order.is_lt(),
        _ => order.is_le(),
    }
}

type Parsed<S> = Result<Expression<<S as Scope>::Path>, String>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    /// A bracket, a quote or a word; empty at the end.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let end =
            self.rest.find(|c: char| c.is_whitespace() || "()[]\"".contains(c)).unwrap_or(self.rest.len());
        &self.rest[..if self.rest.is_empty() { 0 } else { end.max(1) }]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn take(&mut self, token: &str) -> bool {
        self.peek().eq_ignore_ascii_case(token) && self.next().len() == token.len()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        let wanted = if token.is_empty() { "the end" } else { token };
        if self.take(token) { Ok(()) } else { Err(format!("expected {wanted} at {:?}", self.rest)) }
    }

    fn any<S: Scope>(&mut self, scope: S, depth: usize) -> Parsed<S> {
        self.joined("or", Expression::Any, |this| {
            this.joined("and", Expression::All, |this| this.term(scope, depth))
        })
    }

    fn joined<P>(
        &mut self,
        word: &str,
        join: fn(Vec<Expression<P>>) -> Expression<P>,
        part: impl Fn(&mut Self) -> Result<Expression<P>, String>,
    ) -> Result<Expression<P>, String> {
        let mut parts = vec![part(self)?];
        while self.take(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn term<S: Scope>(&mut self, scope: S, depth: usize) -> Parsed<S> {
        if depth > DEEPEST {
            return Err(format!("the filter is nested deeper than {DEEPEST}"));
        }
        if self.take("not") {
            return Ok(Expression::Not(Box::new(self.term(scope, depth + 1)?)));
        }
        if self.take("(") {
            return self.any(scope, depth + 1).and_then(|inner| self.expect(")").map(|()| inner));
        }
        let name = self.next();
        let (path, within) = scope.resolve(name)?;
        if !self.take("[") {
            return self.test(path);
        }
        let within = within.ok_or_else(|| format!("{name} takes no filter in brackets"))?;
        let mut inner = self.any(within, depth + 1)?;
        self.expect("]")?;
        // Entra ID goes on after the bracket: emails[type eq "work"].value eq "…"
        if self.rest.starts_with('.') {
            let (below, _) = within.resolve(&self.next()[1..])?;
            inner = Expression::All(vec![inner, self.test(below)?]);
        }
        Ok(Expression::Within(path, Box::new(inner)))
    }

    fn test<P>(&mut self, path: P) -> Result<Expression<P>, String> {
        if self.take("pr") {
            return Ok(Expression::Present(path));
        }
        let operator = OPERATORS.into_iter().find(|own| self.take(own));
        let operator = operator.ok_or_else(|| format!("expected an operator at {:?}", self.rest))?;
        let value = if self.peek() == "\"" {
            let mut texts = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
            let text = texts.next().and_then(Result::ok);
            self.rest = self.rest.get(texts.byte_offset()..).unwrap_or_default();
            text.map(|text| json!(text))
        } else {
            // Entra ID has left out the quotes.
            let word = Some(self.next()).filter(|word| !word.is_empty() && !"()[]".contains(word));
            word.map(|word| {
                serde_json::from_str(&word.to_lowercase())
                    .ok()
                    .filter(|own: &Value| own.is_boolean() || own.is_null())
                    .unwrap_or(json!(word))
            })
        };
        Ok(Expression::Compare(path, operator, value.ok_or_else(|| format!("{operator} needs a value"))?))
    }
}
