//! The workflow that fetches a SAML provider's metadata.

use placet_store::Mode;

use super::*;

#[test]
fn metadata_that_cannot_be_fetched_is_tried_every_five_minutes_until_the_provider_is_disabled() {
    let (time, provider) = (Skipping::start(), Stub::start());
    let entry =
        format!("[[upstreams]]\nid = 'corp'\nname = 'Corp'\nsaml.metadata_url = '{}'\n", provider.url);
    provider.answer_with(503);
    time.fixture.apply(&entry, Mode::Apply).unwrap();
    time.skip(Span::minutes(11));
    assert_eq!(provider.requests().len(), 3);
    let state = time.fixture.store.metadata_state(&"corp".parse().unwrap()).unwrap().unwrap();
    assert_has(&state.fault.unwrap(), "503");

    time.fixture.apply(&(entry + "disabled = true"), Mode::Apply).unwrap();
    time.finish(ProcessKind::ProviderMetadata.of(&"corp"), "provider-metadata");
    assert_eq!(provider.requests().len(), 3);
}
