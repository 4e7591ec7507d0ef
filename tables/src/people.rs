//! Makes one address and one name of the ways in which directories and HR lists write them.

use placet_domain::intake::table::{Outcome, Row, words};
use placet_domain::people::person::Language;
use placet_domain::{Refusal, text};

use crate::header::Header;

const QUOTES: [char; 3] = ['\'', '‘', '’'];
const NAMES: [&str; 3] = ["name", "first_name", "last_name"];

pub fn read(mut row: Row, header: &Header) -> Row {
    row.cells.iter_mut().chain(row.attributes.values_mut()).for_each(decode_hex);
    // A computer is a user too, to Active Directory.
    let classes =
        Vec::from_iter(row.cell("object_class").into_iter().flat_map(|own| own.split(';')).map(words::key));
    let is = |wanted: &[&str]| classes.iter().any(|own| wanted.contains(&own.as_str()));
    if !classes.is_empty() && (is(&["computer", "contact"]) || !is(&["user", "person", "inetorgperson"])) {
        row.skipped = Some(Outcome::NoPerson);
    }
    settle_address(&mut row, header);
    settle_name(&mut row, header);
    let is_optional =
        header.place("language").is_some_and(|index| words::key(&header.cells[index]) != "language");
    if let Some(tag) = row.cell("language") {
        let known = Language::preferred(tag).or_else(|| words::language(tag));
        // A directory knows more languages than Placet speaks.
        if known.is_some() || is_optional {
            row.set("language", known.map_or("", <&str>::from));
        }
    }
    refuse_lost_letters(&mut row, header);
    row
}

/// csvde writes a value with any letter beyond ASCII as `X'5a6fc3ab'`.
fn decode_hex(cell: &mut String) {
    let Some(hex) = cell.strip_prefix('X').and_then(|rest| rest.strip_prefix(QUOTES)?.strip_suffix(QUOTES))
    else {
        return;
    };
    let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
    if let Some(text) = bytes.collect::<Option<Vec<u8>>>().and_then(|bytes| String::from_utf8(bytes).ok()) {
        *cell = text;
    }
}

fn settle_address(row: &mut Row, header: &Header) {
    // The primary one is marked by the capitals.
    let mut proxies = row.cell("proxy_addresses").into_iter().flat_map(|own| own.split(['+', ';', ',', ' ']));
    let primary = proxies.find_map(|own| own.strip_prefix("SMTP:").filter(|address| address.contains('@')));
    // A guest's principal name is made up by Entra ID, and receives no mail.
    let principal = row.cell("principal_name").filter(|own| !own.to_uppercase().contains("#EXT#"));
    match row.cell("email").or(primary).or(principal).map(str::to_owned) {
        Some(address) => row.set("email", address),
        // Every directory has accounts of its own.
        None if ["dn", "principal_name", "account_name"].iter().any(|own| header.has(own)) => {
            row.skipped = row.skipped.or(Some(Outcome::NoAddress));
        }
        None => {}
    }
}

/// Beside one part of the name, "Name", "Nom" or "Nome" is the other part, unless it has both.
fn settle_name(row: &mut Row, header: &Header) {
    let is_whole = header.place("name").is_some_and(|index| words::names_a_whole(&header.cells[index]));
    let (part, other) =
        if header.has("first_name") { ("first_name", "last_name") } else { ("last_name", "first_name") };
    if let Some((name, known)) =
        row.cell("name").zip(row.cell(part)).filter(|_| !is_whole && !header.has(other))
    {
        let spaced = |text: &str| format!(" {} ", text::fold(text).replace(',', " "));
        if !spaced(name).contains(&spaced(known)) || spaced(name) == spaced(known) {
            row.set(other, name.to_owned());
            row.set("name", "");
        }
    }
    if let Some((particle, name)) = row.cell("name_particle").zip(row.cell("last_name")) {
        row.set("last_name", format!("{particle} {name}"));
    }
}

/// Windows PowerShell saves as ASCII unless it is told otherwise, with `?` for every other letter.
fn refuse_lost_letters(row: &mut Row, header: &Header) {
    let names = NAMES.iter().filter_map(|column| Some((*column, row.cell(column)?)));
    let from_directory = row.attributes.iter().filter(|_| header.has("dn") || header.has("account_name"));
    let mut texts = names.chain(from_directory.map(|(name, value)| (name.as_str(), value.as_str())));
    let fault = texts.find(|(_, text)| text.contains('?'));
    let fault =
        fault.map(|(column, text)| (column.to_owned(), Refusal::LostLetters { value: text.to_owned() }));
    row.faults.extend(fault);
}
