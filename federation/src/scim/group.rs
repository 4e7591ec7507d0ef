//! Between a group and its SCIM resource.

use placet_domain::people::directory::DirectoryGroup;
use placet_domain::people::group::Group;
use placet_domain::{GroupId, Refusal};
use serde_json::{Value, json};

use super::user::{address, reference};
use super::{GROUP, without_empty};

pub fn resource(
    base: &str,
    DirectoryGroup { group, external_id, created_at, modified_at }: &DirectoryGroup,
) -> Value {
    without_empty(json!({
        "schemas": [GROUP.schema],
        "id": group.id,
        "externalId": external_id,
        "displayName": group.name,
        "members": Vec::from_iter(group.members.iter().flatten().map(|member| reference(base, member))),
        "meta": { "resourceType": GROUP.name, "created": created_at, "lastModified": modified_at, "location": address(base, GROUP.name, group.id.as_str()) },
    }))
}

pub fn read(id: &GroupId, resource: &Value) -> Result<DirectoryGroup, Refusal> {
    let entry = GROUP.clean(resource)?;
    let members = entry["members"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|own| own["value"].as_str().unwrap_or_default().parse());
    Ok(DirectoryGroup {
        group: Group {
            id: id.clone(),
            name: entry["displayName"].as_str().unwrap_or_default().parse()?,
            members: Some(members.collect::<Result<_, _>>()?),
        },
        external_id: entry["externalId"].as_str().map(str::to_owned),
        created_at: None,
        modified_at: None,
    })
}
