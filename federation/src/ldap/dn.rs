//! Distinguished names (RFC 4514). One entry has many spellings, and a group need not use the entry's own.

use std::fmt::Write;

use placet_domain::text;

/// The one spelling that Placet compares, and that is still a DN. `None` if this is none.
pub fn normalise(dn: &str) -> Option<String> {
    let (mut normal, mut rest, mut parts) = (String::with_capacity(dn.len()), dn, Vec::new());
    loop {
        let (kind, after) = rest.split_once('=')?;
        let kind = kind.trim();
        if kind.is_empty() || !kind.bytes().all(|c| c.is_ascii_alphanumeric() || b"-.".contains(&c)) {
            return None;
        }
        let (start, end) = (normal.len(), end_of_value(after));
        normal.push_str(kind);
        normal[start..].make_ascii_lowercase();
        normal.push('=');
        push_value(&after[..end], &mut normal)?;
        let separator = after.as_bytes().get(end);
        // The values of `cn=Ann+uid=ann` have no order.
        if separator == Some(&b'+') || !parts.is_empty() {
            parts.push(normal.split_off(start));
        }
        if separator != Some(&b'+') {
            parts.sort();
            normal.push_str(&std::mem::take(&mut parts).join("+"));
            if separator.is_none() {
                return Some(normal);
            }
            normal.push(',');
        }
        rest = &after[end + 1..];
    }
}

fn end_of_value(text: &str) -> usize {
    let (mut is_escaped, mut is_quoted) = (false, false);
    let end = text.bytes().position(|c| {
        let is_plain = !std::mem::take(&mut is_escaped);
        is_escaped = is_plain && c == b'\\';
        is_quoted ^= is_plain && c == b'"';
        is_plain && !is_quoted && b",+".contains(&c)
    });
    end.unwrap_or(text.len())
}

fn push_value(written: &str, normal: &mut String) -> Option<()> {
    let start = normal.len();
    let is_simple = |c: u8| c.is_ascii_alphanumeric() || b" -_.@".contains(&c);
    if written.bytes().all(is_simple) && !written.contains("  ") {
        normal.push_str(written.trim());
        normal[start..].make_ascii_lowercase();
        return Some(());
    }
    let (mut bytes, mut rest) = (Vec::new(), written.as_bytes());
    while let Some((first, tail)) = rest.split_first() {
        rest = match (first, tail.get(..2).and_then(|pair| hex::decode(pair).ok())) {
            (b'\\', Some(byte)) => {
                bytes.extend(byte);
                &tail[2..]
            }
            (b'\\', None) => {
                bytes.push(*tail.first()?);
                &tail[1..]
            }
            _ => {
                bytes.extend(Some(*first).filter(|own| *own != b'"'));
                tail
            }
        };
    }
    let value = text::fold(&String::from_utf8(bytes).ok()?);
    for c in Vec::from_iter(value.split(' ').filter(|word| !word.is_empty())).join(" ").chars() {
        match c {
            _ if c.is_ascii_control() || ",+\"\\<>;=#".contains(c) => {
                write!(normal, "\\{:02x}", u32::from(c)).ok()?
            }
            _ => normal.push(c),
        }
    }
    Some(())
}

/// The end of a normalised DN that is made of `dc` parts, such as `dc=example,dc=org`.
pub(super) fn domain_of(normal: &str) -> Vec<&str> {
    let mut parts = Vec::from_iter(normal.rsplit(',').map_while(|part| part.strip_prefix("dc=")));
    parts.reverse();
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spellings_of_one_name_are_one() {
        for (normal, spellings) in [
            (
                r"cn=sample\2c ann,dc=org",
                &[r"CN=Sample\, Ann,DC=org", r"cn = sample\2C  ANN , dc=Org", r#"cn="Sample, Ann",dc=org"#][..],
            ),
            ("cn=zoë,dc=org", &[r"cn=Zo\C3\8B,dc=org", "CN=ZOE\u{308},dc=org"]),
            ("cn=ann+uid=a,dc=org", &["UID=a + CN=Ann,dc=org"]),
            (r"cn=a\5c,dc=org", &[r"cn=a\\,dc=org"]),
        ] {
            for spelling in spellings.iter().chain([&normal]) {
                assert_eq!(normalise(spelling).as_deref(), Some(normal), "{spelling}");
            }
        }
        assert_ne!(normalise(r"cn=a\,ou=b,dc=org"), normalise("cn=a,ou=b,dc=org"));
        for bad in ["", "people", "=a", "cn=a,", r"cn=a\", r"cn=\ff"] {
            assert_eq!(normalise(bad), None, "{bad}");
        }
    }
}
