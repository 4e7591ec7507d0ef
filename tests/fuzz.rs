//! Seeded mutations of good inputs, for the parsers that Placet has of its own. Nothing may panic or hang, and
//! what is accepted must keep its promise. `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer or another run.

use std::io::{Cursor, Write};
use std::panic::{RefUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use placet_domain::address::{WebAddress, decode_base64_text};
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{Kind, Source};
use placet_domain::{Refusal, Span, role};
use placet_federation::parameters::Parameters;
use placet_federation::saml::binding::Received;
use placet_federation::scim::{self, USER, filter::Filter};
use placet_tables::{Hints, Table};

use crate::harness::*;

const SPLINTERS: &str = "\"|'|\\|/|..|%2e|%2f|%|;|,|\t|\r|\n|\0|@|:|#|?|&|=|<|>|</|<!--|]]>|(|)|[|]| |.|-|0|99999999999999999999|é|İ|ß|\u{feff}|\u{202e}|\u{ffff}|𝔸";

fn mutate(random: &mut fastrand::Rng, input: &mut Vec<u8>, seeds: &[&str]) {
    let from = random.usize(..=input.len());
    let to = input.len().min(from + random.usize(..8));
    let (cut, new) = match random.u8(..6) {
        0 => (to, Vec::new()),
        1 => (from, input[from..to].repeat(random.usize(1..80))),
        2 => (to, vec![random.u8(..)]),
        3 => {
            let other = random.choice(seeds).unwrap().as_bytes();
            (input.len(), other[random.usize(..other.len())..].to_vec())
        }
        _ => (from, random.choice(Vec::from_iter(SPLINTERS.split('|'))).unwrap().into()),
    };
    input.splice(from..cut, new);
}

/// `target` says whether the input was accepted.
fn fuzz(seeds: &[&str], target: impl Fn(&[u8], &str) -> bool + RefUnwindSafe) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |own| own.parse().unwrap());
    let (mut random, rounds, mut accepted) =
        (fastrand::Rng::with_seed(setting("FUZZ_SEED", 1)), setting("FUZZ_ROUNDS", 2000), 0);
    for round in 0..rounds as usize {
        let mut input = seeds[round % seeds.len()].as_bytes().to_vec();
        // The seeds go first as they are.
        (0..random.usize(1..4) * usize::from(round >= seeds.len()))
            .for_each(|_| mutate(&mut random, &mut input, seeds));
        let (text, began) = (String::from_utf8_lossy(&input), Instant::now());
        accepted +=
            u64::from(catch_unwind(|| target(&input, &text)).unwrap_or_else(|_| panic!("on {text:?}")));
        assert!(began.elapsed() < Duration::from_secs(10), "slow on {text:?}");
    }
    assert!(accepted > 0 && accepted < rounds, "{accepted} of {rounds} were accepted");
}

#[test]
fn saml_bindings() {
    let request = "<p:AuthnRequest xmlns:p=\"urn:oasis:names:tc:SAML:2.0:protocol\" ID=\"_1\" Version=\"2.0\">\
        <Issuer xmlns=\"urn:oasis:names:tc:SAML:2.0:assertion\">https://sp.example.org/&amp;<![CDATA[x]]></Issuer><a><b/></a></p:AuthnRequest>";
    let redirect = |xml: &[u8]| {
        let mut deflated = flate2::write::DeflateEncoder::new(Vec::new(), Default::default());
        deflated.write_all(xml).unwrap();
        Parameters::default().with("SAMLRequest", &STANDARD.encode(deflated.finish().unwrap())).encode()
    };
    fuzz(&[request, &format!("<!DOCTYPE a [<!ENTITY b \"c\">]>{request}")], |xml, _| {
        let posted = Received::from_form(&Parameters::default().with("SAMLRequest", &STANDARD.encode(xml)))
            .map(|own| own.issuer);
        assert_eq!(Received::from_query(&redirect(xml)).map(|own| own.issuer).ok(), posted.clone().ok());
        posted.is_ok()
    });
    let query = format!("{}&RelayState=a%20b&SigAlg=x&Signature=AAAA", redirect(request.as_bytes()));
    fuzz(&[&query], |_, query| Received::from_query(query).is_ok());
}

#[test]
fn return_addresses() {
    let prefix = WebAddress::parse("https://a.example.org/app/").unwrap();
    let seeds = [
        "https://a.example.org/app/x?y=z#f",
        "https://a.example.org:443/app/a/../b;c",
        "aHR0cHM6Ly9hLmV4YW1wbGUub3JnL2FwcC8=",
    ];
    fuzz(&seeds, |_, sent| {
        let Ok(address) = WebAddress::parse(&decode_base64_text(sent).unwrap_or(sent.to_owned())) else {
            return false;
        };
        let readings = [address.clone(), address.as_routed(), address.as_loosely_read()];
        let stays = |own: &WebAddress| {
            format!("{}{}/", own.origin(), own.url().path()).starts_with("https://a.example.org/app/")
        };
        assert!(
            prefix.covers(&address).is_none()
                || readings.iter().all(stays) && address.url().as_str().is_ascii()
        );
        prefix.covers(&address).is_some()
    });
}

#[test]
fn scim_filters_and_paths() {
    let user = json!({"userName": "Zoë", "active": true, "name": {"givenName": "Z"}, "emails": [{"type": "work", "value": "z@example.org"}]});
    let seeds = [
        r#"userName eq "a\"b" or not (name.givenName sw "É" and active eq true)"#,
        r#"emails[type eq "work" and value co "@"].value pr"#,
        r#"emails[type eq "work"].value"#,
        r#"urn:ietf:params:scim:schemas:core:2.0:User:meta.created gt "2031-01-01T00:00:00Z""#,
    ];
    fuzz(&seeds, |_, text| {
        for op in ["add", "replace", "remove"] {
            let _ = scim::patch(
                &USER,
                user.clone(),
                &json!({"Operations": [{"op": op, "path": text, "value": "x"}]}),
            );
        }
        scim::project(&USER, user.clone(), text, text);
        Filter::parse(&USER, text).map(|filter| (filter.matches(&user), filter.lookup(&USER))).is_ok()
    });
    let message = r#"{"Operations":[{"op":"add","path":"emails","value":[{"value":"a"}]},{"op":"replace","value":{"name":{"givenName":1},"name.familyName":"b"}}]}"#;
    fuzz(&[message], |bytes, _| {
        serde_json::from_slice(bytes).is_ok_and(|message| scim::patch(&USER, user.clone(), &message).is_ok())
    });
}

#[test]
fn role_lists() {
    fuzz(&["User,Power User, BMS Partner ,", "R&D <EU>,Pöwer"], |_, text| {
        role::parse_csv(text)
            .map(|roles| assert_eq!(role::parse_csv(&role::join(&roles, ",")), Ok(roles)))
            .is_ok()
    });
}

#[test]
fn dates_and_durations() {
    let dates = Reading { zone: chrono_tz::Europe::Zurich, order: None };
    fuzz(
        &["31.03.2031", "2031-03-30T02:30:00+01:00", "3/31/31 23:59", "47938.5", "31 Mar 2031", "14d"],
        |_, text| {
            let written = [dates.start(text), dates.end(text)]
                .map(|time| time.map(|time| dates.write(time, Reading::end)));
            text.parse::<Span>().is_ok() || written.iter().any(Result::is_ok)
        },
    );
}

fn cells_of(table: &[u8]) -> Result<Vec<Vec<String>>, Refusal> {
    let mut rows = Vec::new();
    Table::open(Cursor::new(table), Kind::Sml, &Hints::default())?.visit(|row| {
        rows.push(row.cells);
        Ok::<_, Refusal>(())
    })?;
    Ok(rows)
}

#[test]
fn tables() {
    let seeds = [
        "name,description\r\nUser,\"a, \"\"b\"\"\nc\"\r\n",
        "Title\n\nDescription;NAME\n=1+1;'+R\n",
        "\u{feff}name\tsynonyms\nZoë\ta,b",
    ];
    fuzz(&seeds, |table, _| {
        let Ok(rows) = cells_of(table) else { return false };
        let rows = Vec::from_iter(rows.into_iter().filter(|row| row.iter().any(|cell| !cell.is_empty())));
        let header = placet_tables::write::line(Kind::Sml.columns().iter().map(|own| own.name));
        let exported = header + &String::from_iter(rows.iter().map(placet_tables::write::line));
        assert!(rows.is_empty() || cells_of(exported.as_bytes()).as_ref() == Ok(&rows), "{rows:?}");
        true
    });
}

#[test]
fn distinguished_names() {
    use placet_federation::ldap::dn::normalise;
    fuzz(&[r"CN=Müller\, Zoë+uid=z,OU=a\2Cb, dc=org", r##"cn="a, b",o=#04\ ,dc=x"##], |_, text| {
        normalise(text).inspect(|normal| assert_eq!(normalise(normal).as_ref(), Some(normal))).is_some()
    });
}
