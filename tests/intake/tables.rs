//! `placet import` and `placet export`.

use encoding_rs::WINDOWS_1252;

use super::*;

const GRANTS: &str = "user,application,client,role,valid_until\n\
    ann@example.org,stats,BIT,User,2031-03-31\nbva2@example.org,stats,BIT,R&D,\nlead@example.org,forms,BIT,ALLOW,2031-12-24\n";

const WORKBOOK: &str = "
import datetime, sys, openpyxl
book = openpyxl.Workbook()
book.active.append(['Notes for the move'])
sheet = book.create_sheet('Grants')
for row in (['Access list'], [], ['Role', 'User', 'Valid until', 'Application', 'Client'],
        ['User', 'ann', datetime.date(2031, 3, 31), 'stats', 'BIT'], [], ['R&D', 'bva2', None, 'R&D Statistics'],
        ['ALLOW', 'lead', 48206, 'forms', 'BIT']):
    sheet.append([None, *row])
book.save(sys.argv[1])
";

#[test]
fn files_as_people_save_them_give_the_same_grants() {
    let placet = idle();
    assert_has(
        &import(&placet, "grants --dry-run", GRANTS).1,
        "add ann@example.org: User, R&D Statistics, BIT",
    );
    assert_has(&import(&placet, "grants", GRANTS).1, "3 added, 0 changed");
    assert_eq!(placet.export("grants"), GRANTS);

    let swiss = format!(
        "Zugänge;;\r\n\r\n{};;;;\r\n",
        GRANTS.replace(',', ";").replace('\n', "\r\n").replace("2031-03-31", "31.03.2031")
    );
    let tabbed = format!("\u{feff}{}", GRANTS.replace(',', "\t"));
    succeed(tool("python").args(["-c", WORKBOOK]).arg(placet.path("book.xlsx")));
    for (name, content) in [
        ("Windows-1252", WINDOWS_1252.encode(&swiss).0.into_owned()),
        ("UTF-16", tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 with no mark", GRANTS.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("a mark", tabbed.clone().into_bytes()),
        ("returns", GRANTS.trim().replace('\n', "\r").into_bytes()),
        (
            "spaces and capitals",
            GRANTS.to_uppercase().replace(',', " ,\u{a0}").replace("VALID_UNTIL", "Valid Until").into_bytes(),
        ),
        ("XLSX", std::fs::read(placet.path("book.xlsx")).unwrap()),
    ] {
        let (_, printed) = import(&placet, "grants", content);
        assert!(printed.contains("0 added, 0 changed, 3 unchanged"), "{name}: {printed}");
    }
}

#[test]
fn every_fault_is_listed_by_row_and_column_and_nothing_is_imported() {
    let placet = idle();
    placet.vary("ail_lookup = true", "conflicts = [['User', 'Power User']]");
    let rows = "\nnobody,stats,XYZ,User,01/02/2031\n\"two\nlines\",nothing,BIT,\"a,b\",\nann,stats,BIT,Usr,\nann,stats,BIT,Power User,\nbva,stats,BIT,User,,stray\n";
    let (imported, printed) = import(&placet, "grants", format!("{GRANTS}{rows}").replace('\n', "\r\n"));
    let places = Vec::from_iter(
        printed
            .lines()
            .filter_map(|line| Some(line.strip_prefix("row ")?.split_once(':')?.0.replace(", column", ""))),
    );
    assert_eq!(
        places.join("; "),
        "6 user; 6 client; 6 valid_until; 7 user; 7 application; 7 user; 7 application; 8 role; 9 role; 10 –"
    );
    for part in [
        "\"01/02/2031\" can be read in two ways",
        "--date-order dmy",
        "cannot be held together",
        "nothing was imported",
    ] {
        assert_has(&printed, part);
    }
    assert!(!imported && placet.export("grants").lines().count() == 1);

    for (content, message) in [
        (&b""[..], "missing: user, application, role"),
        (b"user,application,valid_until\n", "missing: role"),
        (b"user,application,role,Frist\nann,stats,User,2031-03-31", "\"Frist\" is not known"),
        (b"user,application,role,role\n", "appears twice"),
        (b"user,application,role\nM\x9fller,stats,User\n", "--encoding"),
        (b"PK\x03\x04broken", "not an XLSX workbook"),
    ] {
        assert_has(&import(&placet, "grants", content).1, message);
    }
    assert!(import(&placet, "grants --date-order mdy", "user,app,role,until\nann,stats,User,01/02/2031").0);
    assert_has(&placet.export("grants"), "2031-01-02");
}

#[test]
fn an_open_quote_swallows_no_rows() {
    let table = "user,application,role,valid_until,note\nann,stats,User,,\"first\nlead,stats,User,,second\n";
    assert_has(&import(&idle(), "grants", table).1, "a quote in row 2 is not closed");
}

#[test]
fn an_old_file_revives_nothing() {
    let placet = Placet::start();
    assert_has(
        &import(&placet, "grants", format!("{GRANTS}ann,stats,BIT,R&D,2001-01-01")).1,
        "row 5 is skipped",
    );
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    placet
        .signed_in("bva")
        .get("/access/stats?person=fed-ann")
        .shows("Imported")
        .press("Revoke User", &[("reason", "Left")]);
    assert_has(&import(&placet, "grants", GRANTS).1, "0 added, 0 changed, 2 unchanged, 1 skipped");
    assert_eq!(placet.roles("ann", "stats"), json!([]));
    assert_has(&import(&placet, "grants --revive", GRANTS).1, "1 added");
}

#[test]
fn an_installation_moves_through_its_exports_and_no_cell_becomes_a_formula() {
    let (old, postgres) = (idle(), format!("[database]\nurl = \"{}\"", new_postgres_database()));
    let users = "E-Mail;First name;Last name;Manager;Active;Desk\nmia@example.org;=Mia;\"Müller; \"\"M\"\"\";+eva@example.org;WAHR;4\n+eva@example.org;'Eva;Frei;;;5\n";
    assert_has(&import(&old, "users", WINDOWS_1252.encode(users).0).1, "2 added");
    assert_has(
        &import(&old, "users", "email,username,name\nother@example.org,ann,Other").1,
        "column username",
    );
    assert!(import(&old, "sml", "name,description,synonyms\n@Risk,\"-1\nline two\",\"A,B\"").0);
    assert!(import(&old, "grants", "user,application,role,valid_from,source\nmia@example.org,stats,=Own,,application\nann,stats,User,2131-01-01,").0);
    assert_has(&old.export("users"), "\"'=Mia Müller; \"\"M\"\"\",,true,'+eva@example.org,'=Mia,");

    let (new, catalog) = (Placet::prepare(Security::Plain, &postgres), old.export("catalog"));
    assert!(!["secret", "password"].iter().any(|word| catalog.contains(word)), "{catalog}");
    assert_has(&old.apply(&catalog).1, "No changes.");
    assert!(new.apply(&catalog).0);
    for kind in ["users", "sml", "grants"] {
        let table = old.export(kind);
        assert_has(&import(&old, kind, &table).1, "0 added, 0 changed");
        assert!(import(&new, kind, &table).0);
        let sorted = |text: String| std::collections::BTreeSet::from_iter(text.lines().map(str::to_owned));
        assert_eq!(sorted(new.export(kind)), sorted(table));
    }
}

const IN_A_TERMINAL: &str = "
import os, pty, resource, sys, termios
def read(terminal):
    termios.tcsetwinsize(terminal, (24, 80))
    return os.read(terminal, 4096)
os.environ['TERM'] = 'xterm'
assert pty.spawn(sys.argv[1:], read) == 0
print('', resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)
";

#[test]
fn a_long_file_shows_its_progress_and_memory_does_not_grow_with_it() {
    let placet = idle();
    assert!(placet.apply("[[applications]]\nid = 'any'\nname = 'Any'\nclients = ['BIT']").0);
    assert!(
        import(
            &placet,
            "users",
            format!("email,name\n{}", String::from_iter((0..500).map(|n| format!("p{n}@example.org,P\n"))))
        )
        .0
    );
    let run = |roles: usize| {
        let rows = String::from_iter(
            (0..500 * roles).map(|n| format!("p{}@example.org,any,Role {}\n", n / roles, n % roles)),
        );
        let file = placet.write("long.csv", &format!("user,application,role\n{rows}"));
        let command = [env!("CARGO_BIN_EXE_placet"), "import", "grants", "--config"];
        let printed = succeed(
            tool("python")
                .args(["-c", IN_A_TERMINAL])
                .args(command)
                .arg(placet.path("placet.toml"))
                .arg(file),
        );
        (printed.split_whitespace().last().unwrap().parse::<u32>().unwrap(), printed)
    };
    let ((short, _), (long, printed)) = (run(4), run(80));
    assert_has(&printed, "38000 added, 0 changed, 2000 unchanged");
    assert_has(&printed, "% ");
    assert!(long < short + 8, "{short} MB, and then {long} MB");
}
