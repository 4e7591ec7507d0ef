//! The policy enforcement point: the check that a reverse proxy makes in front of an application.

pub mod check;
pub mod hand_over;

use placet_domain::Refusal;
use placet_domain::address::WebAddress;
use placet_domain::catalog::application::{Application, at_address, loosely_at_address};

use crate::{App, Result};

/// The one application that a proxy would route `address` to. Where several share it, `named` picks.
fn application_at(
    app: &App,
    field: &'static str,
    address: &WebAddress,
    named: Option<&str>,
) -> Result<Application> {
    let all = app.store.applications()?;
    let fitting = |address: &WebAddress| {
        let mut found = at_address(&all, address);
        found.retain(|application| named.is_none_or(|id| application.id.as_str() == id));
        found
    };
    match (fitting(&address.as_routed()).as_slice(), fitting(address).as_slice()) {
        // Where the readings differ, Placet cannot know which one the proxy or the server behind it takes.
        ([routed], [written])
            if routed.id == written.id
                && loosely_at_address(&all, address).iter().any(|own| own.id == routed.id) =>
        {
            Ok((*routed).clone())
        }
        _ => Err(Refusal::NoSingleApplication { field, value: address.url().to_string() }.into()),
    }
}
