//! `placet audit`, and the task that keeps the log chained.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use placet_domain::journal::audit::{CHECKPOINT, Checkpoint, RECEIPT, Verifier};
use placet_domain::{Actor, ApplicationId, Timestamp};
use placet_federation::keys::{KeyRing, Keys};
use placet_federation::proof;
use placet_store::{CheckpointSigner, Sealing, Store};

use crate::cli::AuditCommand;
use crate::config::Config;
use crate::output::{note, say};
use crate::toml_file::read_text;

const SEAL_EVERY: Duration = Duration::from_secs(2);
const NO_KEY: &str = "there is no audit key yet; `placet serve` or `placet audit checkpoint` makes it";
const REFUSED: &str = "the audit log's checkpoint is missing or false, so new entries stay unchained; run `placet audit verify`";

struct AuditKey {
    ring: KeyRing,
    public: String,
}

impl AuditKey {
    fn new(keys: &Keys, store: &Store) -> anyhow::Result<Self> {
        let ring = keys.ring(store.now())?;
        Ok(Self { public: ring.audit_public_key()?, ring })
    }
}

impl CheckpointSigner for AuditKey {
    fn sign(&self, checkpoint: &Checkpoint) -> Option<String> {
        self.ring.sign_proof(CHECKPOINT, checkpoint).ok()
    }

    fn verify(&self, token: &str) -> Option<Checkpoint> {
        proof::verify(&self.public, CHECKPOINT, token)
    }
}

/// Every process does this. They take turns, and it needs no engine.
pub async fn keep_sealed(store: Store, keys: Arc<Keys>) {
    let mut last_problem = None;
    loop {
        let problem = AuditKey::new(&keys, &store)
            .and_then(|key| seal(&store, &key))
            .err()
            .map(|error| format!("{error:#}"));
        if let Some(problem) = problem.as_ref().filter(|_| problem != last_problem) {
            tracing::error!(problem, "the audit log cannot be sealed");
        }
        last_problem = problem;
        tokio::time::sleep(SEAL_EVERY).await;
    }
}

fn seal(store: &Store, key: &AuditKey) -> anyhow::Result<()> {
    anyhow::ensure!(store.seal_audit_log(key)? == Sealing::Done, REFUSED);
    Ok(())
}

pub fn run(config: &Config, command: AuditCommand) -> anyhow::Result<()> {
    let open = || -> anyhow::Result<(Option<AuditKey>, Store)> {
        let store = config.existing_store()?;
        Ok((config.existing_keys(&store)?.map(|keys| AuditKey::new(&keys, &store)).transpose()?, store))
    };
    match command {
        AuditCommand::Key => say!("{}", open()?.0.context(NO_KEY)?.public.trim_end()),
        AuditCommand::Checkpoint => {
            let store = config.existing_store()?;
            seal(&store, &AuditKey::new(&config.open_keys(&store)?, &store)?)?;
            say!("{}", store.audit_checkpoint(&Actor::Operator)?.context("the log is empty")?);
        }
        AuditCommand::Verify { checkpoint } => {
            let length = match open()? {
                (Some(key), store) => verify(&store, &key, checkpoint.as_deref())?,
                (None, store) => {
                    // With a checkpoint or a chain, there must have been a key.
                    let is_unchained = |stored: Option<String>, entries: &mut dyn Iterator<Item = _>| {
                        checkpoint.is_none() && stored.is_none() && entries.next().is_none()
                    };
                    anyhow::ensure!(
                        store.walk_audit_chain(&Actor::Operator, is_unchained)?,
                        "the audit key is gone"
                    );
                    note!("note: nothing is chained, as {NO_KEY}");
                    0
                }
            };
            say!("The audit log is whole: {length} entries.");
        }
        AuditCommand::Reindex => {
            say!(
                "Added {} rows to the index.",
                config.existing_store()?.reindex_audit_log(&Actor::Operator)?
            );
        }
        AuditCommand::Report { application, from, until, file } => {
            report(config, &application, [&from, &until], &file)?
        }
        AuditCommand::Receipt { file, key } => {
            let receipt: serde_json::Value = proof::verify(&read_text(&key)?, RECEIPT, &read_text(&file)?)
                .with_context(|| {
                    format!(
                        "{} is not a receipt that the key in {} has signed",
                        file.display(),
                        key.display()
                    )
                })?;
            say!("{receipt:#}");
        }
    }
    Ok(())
}

fn report(
    config: &Config,
    application: &ApplicationId,
    [from, until]: [&str; 2],
    path: &Path,
) -> anyhow::Result<()> {
    let (store, zone, actor) = (config.existing_store()?, config.timezone.0, &Actor::Operator);
    let period = (
        Timestamp::parse_start(from, zone).context("--from")?,
        Timestamp::parse_end(until, zone).context("--until")?,
    );
    let key = AuditKey::new(&config.open_keys(&store)?, &store)?;
    // So that the checkpoint covers every entry in the file.
    seal(&store, &key)?;
    let evidence = store.evidence(actor, application, period)?;
    let counts =
        [evidence.holdings.len(), evidence.changes.len(), evidence.reviews.len(), evidence.leavers.len()];
    let templates = &config.open_templates(&config.public_url(config.listen))?;
    let archive = placet_web::Archive { store: &store, templates, keys: &key.ring, actor, language: None };
    let content = archive.write(evidence).map_err(anyhow::Error::from_boxed)?;
    let write = || -> std::io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        std::io::Write::write_all(&mut file, &content)?;
        Ok(file.persist(path).map(drop)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))?;
    let [grants, changes, reviews, leavers] = counts;
    say!(
        "Wrote {}. Grants: {grants}, changes: {changes}, reviews: {reviews}, leavers: {leavers}.",
        path.display()
    );
    Ok(())
}

fn verify(store: &Store, key: &AuditKey, kept: Option<&Path>) -> anyhow::Result<i64> {
    let read = |path: &Path| {
        key.verify(&read_text(path)?)
            .with_context(|| format!("{} is not a checkpoint of this installation", path.display()))
    };
    let kept = kept.map(read).transpose()?;
    // A refusal has a cause, which the walk then names.
    store.seal_audit_log(key)?;
    let length = store.walk_audit_chain(&Actor::Operator, |stored, entries| {
        let stored = stored
            .map(|token| key.verify(&token).context("the stored checkpoint has a false signature"))
            .transpose()?;
        let mut verifier = Verifier::new(stored.into_iter().chain(kept).collect());
        for entry in entries {
            verifier.accept(&entry)?;
        }
        anyhow::Ok(verifier.finish()?)
    })??;
    store.check_audit_index(&Actor::Operator)?.map_or(Ok(length), |flaw| Err(flaw.into()))
}
