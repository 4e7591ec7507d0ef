//! Switching on a role on demand. The grant stays what it was, so whatever ends it ends the activation too.

use serde::Serialize;

use crate::access::grant::{Grant, earlier_end};
use crate::catalog::policy::Policy;
use crate::{
    ActivationId, ApplicationId, ClientId, Level, Named, PersonId, Refusal, RoleName, Span, Timestamp, text,
};

/// What someone asks for, always for themselves.
#[derive(Clone, Debug)]
pub struct Demand {
    pub application: ApplicationId,
    /// Can be left out where they hold the role in one client only.
    pub client: Option<ClientId>,
    pub role: RoleName,
    pub reason: String,
    /// Left out, as long as the policy allows.
    pub period: Option<Span>,
    /// Of their sign-in.
    pub level: Level,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Activation {
    pub id: ActivationId,
    pub person: Named<PersonId>,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub role: RoleName,
    pub reason: String,
    pub level: Level,
    pub started_at: Timestamp,
    /// When it has ended, or will.
    pub valid_until: Timestamp,
    pub is_running: bool,
}

impl Demand {
    /// The one of the person's grants that is to be switched on: of several, the one that lasts longest.
    pub fn grant<'a>(&self, held: &'a [Grant]) -> Result<&'a Grant, Refusal> {
        let is_meant = |own: &&Grant| {
            (&own.application.id, &own.role) == (&self.application, &self.role)
                && own.on_demand.is_some()
                && self.client.as_ref().is_none_or(|client| own.client.id == *client)
        };
        let clients = std::collections::BTreeSet::from_iter(
            held.iter().filter(is_meant).map(|own| own.client.id.as_str()),
        );
        if clients.len() > 1 {
            return Err(Refusal::SeveralClients { clients: Vec::from_iter(clients).join(", ") });
        }
        let longest =
            held.iter().filter(is_meant).max_by_key(|own| (own.valid_until.is_none(), own.valid_until));
        longest.ok_or_else(|| Refusal::NotOnDemand { role: self.role.to_string() })
    }

    /// Spaces, dots and invisible characters are no reason.
    pub fn reason(&self) -> Result<String, Refusal> {
        let reason = text::paragraph("reason", &self.reason)?;
        if reason.chars().any(char::is_alphanumeric) {
            Ok(reason)
        } else {
            Err(Refusal::Missing { field: "reason" })
        }
    }

    /// Until when the gate lets that grant be on.
    pub fn end(&self, grant: &Grant, policy: &Policy, now: Timestamp) -> Result<Timestamp, Refusal> {
        self.level.require(policy.approver_assurance)?;
        let latest =
            now + grant.on_demand.ok_or_else(|| Refusal::NotOnDemand { role: self.role.to_string() })?;
        match self.period.map_or(latest, |period| now + period) {
            end if end > latest => Err(Refusal::PeriodTooLong { at: latest }),
            end => Ok(earlier_end(Some(end), grant.valid_until).unwrap_or(end)),
        }
    }
}
