//! A stand-in for an LDAP server, with a few fixed entries. It knows binds, and searches by their base alone.

use ldap3::asn1::{PL, StructureTag, TagClass, parse_tag, write};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::bytes::BytesMut;

const ENTRIES: &str = include_str!("sample_directory.ldif");
const LARGEST_REQUEST: usize = 64 * 1024;

// The numbers are those of RFC 4511.
const BIND: u64 = 0;
const BIND_ANSWER: u64 = 1;
const SEARCH: u64 = 3;
const ENTRY: u64 = 4;
const SEARCH_DONE: u64 = 5;
const INVALID_CREDENTIALS: u8 = 49;

/// Gives its address.
pub async fn start() -> anyhow::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = format!("ldap://{}", listener.local_addr()?);
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            tokio::spawn(serve(stream));
        }
    });
    Ok(address)
}

async fn serve(mut stream: TcpStream) -> Option<()> {
    let mut input = Vec::new();
    while input.len() < LARGEST_REQUEST && stream.read_buf(&mut input).await.ok()? > 0 {
        let Ok((rest, message)) = parse_tag(&input) else { continue };
        input = rest.to_vec();
        let (mut parts, mut output) = (message.expect_constructed()?.into_iter(), BytesMut::new());
        let number = parts.next()?;
        for answer in answers(parts.next()?)? {
            write::encode_into(&mut output, sequence(vec![number.clone(), answer])).ok()?;
        }
        stream.write_all(&output).await.ok()?;
    }
    None
}

fn answers(request: StructureTag) -> Option<Vec<StructureTag>> {
    let (kind, fields) = (request.id, request.expect_constructed()?);
    let field = |place: usize| String::from_utf8(fields.get(place)?.clone().expect_primitive()?).ok();
    let mut entries = ENTRIES
        .split("\n\n")
        .map(|entry| Vec::from_iter(entry.lines().filter_map(|line| line.split_once(": "))));
    match kind {
        BIND => {
            let (dn, password) = (field(1)?, field(2)?);
            let is_right = entries.any(|own| own[0].1 == dn && own.contains(&("userPassword", &password)));
            Some(vec![result(BIND_ANSWER, if is_right { 0 } else { INVALID_CREDENTIALS })])
        }
        SEARCH => {
            let base = field(0)?;
            let found = entries.filter(|own| base.contains("ou=") && own[0].1.ends_with(&base));
            Some(found.map(|own| entry(&own)).chain([result(SEARCH_DONE, 0)]).collect())
        }
        _ => None,
    }
}

fn entry(lines: &[(&str, &str)]) -> StructureTag {
    let attribute = |same: &[(&str, &str)]| {
        let values = StructureTag { id: 17, ..sequence(same.iter().map(|(_, value)| text(value)).collect()) };
        sequence(vec![text(same[0].0), values])
    };
    let attributes = lines[1..].chunk_by(|one, other| one.0 == other.0).map(attribute);
    operation(ENTRY, vec![text(lines[0].1), sequence(attributes.collect())])
}

fn result(kind: u64, code: u8) -> StructureTag {
    let code = StructureTag { class: TagClass::Universal, id: 10, payload: PL::P(vec![code]) };
    operation(kind, vec![code, text(""), text("")])
}

fn operation(id: u64, parts: Vec<StructureTag>) -> StructureTag {
    StructureTag { class: TagClass::Application, id, payload: PL::C(parts) }
}

fn sequence(parts: Vec<StructureTag>) -> StructureTag {
    StructureTag { class: TagClass::Universal, id: 16, payload: PL::C(parts) }
}

fn text(value: &str) -> StructureTag {
    StructureTag { class: TagClass::Universal, id: 4, payload: PL::P(value.into()) }
}
