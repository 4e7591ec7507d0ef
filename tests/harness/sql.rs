//! Reads a store with other people's programs.

use std::path::Path;
use std::process::Command;

use super::*;

/// One line for each row, with `|` between the columns.
pub fn on_sqlite(file: &Path, statement: &str) -> String {
    let script = "import sqlite3, sys\ndb = sqlite3.connect(sys.argv[1], timeout=60, isolation_level=None)\n\
        for row in db.execute(sys.argv[2]): print(*row, sep='|')";
    succeed(tool("python").args(["-c", script]).arg(file).arg(statement))
}

pub fn on_postgres(url: &str, statement: &str) -> String {
    succeed(Command::new("psql").args(["-XAtq", url, "-c", statement]))
}

impl Placet {
    pub fn sql(&self, statement: &str) -> String {
        on_sqlite(&self.path("placet-data/placet.db"), statement).trim().to_owned()
    }

    /// Puts keys in front of the first section, and whole sections after the last.
    pub fn with_settings(self, keys: &str, sections: &str) -> Self {
        let old = std::fs::read_to_string(self.path("placet.toml")).unwrap();
        self.write("placet.toml", &format!("{keys}\n{old}\n{sections}\n"));
        self
    }
}
