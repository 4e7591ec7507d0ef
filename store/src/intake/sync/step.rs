//! What is to become of one person. The plan and the write both ask here, each with the person as they find them.

use placet_domain::intake::sync::reading::Reading;
use placet_domain::intake::sync::run::Kind;
use placet_domain::people::leaver::Origin;
use placet_domain::people::link::{Link, Owned, Standing};
use placet_domain::people::person::Person;
use placet_domain::{DirectoryId, PersonId, Refusal};

use crate::Result;
use crate::db::transaction::Tx;

/// Where the account does not get its way.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Exceptions {
    /// Each of these two is someone else's.
    pub username: bool,
    pub email: bool,
    /// The fields whose removal waits for an administrator.
    pub kept: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub subject: usize,
    pub exceptions: Exceptions,
    /// What the report calls it.
    pub kind: Option<Kind>,
}

pub(super) struct Outcome {
    pub person: Person,
    pub link: Link,
    /// Whether the directory has only now said that they have left.
    pub is_leaver: bool,
}

impl Tx<'_> {
    /// `before` is `None` for a newcomer, and has no link for someone who is being adopted.
    pub(super) fn outcome_of(
        &mut self,
        step: &Step,
        (directory, reading): (&DirectoryId, &Reading),
        before: Option<(&Person, Option<&Link>)>,
        manager: Option<&PersonId>,
    ) -> Result<Outcome> {
        let subject = &reading.subjects[step.subject];
        let (before, linked) = before.map_or((None, None), |(person, link)| (Some(person), link));
        // A link to a directory that was given up still says what that one gave, and whether it disabled them.
        let (was, owned) =
            linked.map_or((Standing::Active, Owned::new()), |own| (own.standing, own.owns.clone()));
        let (mut person, mut link) = match &subject.changed {
            Some(packed) => {
                let mut account = packed.unpack()?;
                account.username.take_if(|_| step.exceptions.username);
                account.email.take_if(|_| step.exceptions.email);
                for (person, field) in
                    before.iter().flat_map(|own| step.exceptions.kept.iter().map(move |field| (own, field)))
                {
                    account.keep(field, person);
                }
                let person = match before {
                    Some(before) => account.onto(before, &owned)?,
                    None => account.newcomer(subject.person.clone().ok_or(Refusal::NoSuchUser)?)?,
                };
                let link = Link {
                    directory: directory.clone(),
                    owns: account.owns(),
                    entry: account.id,
                    dn: account.dn,
                    standing: account.standing,
                    account_name: account.account_name.map(|own| own.to_string()),
                    principal_name: account.principal_name.map(|own| own.to_string()),
                    primary_group: account.primary_group,
                    manager: linked.and_then(|own| own.manager.clone()),
                    fingerprint: (step.exceptions == Exceptions::default()).then(|| packed.fingerprint()),
                };
                (person, link)
            }
            None => before.cloned().zip(linked.cloned()).ok_or(Refusal::Erased)?,
        };
        if reading.has_vanished(subject) {
            (link.standing, link.fingerprint) = (Standing::Vanished, None);
        }
        if link.standing != Standing::Active {
            person.active = false;
            return Ok(Outcome { person, link, is_leaver: was == Standing::Active });
        }
        if was != Standing::Active && subject.known.is_some() {
            person.active = self.may_activate(before, Origin::Directory)? && !person.has_ended(self.now);
        }
        if manager.is_some()
            || link.manager.is_some() && step.exceptions.kept.iter().all(|own| own != "manager")
        {
            (person.manager, link.manager) = (manager.cloned(), manager.cloned());
        }
        Ok(Outcome { person, link, is_leaver: false })
    }
}
