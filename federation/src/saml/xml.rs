//! Writing XML in which text stays text, and reading XML from strangers within bounds.

use std::fmt::{self, Display};

use placet_domain::{Refusal, Timestamp};
use quick_xml::escape::escape;
use quick_xml::events::Event;
use roxmltree::{Document, Node};

use super::fault;

const DEEPEST: usize = 32;

pub fn instant(time: Timestamp) -> String {
    time.utc().to_rfc3339_opts(chrono::SecondsFormat::Secs, true)
}

/// Names are fixed in the code, and every value is escaped on writing.
#[derive(Clone)]
pub struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new(), text: String::new(), children: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl Display) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub fn with_optional(mut self, name: &'static str, value: Option<impl Display>) -> Self {
        self.attributes.extend(value.map(|value| (name, value.to_string())));
        self
    }

    pub fn text(self, text: impl Display) -> Self {
        Self { text: text.to_string(), ..self }
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn indented(&self, depth: usize) -> String {
        let (margin, alone) = ("  ".repeat(depth), Self { children: Vec::new(), ..self.clone() }.to_string());
        let (start, end) = alone.split_at(alone.len() - self.name.len() - "</>".len());
        match String::from_iter(self.children.iter().map(|child| child.indented(depth + 1))) {
            inner if inner.is_empty() => format!("{margin}{alone}\n"),
            inner => format!("{margin}{start}\n{inner}{margin}{end}\n"),
        }
    }

    pub fn id(&self) -> &str {
        self.attributes.iter().find(|(name, _)| *name == "ID").map_or("", |(_, value)| value)
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.name)?;
        self.attributes.iter().try_for_each(|(name, value)| write!(f, " {name}=\"{}\"", escape(value)))?;
        write!(f, ">{}", escape(&self.text))?;
        self.children.iter().try_for_each(|child| child.fmt(f))?;
        write!(f, "</{}>", self.name)
    }
}

/// Refuses a DTD, and nesting that would exhaust the parser's stack.
pub fn parse(text: &str) -> Result<Document<'_>, Refusal> {
    let malformed = |cause: &dyn Display| fault(format!("it is not well-formed XML: {cause}"));
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0);
    loop {
        match reader.read_event().map_err(|cause| malformed(&cause))? {
            Event::Start(_) if depth == DEEPEST => {
                return Err(fault(format!("it is nested deeper than {DEEPEST} elements")));
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::DocType(_) => return Err(fault("it has a DTD")),
            Event::Eof => return Document::parse(text).map_err(|cause| malformed(&cause)),
            _ => {}
        }
    }
}

pub trait Reading<'a, 'input: 'a>: Sized {
    fn all(self, namespace: &'static str, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>>;

    fn first(self, namespace: &'static str, name: &'static str) -> Option<Node<'a, 'input>> {
        self.all(namespace, name).next()
    }

    /// All of its text, so that a comment in the middle cannot cut a name short.
    fn content(self) -> String;

    fn flag(self, attribute: &str) -> bool;
}

impl<'a, 'input: 'a> Reading<'a, 'input> for Node<'a, 'input> {
    fn all(self, namespace: &'static str, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
        self.children().filter(move |child| child.has_tag_name((namespace, name)))
    }

    fn content(self) -> String {
        self.descendants()
            .filter(Node::is_text)
            .filter_map(|node| node.text())
            .collect::<String>()
            .trim()
            .to_owned()
    }

    fn flag(self, attribute: &str) -> bool {
        matches!(self.attribute(attribute).map(str::trim), Some("true" | "1"))
    }
}
