//! Erasure leaves the opaque id, and with it the facts of who held and decided what. The audit log has
//! nothing else about a person, so it is not touched and its chain still verifies.

use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, PersonId, Refusal};
use serde_json::json;

use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

const NAME: &str = "Erased person";

impl Tx<'_> {
    /// Gives the keys of the mails about them.
    fn erase(&mut self, actor: &Actor, id: &PersonId) -> Result<Vec<String>> {
        self.lock_installation()?;
        let before = self.known_person(id)?;
        if self.administrators()? == [id.clone()] {
            return Err(Refusal::LastAdministrator.into());
        }
        let alias = format!("erased-{}", uuid::Uuid::new_v4().simple());
        let nobody = Person::new(
            id.clone(),
            alias.parse()?,
            format!("{alias}@erased.invalid").parse()?,
            NAME.parse()?,
        );
        self.forget_syncs(&before)?;
        self.save_person(&Person { active: false, ..nobody })?;
        self.end_sessions_of(actor, id, None)?;
        self.end_access_of(actor, id)?;
        self.forget_sign_ins(&before)?;
        self.forget_access_texts(id.as_str())?;
        self.forget_person(id.as_str())?;
        let mails = self.forget_mails(&before)?;
        // Any table that waits for its import may name them.
        self.drop_all_uploads()?;
        if self.drop_staged_imports()? {
            return Err(Refusal::ImportRunning.into());
        }
        self.reassign(actor, crate::access::Affected::Awaiting(id))?;
        self.audit(actor, "person.erased", id, json!({})).map(|()| mails)
    }
}

/// Deletes the files of the mails with these keys.
pub(crate) type MailFiles = Box<dyn Fn(&[String]) -> std::io::Result<()> + Send + Sync>;

impl Store {
    /// Says how an erasure deletes mails that were written to files.
    #[must_use]
    pub fn with_mail_files(
        self,
        discard: impl Fn(&[String]) -> std::io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.0.mail_files.get_or_init(|| Box::new(discard));
        self
    }

    /// Disables the person and forgets who they were. It cannot be undone.
    pub fn erase(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.finish_imports()?;
        self.write(|tx| {
            let mails = tx.erase(actor, person)?;
            // Before the commit, since afterwards nothing says which files were theirs.
            let discarded = self.0.mail_files.get().map_or(Ok(()), |discard| discard(&mails));
            discarded.map_err(|cause| Error::Unfit(format!("cannot delete their mails: {cause}")))
        })
    }
}
