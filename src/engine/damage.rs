//! Notices that the engine cannot read its database, and sets that aside. The store has all that is needed to go on.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// SQLite's words, which the engine passes on. A full disk is not among them, since a new file would not help.
const SIGNS: [&str; 7] = [
    "file is not a database",
    "database disk image is malformed",
    "malformed database schema",
    "unable to open database file",
    "readonly database",
    "no such table",
    "no such column",
];

pub struct Watch {
    log: File,
    database: PathBuf,
}

impl Watch {
    pub fn new(log: &Path, database: PathBuf) -> io::Result<Self> {
        Ok(Self { log: File::open(log)?, database })
    }

    /// What the engine has complained of since the last call.
    pub fn complaint(&mut self) -> Option<&'static str> {
        let mut news = Vec::new();
        self.log.read_to_end(&mut news).ok()?;
        let news = String::from_utf8_lossy(&news);
        SIGNS.into_iter().find(|sign| news.contains(sign)).filter(|_| self.database.exists())
    }

    /// Call it while the engine is stopped. An earlier copy is replaced, so that they cannot fill the disk.
    pub fn set_aside(&mut self) -> io::Result<PathBuf> {
        // Its last words are about the old file.
        self.complaint();
        let aside = self.database.with_extension("db.unreadable");
        for suffix in ["-wal", "-shm", "-journal", ""] {
            let [from, to] =
                [&self.database, &aside].map(|path| PathBuf::from(format!("{}{suffix}", path.display())));
            let _ = fs::remove_file(&to).or_else(|_| fs::remove_dir_all(&to));
            if from.exists() {
                fs::rename(from, to)?;
            }
        }
        Ok(aside)
    }
}
