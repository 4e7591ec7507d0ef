//! Encrypted assertions: AES for the content, RSA-OAEP for its key.

use openssl::base64::{decode_block, encode_block};
use openssl::encrypt::Decrypter;
use openssl::hash::MessageDigest;
use openssl::rsa::Padding;
use openssl::symm;
use openssl::x509::X509;
use placet_domain::catalog::saml::Cipher;
use roxmltree::Node;

use super::SIGNATURE;
use super::signature::key_info;
use super::xml::{Element, Reading};
use crate::keys::KeyRing;
use crate::{Result, secret};

const ENCRYPTION: &str = "http://www.w3.org/2001/04/xmlenc#";

pub fn encrypt(assertion: &Element, certificate_pem: &str, choice: Cipher) -> Result<Element> {
    let (cipher, uri) = match choice {
        Cipher::Aes256Gcm => (symm::Cipher::aes_256_gcm(), "http://www.w3.org/2009/xmlenc11#aes256-gcm"),
        Cipher::Aes128Gcm => (symm::Cipher::aes_128_gcm(), "http://www.w3.org/2009/xmlenc11#aes128-gcm"),
        Cipher::Aes256Cbc => (symm::Cipher::aes_256_cbc(), "http://www.w3.org/2001/04/xmlenc#aes256-cbc"),
        Cipher::Aes128Cbc => (symm::Cipher::aes_128_cbc(), "http://www.w3.org/2001/04/xmlenc#aes128-cbc"),
    };
    let (key, iv) = (secret::random_bytes::<32>()?, secret::random_bytes::<16>()?);
    let (key, iv, plain) =
        (&key[..cipher.key_len()], &iv[..cipher.iv_len().unwrap_or(0)], assertion.to_string());
    let content = if matches!(choice, Cipher::Aes256Gcm | Cipher::Aes128Gcm) {
        let mut tag = [0; 16];
        [iv, &symm::encrypt_aead(cipher, key, Some(iv), &[], plain.as_bytes(), &mut tag)?, &tag].concat()
    } else {
        [iv, &symm::encrypt(cipher, key, Some(iv), plain.as_bytes())?].concat()
    };

    let certificate = X509::from_pem(certificate_pem.as_bytes())?;
    let recipient = certificate.public_key()?.rsa()?;
    let mut wrapped = vec![0; recipient.size() as usize];
    recipient.public_encrypt(key, &mut wrapped, Padding::PKCS1_OAEP)?;

    let method = |uri: &str| Element::new("xenc:EncryptionMethod").with("Algorithm", uri);
    let data = |bytes: &[u8]| {
        Element::new("xenc:CipherData").child(Element::new("xenc:CipherValue").text(encode_block(bytes)))
    };
    let encrypted_key = Element::new("xenc:EncryptedKey").children([
        method(&format!("{ENCRYPTION}rsa-oaep-mgf1p")),
        key_info(&encode_block(&certificate.to_der()?)),
        data(&wrapped),
    ]);
    let encrypted = Element::new("xenc:EncryptedData")
        .with("xmlns:xenc", ENCRYPTION)
        .with("Type", format!("{ENCRYPTION}Element"));
    let key_info = Element::new("ds:KeyInfo").with("xmlns:ds", SIGNATURE).child(encrypted_key);
    Ok(Element::new("saml:EncryptedAssertion").child(encrypted.children([
        method(uri),
        key_info,
        data(&content),
    ])))
}

/// Every failure looks the same. CBC would still tell a forger about its padding, so it is taken only
/// from a response whose signature has been checked.
pub fn decrypt(encrypted: Node<'_, '_>, keys: &KeyRing, is_authentic: bool) -> Option<String> {
    let find =
        |name: &'static str| encrypted.descendants().find(|node| node.has_tag_name((ENCRYPTION, name)));
    let value = |node: Node<'_, '_>| {
        decode_block(&node.first(ENCRYPTION, "CipherData")?.content().split_whitespace().collect::<String>())
            .ok()
    };
    let method = |node: Node<'_, '_>| Some(node.attribute("Algorithm")?.rsplit('#').next()?.to_owned());
    let (data, wrapped) = (find("EncryptedData")?, find("EncryptedKey")?);

    let transport = wrapped
        .first(ENCRYPTION, "EncryptionMethod")
        .filter(|own| method(*own).is_some_and(|name| name.starts_with("rsa-oaep")))?;
    let digest = |name: &str| {
        let is_sha256 = transport.children().any(|own| {
            own.tag_name().name() == name && method(own).is_some_and(|uri| uri.ends_with("sha256"))
        });
        if is_sha256 { MessageDigest::sha256() } else { MessageDigest::sha1() }
    };
    let sealed_key = value(wrapped)?;
    let key = keys.decryption_keys().find_map(|own| {
        let mut decrypter = Decrypter::new(&own.private).ok()?;
        decrypter
            .set_rsa_padding(Padding::PKCS1_OAEP)
            .and(decrypter.set_rsa_oaep_md(digest("DigestMethod")))
            .and(decrypter.set_rsa_mgf1_md(digest("MGF")))
            .ok()?;
        let mut key = vec![0; own.private.size()];
        decrypter.decrypt(&sealed_key, &mut key).ok().map(|length| key[..length].to_vec())
    })?;

    let (cipher, is_gcm) = match method(data.first(ENCRYPTION, "EncryptionMethod")?)?.as_str() {
        "aes128-gcm" => (symm::Cipher::aes_128_gcm(), true),
        "aes256-gcm" => (symm::Cipher::aes_256_gcm(), true),
        "aes128-cbc" if is_authentic => (symm::Cipher::aes_128_cbc(), false),
        "aes256-cbc" if is_authentic => (symm::Cipher::aes_256_cbc(), false),
        _ => return None,
    };
    let content = value(data).filter(|_| key.len() == cipher.key_len())?;
    let (iv, body) = content.split_at_checked(cipher.iv_len()?)?;
    let plain = if is_gcm {
        let (body, tag) = body.split_at_checked(body.len().checked_sub(16)?)?;
        symm::decrypt_aead(cipher, &key, Some(iv), &[], body, tag).ok()?
    } else {
        // XML Encryption pads with arbitrary bytes and a count, which OpenSSL would refuse.
        let mut crypter = symm::Crypter::new(cipher, symm::Mode::Decrypt, &key, Some(iv)).ok()?;
        crypter.pad(false);
        let mut plain = vec![0; body.len() + cipher.block_size()];
        let length = crypter.update(body, &mut plain).ok()?;
        plain.truncate(length.checked_sub(usize::from(*plain.get(length.checked_sub(1)?)?))?);
        plain
    };
    String::from_utf8(plain).ok()
}
