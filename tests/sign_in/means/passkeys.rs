//! Passkeys, made and used by Chromium's virtual authenticator.

use super::*;

fn at_localhost(keys: &str) -> Placet {
    Placet::prepare(Security::Plain, "")
        .at_localhost()
        .with_settings(keys, "")
        .with_ready_made_store()
        .serving()
}

impl Placet {
    fn passkeys_in_chromium(&self, part: &str) {
        let (mails, config) =
            (self.smtp.folder.display().to_string(), self.path("placet.toml").display().to_string());
        self.chromium("passkeys.py", &[part, &mails, env!("CARGO_BIN_EXE_placet"), &config]);
    }
}

#[test]
fn chromium_goes_from_a_mail_to_a_decision_with_one_touch_and_on_without_a_password() {
    let placet = at_localhost("");
    placet.vary("remind_after = \"2d\"", "approver_assurance = 450");
    let (first, second) = (placet.request(&["User"]), placet.request(&["R&D"]));
    placet.passkeys_in_chromium("everyday");
    let auditor = placet.signed_in("admin");
    let decision = |id| {
        jwt_part(&json!(auditor.get(&format!("/requests/{id}/receipt")).body.trim()), 1)["decisions"][0]
            .clone()
    };
    assert_eq!(decision(&first)["means"], json!(["password", "passkey"]));
    let alone = decision(&second);
    assert_eq!(
        [&alone["means"], &alone["amr"], &alone["assurance"]],
        [&json!(["passkey"]), &json!(["hwk", "user", "mfa"]), &json!(450)]
    );
    for subject in ["a passkey was added", "a passkey was removed", "the password was removed"] {
        placet.smtp.await_mail("bva", subject);
    }

    let exported = succeed(placet.command().args(["person", "export", "bva"]));
    assert!(exported.contains("New phone") && !exported.contains("cred_id"), "{exported}");
    succeed(placet.command().args(["person", "erase", "bva"]));
    assert_eq!(
        placet.sql("SELECT (SELECT count(*) FROM passkeys) + (SELECT count(*) FROM means_changes)"),
        "0"
    );
}

#[test]
fn chromium_tries_a_replay_another_origin_a_mere_touch_a_copy_a_backup_and_a_disabled_person() {
    let placet = at_localhost("");
    placet.passkeys_in_chromium("refusals");
    assert_has(&placet.output(), "a passkey was refused");
    let signed_in = "SELECT group_concat(level || ' ' || methods, ', ') FROM (SELECT * FROM sessions ORDER BY authenticated_at)";
    assert_eq!(
        placet.sql(signed_in),
        "450 pwd hwk user mfa, 450 hwk user mfa, 400 pwd hwk user mfa, 450 swk user mfa"
    );
    assert_eq!(placet.sql("SELECT count(*) FROM audit_log WHERE action = 'passkey.copied'"), "1");
}

#[test]
fn chromium_opens_accounts_with_passkeys_alone_where_passwords_are_off() {
    let placet = at_localhost("local_passwords = false\nadmin_assurance = 450\nconfirm_first_factor = true");
    placet.passkeys_in_chromium("passwordless");
    assert_eq!(
        placet.sql("SELECT count(*) FROM people WHERE username LIKE 'zoe%' AND password_hash IS NULL"),
        "1"
    );
    assert_has(&succeed(placet.command().arg("doctor")), "they belong to localhost");
}

#[test]
fn someone_without_a_passkey_finds_a_way_to_an_application_that_takes_one() {
    let placet = at_localhost("");
    let page = placet
        .application("stats")
        .authorize(&placet.browser(), &[("acr_values", "urn:placet:assurance:450")]);
    assert!(!page.body.contains("type=\"password\""));
    page.follow("No passkey yet? Sign in another way, and add one").sign_in("ann").shows("Add a passkey");
}
