//! The built-in templates and messages, and an operator's own in their place.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};

use crate::{Error, Result};

static BUILT_IN: [(&str, Dir<'_>); 5] = [
    ("pages", include_dir!("$CARGO_MANIFEST_DIR/pages")),
    ("partials", include_dir!("$CARGO_MANIFEST_DIR/partials")),
    ("mails", include_dir!("$CARGO_MANIFEST_DIR/mails")),
    ("locales", include_dir!("$CARGO_MANIFEST_DIR/locales")),
    ("static", include_dir!("$CARGO_MANIFEST_DIR/static")),
];

/// Paths such as `pages/inbox.hbs`, with their content. A later one wins.
pub struct Files(Vec<(String, Cow<'static, str>)>);

impl Files {
    pub fn built_in() -> Self {
        let files = BUILT_IN.iter().flat_map(|(name, folder)| {
            let all = folder.files().chain(folder.dirs().flat_map(Dir::files));
            all.map(move |file| {
                (format!("{name}/{}", file.path().display()), String::from_utf8_lossy(file.contents()))
            })
        });
        Self(files.collect())
    }

    /// A template replaces the one of its name. Messages replace those of their ids, whatever their file is called.
    pub fn add(&mut self, path: &str, content: String) -> Result<()> {
        let folder = path.rsplit_once('/').filter(|_| path.ends_with(".ftl")).map(|(folder, _)| folder);
        if !self.0.iter().any(|(own, _)| own == path)
            && folder
                .is_none_or(|folder| !folder.starts_with("locales/") || self.within(folder).next().is_none())
        {
            return Err(Error::UnknownFile(path.to_owned()));
        }
        self.0.push((path.to_owned(), content.into()));
        Ok(())
    }

    /// Each name in the folder, and its content.
    pub fn within<'a>(&'a self, folder: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().filter_map(move |(path, content)| {
            Some((path.strip_prefix(folder)?.strip_prefix('/')?, content.as_ref()))
        })
    }
}
