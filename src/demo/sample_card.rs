//! A stand-in for an eID card in its reader. It plays the proxy that passes a card's certificate on, so Placet
//! checks the chain and the revocation list as it would a real card's.

use std::net::IpAddr;
use std::path::Path;

use axum::Router;
use axum::extract::{RawQuery, State};
use axum::response::Redirect;
use axum::routing::get;
use openssl::asn1::{Asn1Object, Asn1OctetString, Asn1Time};
use openssl::bn::BigNum;
use openssl::ec::{EcGroup, EcKey};
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkey::{PKey, Private};
use openssl::x509::extension::{BasicConstraints, KeyUsage};
use openssl::x509::{X509, X509CrlBuilder, X509Extension, X509Name, X509RevokedBuilder};
use placet_web::App;

use crate::config::{Eid, PublicUrl};

const HEADER: &str = "x-sample-card";
const READER: &str = "/demo/reader";
const DAYS: u32 = 3650;

type Issuer = (X509, PKey<Private>);

/// Without an issuer, an authority that signs its own.
fn certify(subject: &[(Nid, &str)], issuer: Option<&Issuer>) -> Result<Issuer, ErrorStack> {
    let key = PKey::from_ec_key(EcKey::generate(&*EcGroup::from_curve_name(Nid::X9_62_PRIME256V1)?)?)?;
    let mut name = X509Name::builder()?;
    subject.iter().try_for_each(|(field, text)| name.append_entry_by_nid(*field, text))?;
    let (name, mut new) = (name.build(), X509::builder()?);
    new.set_version(2)?;
    new.set_serial_number(&*BigNum::from_u32(1 + u32::from(issuer.is_some()))?.to_asn1_integer()?)?;
    new.set_subject_name(&name)?;
    new.set_issuer_name(issuer.map_or(&name, |own| own.0.subject_name()))?;
    new.set_pubkey(&key)?;
    new.set_not_before(&*Asn1Time::days_from_now(0)?)?;
    new.set_not_after(&*Asn1Time::days_from_now(DAYS)?)?;
    new.append_extension(match issuer {
        Some(_) => KeyUsage::new().digital_signature().build()?,
        None => BasicConstraints::new().critical().ca().build()?,
    })?;
    new.sign(issuer.map_or(&key, |own| &own.1), MessageDigest::sha256())?;
    Ok((new.build(), key))
}

/// It names one card, which is not the sample.
fn revocation_list((authority, key): &Issuer) -> Result<Vec<u8>, ErrorStack> {
    let (mut list, mut lost, now) =
        (X509CrlBuilder::new()?, X509RevokedBuilder::new()?, Asn1Time::days_from_now(0)?);
    lost.set_serial_number(&*BigNum::from_u32(3)?.to_asn1_integer()?)?;
    lost.set_revocation_date(&now)?;
    list.add_revoked(lost.build())?;
    list.set_issuer_name(authority.subject_name())?;
    list.set_last_update(&now)?;
    list.set_next_update(&*Asn1Time::days_from_now(DAYS)?)?;
    // The authority's key id and the list's number, both 1, which every list must have.
    for (id, der) in [("2.5.29.35", &[0x30, 3, 0x80, 1, 1][..]), ("2.5.29.20", &[2, 1, 1])] {
        list.append_extension(X509Extension::new_from_der(
            &*Asn1Object::from_str(id)?,
            false,
            &*Asn1OctetString::new_from_bytes(der)?,
        )?)?;
    }
    list.sign(key, MessageDigest::sha256())?;
    list.build()?.to_der()
}

/// The settings that trust the stand-in, and its routes. `own` is the address that the demo calls itself from.
pub fn set_up(base: &str, own: IpAddr, data_dir: &Path) -> anyhow::Result<(Eid, Router<App>)> {
    let authority = certify(&[(Nid::COMMONNAME, "Sample Citizen CA")], None)?;
    let holder = [(Nid::COMMONNAME, "Sam Peeters (Authentication)"), (Nid::SERIALNUMBER, "00000000097")];
    let card = openssl::base64::encode_block(&certify(&holder, Some(&authority))?.0.to_der()?);
    let (list, path) =
        (revocation_list(&authority)?, std::path::absolute(data_dir.join("sample-authority.pem"))?);
    std::fs::write(&path, authority.0.to_pem()?)?;

    let read = async move |State(app): State<App>, RawQuery(query): RawQuery| {
        let address = format!("{}/eid/card?{}", app.public_url, query.unwrap_or_default());
        let answer = app.http.get(address).header(HEADER, &card).send().await.ok();
        let onward = answer.as_ref().and_then(|own| own.headers().get("location")?.to_str().ok());
        Redirect::to(onward.unwrap_or("/demo"))
    };
    let routes =
        Router::new().route("/eid/card", get(read)).route("/revoked", get(async move || list.clone()));
    let settings = Eid {
        url: Some(PublicUrl(format!("{base}{READER}"))),
        authorities: Some(path),
        issuers: Some(vec!["Sample Citizen CA".to_owned()]),
        crl_url: Some(placet_domain::address::WebAddress::parse(&format!("{base}{READER}/revoked"))?),
        proxy_header: Some(HEADER.to_owned()),
        trusted_proxies: vec![own, std::net::Ipv4Addr::LOCALHOST.into()],
        ..Eid::default()
    };
    Ok((settings, Router::new().nest(READER, routes)))
}
