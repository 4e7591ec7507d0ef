//! Encrypted assertions: AES for the content, RSA-OAEP for its key.

use openssl::base64::encode_block;
use openssl::rsa::Padding;
use openssl::symm;
use openssl::x509::X509;
use placet_domain::saml::Cipher;

use super::SIGNATURE;
use super::signature::key_info;
use super::xml::Element;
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
