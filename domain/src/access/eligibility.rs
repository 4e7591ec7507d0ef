//! Who can get roles in an application and client at all: a closed client's members, and those whom the policy calls eligible.

use crate::catalog::application::Application;
use crate::people::condition::Condition;
use crate::people::profile::Profile;
use crate::{ClientId, Named, Refusal};

/// The clients that have `join = "members"`.
#[derive(Clone, Debug, Default)]
pub struct ClosedClients(pub Vec<Named<ClientId>>);

impl ClosedClients {
    fn find(&self, client: &ClientId) -> Option<&Named<ClientId>> {
        self.0.iter().find(|own| own.id == *client)
    }

    /// Whether it matters there who someone is.
    pub fn restrict(&self, application: &Application, client: &ClientId) -> bool {
        self.find(client).is_some() || condition(application, client).is_some()
    }

    pub fn check(
        &self,
        profile: &Profile,
        application: &Application,
        client: &ClientId,
    ) -> Result<(), Refusal> {
        if let Some(closed) = self.find(client).filter(|_| !profile.is_member(client)) {
            return Err(Refusal::NotAMember { value: closed.name.clone() });
        }
        match condition(application, client).filter(|own| !own.matches(profile)) {
            Some(unmet) => Err(Refusal::NotEligible {
                application: application.name.to_string(),
                value: unmet.to_string(),
            }),
            None => Ok(()),
        }
    }
}

fn condition<'a>(application: &'a Application, client: &ClientId) -> Option<&'a Condition> {
    application.policy(client)?.eligible.as_ref()
}

/// Where one person can get roles.
#[derive(Clone, Debug)]
pub struct Eligibility {
    pub closed: ClosedClients,
    pub profile: Profile,
}

impl Eligibility {
    pub fn check(&self, application: &Application, client: &ClientId) -> Result<(), Refusal> {
        self.closed.check(&self.profile, application, client)
    }

    pub fn can_request(&self, application: &Application) -> bool {
        application.policies.iter().any(|policy| self.check(application, &policy.client).is_ok())
    }
}
