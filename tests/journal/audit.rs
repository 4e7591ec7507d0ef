//! Proof for auditors: the chained log, its export, and receipts.

use std::process::Command;

use crate::harness::*;

/// The chain as the manual describes it, by other code than Placet's.
const RECOMPUTE: &str = r#"
import hashlib, json, sys
entries = sorted((e for e in map(json.loads, open(sys.argv[1])) if e["position"]), key=lambda e: e["position"])
last = ""
for e in entries:
    fields = [last] + [e[name] for name in "position id at_ms actor action subject detail".split()]
    last = hashlib.sha256(json.dumps(fields, separators=(",", ":"), ensure_ascii=False).encode()).hexdigest()
    assert last == e["hash"], e
print(len(entries))
"#;

#[test]
fn an_auditor_searches_exports_and_verifies_a_receipt_offline() {
    let placet = Placet::start();
    placet.apply("[[users]]\nusername = 'lead'\nemail = 'lead@example.org'\nname = 'Lea'\nplatform_roles = ['auditor']");
    let (id, auditor, ann) = (placet.request(&["R&D"]), placet.signed_in("lead"), placet.signed_in("ann"));
    ann.get(&format!("/requests/{id}/receipt")).is(409);
    placet.governor("bva").decide(&id, "approve").expect(200);
    placet
        .technical("stats")
        .call("PATCH", "/users/fed-bva/ail", json!({"add": "Sécurité \"1\""}))
        .expect(200);
    placet.chromium("audit.py", &[]);

    let page = ann.get(&format!("/requests/{id}"));
    page.press("Give back", &[("reason", "I have moved on")]).shows("taken back");
    let holders =
        |day| auditor.open("/audit/holders", &[("application", "stats"), ("role", "R&D"), ("day", day)]);
    holders("").shows("Zoë O'Brien");
    for day in ["2020-01-01", "2131-01-01"] {
        holders(day).shows("Nobody held it");
    }
    holders("soon").is(400);
    assert_ne!(auditor.get(&format!("/requests/{id}")).is(200).link("receipt"), None);
    auditor.get("/admin/mail").is(403);

    let search = |query: &Fields<'_>| auditor.open("/audit/log.csv", query).body.lines().count() - 1;
    assert_eq!(search(&[("about", "bva@example.org"), ("action", "request.")]), 1);
    assert_eq!([search(&[("action", "%")]), search(&[("until", "2020-01-01")])], [0, 0]);
    until("the running service to chain the log", || {
        !auditor.get("/audit/log.jsonl").body.contains("\"hash\":null")
    });
    let export = auditor.get("/audit/log.jsonl").body;
    let checked =
        succeed(tool("python").args(["-X", "utf8", "-c", RECOMPUTE]).arg(placet.write("log.jsonl", &export)));
    assert!(checked.trim().parse::<usize>().unwrap() > 30);

    let key = placet.write("key.pem", &placet.browser().get("/audit/key").body);
    let offline = |name: &str, content: &str| {
        let mut command = crate::harness::placet();
        outcome(command.args(["audit", "receipt"]).arg(placet.write(name, content)).arg("--key").arg(&key))
    };
    let signed = page.follow("signed receipt").body;
    let receipt: Value = serde_json::from_str(&offline("receipt.jws", &signed).1).unwrap();
    let decision = &receipt["decisions"][0];
    assert_eq!(
        json!([
            receipt["request"],
            decision["approver"],
            decision["assurance"],
            receipt["grant"]["terms"]["roles"]
        ]),
        json!([id, "fed-bva", 200, ["R&D"]])
    );
    let forged = format!("{}AAAAAAAA", &signed[..signed.trim_end().len() - 8]);
    assert_has(&offline("forged.jws", &forged).1, "is not a receipt");
    assert_has(&offline("checkpoint.jws", &auditor.get("/audit/checkpoint").body).1, "is not a receipt");
}

#[test]
fn verify_names_what_was_done_to_a_log_that_several_processes_wrote() {
    let database = new_postgres_database();
    let placet = Placet::prepare(Security::Plain, &format!("[database]\nurl = '{database}'")).with_catalog();
    let sql = |statements: &str| {
        succeed(Command::new("psql").args([
            "-qAt",
            "-v",
            "ON_ERROR_STOP=1",
            "-d",
            &database,
            "-c",
            statements,
        ]))
    };
    let audit = |arguments: &[&str]| outcome(placet.command().arg("audit").args(arguments));
    assert!(audit(&["checkpoint"]).0);
    sql("CREATE TABLE early AS TABLE audit_checkpoint");
    let early: i64 = sql("SELECT max(position) FROM audit_log").trim().parse().unwrap();
    race(4, |writer| {
        for round in 0..3 {
            let catalog = format!("[[clients]]\nid = 'c{writer}-{round}'\nname = 'C'");
            succeed(placet.command().arg("apply").arg(placet.write(&format!("{writer}.toml"), &catalog)));
            assert_has(&audit(&["verify"]).1, "is whole");
        }
    });
    let kept = placet.write("kept.jws", &audit(&["checkpoint"]).1);
    let with_kept = ["verify", "--checkpoint", kept.to_str().unwrap()];
    assert_has(&audit(&with_kept).1, &format!("whole: {} entries", early + 12));

    sql("DELETE FROM audit_mentions WHERE named = 'fed-bva2'");
    assert_has(&fail(placet.command().args(["audit", "verify"])), "from a search for \"fed-bva2\"");
    assert!(audit(&["reindex"]).0 && audit(&["verify"]).0);

    sql("CREATE TABLE entries AS TABLE audit_log; CREATE TABLE signed AS TABLE audit_checkpoint");
    let restore = "TRUNCATE audit_log, audit_checkpoint; INSERT INTO audit_log TABLE entries; INSERT INTO audit_checkpoint TABLE signed";
    let swap = "UPDATE audit_log SET position = -position WHERE position IN (4, 5); UPDATE audit_log SET position = 9 + position WHERE position < 0";
    for (change, expected) in [
        ("UPDATE audit_log SET actor = 'system' WHERE position = 9", "position 9 (id 9) was altered"),
        ("DELETE FROM audit_log WHERE position = 3", "position 3 is missing"),
        (swap, "position 4 (id 5) was altered or moved"),
        ("DELETE FROM audit_log WHERE position > 6", "position 7 is missing"),
        ("DELETE FROM audit_checkpoint", "position 1 is covered by no checkpoint"),
        ("UPDATE audit_checkpoint SET token = left(token, -8) || 'AAAAAAAA'", "false signature"),
    ] {
        sql(&format!("{restore}; {change}"));
        assert_has(&fail(placet.command().args(["audit", "verify"])), expected);
    }
    sql(&format!(
        "{restore}; DELETE FROM audit_log WHERE position > {early}; UPDATE audit_checkpoint SET token = (SELECT token FROM early)"
    ));
    assert!(audit(&["verify"]).0);
    assert_has(&audit(&with_kept).1, &format!("position {} is missing", early + 1));
}
