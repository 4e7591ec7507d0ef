//! The identities at other providers that are linked to people.

use diesel::prelude::*;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::sign_in::identity::{Credentials, EID, Identity, LinkedIdentity};
use placet_domain::sign_in::means_change::Kind;
use placet_domain::{Actor, PersonId, Refusal, UpstreamId};
use serde_json::json;

use crate::db::schema::{linked_identities as identities, people, recovery_codes};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(super) fn linked_identities(&mut self, person: &PersonId) -> Result<Vec<LinkedIdentity>> {
        let columns =
            (identities::provider, identities::subject_hash, identities::card, identities::linked_at);
        let own =
            identities::table.filter(identities::person_id.eq(person.as_str())).order(identities::linked_at);
        let linked = |(provider, subject_hash, card, at): (String, String, String, i64)| {
            Ok(LinkedIdentity {
                provider: provider.parse()?,
                subject_hash,
                card: serde_json::from_str(&card)?,
                linked_at: at.into(),
            })
        };
        own.select(columns).load(self.conn)?.into_iter().map(linked).collect()
    }

    fn owner_of(&mut self, identity: &Identity) -> Result<Option<PersonId>> {
        let row = identities::table.find((identity.provider.as_str(), &identity.subject_hash));
        Ok(row
            .select(identities::person_id)
            .first::<String>(self.conn)
            .optional()?
            .map(TryInto::try_into)
            .transpose()?)
    }

    /// Links it, or renews its card. The table's key is what keeps it from a second account, also in a race.
    pub(super) fn link_identity(&mut self, person: &Person, identity: &Identity) -> Result<()> {
        let (provider, card) =
            (identity.provider.as_str(), identities::card.eq(serde_json::to_string(&identity.card)?));
        let key = (identities::provider.eq(provider), identities::subject_hash.eq(&identity.subject_hash));
        let row = (
            key,
            identities::person_id.eq(person.id.as_str()),
            card.clone(),
            identities::linked_at.eq(self.now.millis()),
        );
        if self.owner_of(identity)?.is_none() {
            let name = self.provider_name(&identity.provider)?;
            self.tell_of_means(&person.id, Kind::IdentityLinked, &name)?;
        }
        if execute_on_either!(
            self,
            diesel::insert_into(identities::table).values(row).on_conflict_do_nothing()
        )? > 0
        {
            return self.audit(
                &Actor::Person(person.clone()),
                "identity.linked",
                &person.id,
                json!({ "provider": provider }),
            );
        }
        let own = identities::table
            .find((provider, &identity.subject_hash))
            .filter(identities::person_id.eq(person.id.as_str()));
        if diesel::update(own).set(card).execute(self.conn)? > 0 {
            Ok(())
        } else {
            Err(Refusal::IdentityTaken.into())
        }
    }

    pub(crate) fn credentials(&mut self, person: &PersonId) -> Result<Credentials> {
        let (has_own, directory) = (
            people::table.find(person.as_str()).select(people::password_hash.is_not_null()),
            self.password_directory(person)?,
        );
        Ok(Credentials {
            has_password: has_own.first(self.conn)? || directory.is_some(),
            directory,
            has_totp: self.totp(person)?.is_some_and(|(sealed, _)| sealed.is_some()),
            recovery_codes: recovery_codes::table
                .filter(recovery_codes::person_id.eq(person.as_str()))
                .count()
                .get_result(self.conn)?,
            identities: self.linked_identities(person)?,
            passkeys: self.passkeys(person)?,
        })
    }

    /// Less a password, where those are turned off.
    pub(super) fn usable_credentials(&mut self, person: &PersonId) -> Result<Credentials> {
        Ok(self.credentials(person)?.under(self.guards()?))
    }

    /// After a means has been removed. `usable` are the providers that can still be signed in through.
    pub(super) fn require_way_in(&mut self, person: &PersonId, usable: &[UpstreamId]) -> Result<()> {
        let mut left = self.usable_credentials(person)?;
        left.identities.retain(|own| usable.contains(&own.provider));
        if left.has_way_in() { Ok(()) } else { Err(Refusal::LastWayIn.into()) }
    }

    fn provider_name(&mut self, id: &UpstreamId) -> Result<String> {
        let unlisted = || if id.as_str() == EID { "eID".to_owned() } else { id.to_string() };
        Ok(self.upstream(id)?.map_or_else(unlisted, |(own, _)| own.name.to_string()))
    }
}

impl Store {
    pub fn owner_of(&self, identity: &Identity) -> Result<Option<PersonId>> {
        self.read(|tx| tx.owner_of(identity))
    }

    /// The person whom a directory has pushed under the id that this provider's `directory_match` names.
    pub fn directory_person(&self, provider: &UpstreamId, directory_id: &str) -> Result<Option<PersonId>> {
        self.read(|tx| match tx.upstream(provider)?.and_then(|(upstream, _)| upstream.directory_match) {
            Some(matched) => tx.pushed_as(matched.id, directory_id),
            None => Ok(None),
        })
    }

    pub fn credentials(&self, actor: &Actor, person: &PersonId) -> Result<Credentials> {
        actor.require(Action::ManageSignIns(person))?;
        self.snapshot(|tx| {
            tx.person(person)?.ok_or(Refusal::NoSuchUser)?;
            tx.credentials(person)
        })
    }

    /// For the steps of a sign-in, which have no actor yet. A password does not count where those are turned off.
    pub fn ways_in(&self, person: &PersonId) -> Result<Credentials> {
        self.read(|tx| tx.usable_credentials(person))
    }

    pub fn link_identity(&self, person: &Person, identity: &Identity) -> Result<()> {
        self.write(|tx| tx.link_identity(person, identity))
    }

    /// `usable` are the providers that can still be signed in through: a link to another is no way in.
    pub fn unlink_identity(&self, person: &Person, subject_hash: &str, usable: &[UpstreamId]) -> Result<()> {
        self.write(|tx| {
            tx.lock_person(&person.id)?;
            let all = tx.linked_identities(&person.id)?;
            let Some(leaving) = all.iter().find(|own| own.subject_hash == subject_hash) else {
                return Ok(());
            };
            let name = tx.provider_name(&leaving.provider)?;
            tx.tell_of_means(&person.id, Kind::IdentityRemoved, &name)?;
            diesel::delete(identities::table.find((leaving.provider.as_str(), subject_hash)))
                .execute(tx.conn)?;
            tx.require_way_in(&person.id, usable)?;
            tx.audit(
                &Actor::Person(person.clone()),
                "identity.unlinked",
                &person.id,
                json!({ "provider": leaving.provider }),
            )
        })
    }
}
