//! Typed ids, so that one kind cannot be passed for another.

use serde::Serialize;

use crate::Refusal;
use crate::text::{self, checked_string};

/// Catalog ids appear in addresses, CSV claims and headers, so their alphabet is small.
fn slug(text: &str) -> Result<String, Refusal> {
    let plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    if plain && text.len() <= 64 && text.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        Ok(text.to_owned())
    } else {
        Err(Refusal::BadId { value: text.to_owned() })
    }
}

checked_string!(ApplicationId, slug);
checked_string!(
    /// A tenant, never an OAuth client.
    ClientId,
    slug
);
checked_string!(ThemeId, slug);
checked_string!(GroupId, |value| text::line("group", value));
checked_string!(DeliveryId, slug);
checked_string!(GrantId, slug);
checked_string!(CampaignId, slug);
checked_string!(QuestionId, slug);
checked_string!(RequestId, slug);
checked_string!(SessionId, slug);
checked_string!(UpstreamId, slug);
checked_string!(ChangeId, slug);
checked_string!(ImportId, slug);
checked_string!(LinkId, slug);
checked_string!(MeansChangeId, slug);
checked_string!(RenameId, slug);
checked_string!(ReviewId, slug);
checked_string!(RuleId, slug);
checked_string!(ActivationId, slug);
checked_string!(BundleId, slug);
checked_string!(BundleRequestId, slug);
checked_string!(DirectoryId, slug);
checked_string!(SyncRunId, slug);
checked_string!(AppSessionId, slug);
checked_string!(
    /// The federation id.
    PersonId,
    |value| text::line("federation_id", value)
);

/// An id with the name that pages show for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Named<Id> {
    pub id: Id,
    pub name: String,
}
