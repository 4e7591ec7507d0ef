//! Inputs that are made to be costly, each under a cap on memory and on processor time.

use super::*;

/// A workbook whose one shared text has so many letters, and stands in so many rows and columns.
const WORKBOOK: &str = r#"
import io, sys, zipfile, openpyxl
path, (letters, rows, columns) = sys.argv[1], map(int, sys.argv[2:])
book, plain = openpyxl.Workbook(), io.BytesIO()
book.active.append(["name", "description"])
book.save(plain)
heading = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
row = '<row><c t="s"><v>0</v></c>' + '<c t="s"><v>2</v></c>' * columns + '</row>'
parts = {
    "xl/sharedStrings.xml": "<sst>" + "".join(f"<si><t>{text}</t></si>" for text in ["name", "description", "a" * letters]) + "</sst>",
    "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{heading}{row * rows}</sheetData></worksheet>",
}
with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
    for name in {*source.namelist(), *parts}:
        target.writestr(name, parts.get(name) or source.read(name))
"#;

fn capped(placet: &Placet) -> Command {
    let mut command = Command::new("prlimit");
    command.args(["--data=400000000", "--cpu=30", env!("CARGO_BIN_EXE_placet"), "--config"]);
    command.arg(placet.path("placet.toml"));
    command
}

#[test]
fn a_small_workbook_cannot_unpack_into_a_large_one() {
    let placet = idle().with_catalog();
    let import = |sizes: [usize; 3]| {
        succeed(
            tool("python")
                .args(["-c", WORKBOOK])
                .arg(placet.path("book"))
                .args(sizes.map(|own| own.to_string())),
        );
        outcome(capped(&placet).args(["import", "sml", "--dry-run"]).arg(placet.path("book"))).1
    };
    assert_has(&import([5, 1, 1]), "1 added");
    assert_has(&import([16_000_000, 1, 255]), "unpacks to more than 8 MiB");
    assert_has(&import([5, 100_000, 255]), "unpacks to more than");
    assert_has(&import([4_000_000, 1, 255]), "row 2 is longer than 1 MiB");
    assert_has(&import([1_000_000, 50_000, 1]), "unpacks to more than 8 MiB");
}

#[test]
fn long_lists_and_headers_are_refused_before_the_work() {
    let mut placet = idle().with_catalog();
    let guarded = Vec::from_iter((0..100).map(|number| format!("Guarded {number}")));
    let entry = format!("roles = {guarded:?}\napproval_only = {guarded:?}\nconflicts = [{guarded:?}]");
    let policy = "policies = [{ client = 'BIT', stages = [{ approvers = ['bva'] }] }]";
    assert!(placet.apply(&format!("[[applications]]\nid = 'stats'\nname = 'S'\n{entry}\n{policy}")).0);
    let mut serve = capped(&placet);
    let log = placet.path("placet.log");
    placet.process =
        Some(Process::start(serve.args(["serve", "--only", "web"]), &log).listening_on(placet.port));

    let names = |count: usize| Vec::from_iter((0..count).map(|number| format!("r{number}")));
    let (stats, ann, many) = (placet.technical("stats"), placet.signed_in("ann"), names(20_000));
    let form = ann.get("/_pep/accessRequest?appl=stats");
    let token = form.csrf_token();
    let fields =
        Vec::from_iter(many.iter().map(|name| ("role", name.as_str())).chain([("csrf_token", &*token)]));
    ann.post(form.url.as_str(), &fields).is(400).shows("At most 1000 roles");
    let ask = |roles| {
        stats.post("/access-requests", json!({"user": "fed-ann", "application": "stats", "roles": roles}))
    };
    assert_has(&ask(&many).is(400).body, "too-many-roles");
    ask(&names(1000)).is(400);
    assert_has(
        &stats.call("PUT", "/users/fed-ann/ail", json!({"programs": many})).is(400).body,
        "too-many-values",
    );
    stats.call("PUT", "/users/fed-ann/ail", json!({"programs": names(1000)})).is(200);

    let admin = placet.signed_in("admin");
    for (page, field) in [("/admin/people", "q"), ("/applications/stats/access", "q")] {
        admin.open(page, &[(field, &"a".repeat(55_000))]).is(200);
    }
    for (kibibytes, status) in [(60, 200), (65, 431), (100, 431)] {
        let call = ann.http.get(ann.url("/healthz")).header("x-padding", "a".repeat(kibibytes * 1024));
        ann.send_once(call).is(status);
    }
}
