//! The parameters of a query or a form.

use url::form_urlencoded;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub fn parse(encoded: impl AsRef<[u8]>) -> Self {
        Self(form_urlencoded::parse(encoded.as_ref()).into_owned().collect())
    }

    /// An empty value counts as absent, as OAuth has it.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).find(|value| !value.is_empty())
    }

    /// The value, or an empty text.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    pub fn owned(&self, name: &str) -> Option<String> {
        self.get(name).map(str::to_owned)
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// Whether the value was not UTF-8, and so has not been read as it was sent.
    pub fn is_garbled(&self, name: &str) -> bool {
        self.text(name).contains(char::REPLACEMENT_CHARACTER)
    }

    pub fn pairs(&self) -> &[(String, String)] {
        &self.0
    }

    /// The name of a parameter that was given more than once.
    pub fn repeated(&self) -> Option<&str> {
        let mut seen = std::collections::HashSet::new();
        self.0.iter().map(|(name, _)| name.as_str()).find(|name| !seen.insert(*name))
    }

    #[must_use]
    pub fn with(self, name: &str, value: &str) -> Self {
        let mut others = self.without(name);
        others.0.push((name.to_owned(), value.to_owned()));
        others
    }

    #[must_use]
    pub fn with_optional(self, name: &str, value: Option<&str>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    #[must_use]
    pub fn without(mut self, name: &str) -> Self {
        self.0.retain(|(key, _)| key != name);
        self
    }

    #[must_use]
    pub fn only(&self, name: &str) -> Self {
        Self(self.0.iter().filter(|(key, _)| key == name).cloned().collect())
    }

    /// A space becomes `%20`, which every decoder reads as one; not all of them do so for `+`.
    pub fn encode(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish().replace('+', "%20")
    }

    /// For signed queries. Some service providers verify their own encoding of the values, not ours.
    pub(crate) fn encode_as_python_does(&self) -> String {
        self.encode().replace("%20", "+").replace("%7E", "~").replace('*', "%2A")
    }

    /// `address` with these parameters after any that it has.
    pub fn append_to(&self, address: &str) -> String {
        match (self.0.is_empty(), address.contains('?')) {
            (true, _) => address.to_owned(),
            (false, true) => format!("{address}&{}", self.encode()),
            (false, false) => format!("{address}?{}", self.encode()),
        }
    }
}

impl FromIterator<(String, String)> for Parameters {
    fn from_iter<T: IntoIterator<Item = (String, String)>>(pairs: T) -> Self {
        Self(Vec::from_iter(pairs))
    }
}
