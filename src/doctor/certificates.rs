//! Finds certificates that have run out or soon will.

use anyhow::{Context, anyhow};
use openssl::asn1::Asn1Time;
use openssl::base64::decode_block;
use openssl::x509::X509;
use placet_store::{Clock, Store};

use super::Report;
use crate::config::Config;

const SOON: i32 = 30;

/// Certificates that serve one purpose. The one that lasts longest counts, since they overlap in a rotation.
struct Holder {
    name: String,
    certificates: anyhow::Result<Vec<X509>>,
    remedy: &'static str,
}

/// The catalog's are in PEM, and Placet's own in bare Base64.
fn parse(texts: &[String]) -> anyhow::Result<Vec<X509>> {
    let one =
        |text: &String| X509::from_pem(text.as_bytes()).or_else(|_| X509::from_der(&decode_block(text)?));
    Ok(texts.iter().map(one).collect::<Result<_, _>>()?)
}

fn holders(config: &Config, store: Option<&Store>, own: Vec<String>) -> anyhow::Result<Vec<Holder>> {
    let mut all = Vec::new();
    for (key, path) in [
        ("tls.certificate", config.tls.as_ref().map(|tls| &tls.certificate)),
        ("eid.certificate", config.eid.as_ref().and_then(|eid| eid.certificate.as_ref())),
        ("temporal.certificate", config.temporal.certificate.as_ref()),
        ("temporal.ca_file", config.temporal.ca_file.as_ref()),
        ("mail.ca_file", config.mail.ca_file.as_ref()),
    ] {
        let Some(pem) = config.read_file(key, path).transpose() else { continue };
        let certificates =
            pem.and_then(|pem| Ok(vec![X509::from_pem(&pem).context("it holds no certificate")?]));
        all.push(Holder { name: key.to_owned(), certificates, remedy: "Renew the file." });
    }
    let mut stored = Vec::from_iter(
        own.into_iter().map(|one| ("one of Placet's own".to_owned(), vec![one], "Run `placet keys rotate`.")),
    );
    if let Some(store) = store {
        let remedy = "Apply its new metadata.";
        let applications = store.applications()?.to_vec().into_iter();
        stored.extend(applications.filter_map(|own| {
            Some((format!("application {}", own.id), own.saml?.signing_certificates, remedy))
        }));
        let providers = store.upstreams()?.into_iter();
        stored.extend(
            providers
                .filter_map(|own| Some((format!("provider {}", own.id), own.saml?.certificates, remedy))),
        );
    }
    all.extend(stored.into_iter().map(|(name, texts, remedy)| Holder {
        name,
        certificates: parse(&texts),
        remedy,
    }));
    Ok(all)
}

pub fn check(
    config: &Config,
    store: Option<&Store>,
    own: Vec<String>,
    report: &mut Report,
) -> anyhow::Result<()> {
    let (now, mut lasting) = (Asn1Time::from_unix(Clock::default().now().seconds())?, 0);
    for Holder { name, certificates, remedy } in holders(config, store, own)? {
        let last = certificates.map(|all| {
            all.into_iter().reduce(|one, other| if one.not_after() < other.not_after() { other } else { one })
        });
        match last {
            Ok(None) => {}
            Ok(Some(last)) if last.not_after() < now => {
                report.fault("certificates", &anyhow!("{name} ran out on {}", last.not_after()), remedy)
            }
            Ok(Some(last)) if now.diff(last.not_after())?.days < SOON => {
                report.warn("certificates", &format!("{name} runs out on {}", last.not_after()), remedy)
            }
            Ok(Some(_)) => lasting += 1,
            Err(cause) => report.fault("certificates", &cause.context(name), remedy),
        }
    }
    report.well("certificates", &format!("{lasting} last for {SOON} days or more"));
    Ok(())
}
