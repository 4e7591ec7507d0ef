//! Access lists, as people keep them.

use super::*;

/// Ann holds User and R&D, and the second approver User.
const EXPECTED: &str = "user,application,client,role,valid_until\nann@example.org,stats,BIT,R&D,\nann@example.org,stats,BIT,User,\n\
    bva2@example.org,stats,BIT,User,\n";

/// Written by openpyxl. The script has `book`, a function `sheet(name, rows)` and the font `struck`.
fn workbook(placet: &Placet, script: &str) -> Vec<u8> {
    let frame = "import sys, openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock, InlineFont
book, struck = openpyxl.Workbook(), openpyxl.styles.Font(strike=True)
book.remove(book.active)
def sheet(name, rows):
    own = book.create_sheet(name)
    [own.append(row) for row in rows]
    return own";
    let path = placet.path("book.xlsx");
    succeed(tool("python").args(["-c", &format!("{frame}\n{script}\nbook.save(sys.argv[1])")]).arg(&path));
    std::fs::read(path).unwrap()
}

#[test]
fn lists_and_matrices_give_the_same_grants() {
    for (flags, table) in [
        (
            "",
            "User,E-mail,System,Permission,Granted on,Ticket,State of play,Status\nZoë O'Brien,ann@example.org,R&D Statistics,\"User, R&D\",2024-02-01,45001,,Approved
Second Approver,bva2@example.org,stats,user,,,,active\nLeft long ago,old@example.org,stats,Gone,,,,Removed\nTeam Lead,lead@example.org,stats,User,,,,requested",
        ),
        ("", "Utilisateur;Application;Rôles;Valable jusqu'au\nann;stats;\"User\nR&D\";illimité\nbva2;stats;User;-"),
        ("", "Gebruiker|Toepassing|Rollen|Geldig tot|Ingetrokken\nann|stats|User / R&D|onbeperkt|\nbva2|stats|User||nee\nlead|stats|User||ja"),
        ("", "```\n| user | app | role |\n| --- | :---: | --- |\n| ann | stats | User; R&D |\n| bva2 | stats | User |\n```"),
        (" --application stats --client BIT", "Utente,Ruolo\nann,User\nann,R&D\nbva2,User"),
        (" --application stats", "Who has what\nNo,Name,Email,User,power user,R&D\n1,Z,ann@example.org,✔️,0,ja\n2,S,bva2@example.org,X,–,"),
        (" --application stats --map Research=role:R&D", "User,User,Research\nann,x,x\nbva2,x,"),
        ("", "Email,R&D Statistics,Forms Portal\nann@example.org,User; R&D,-\nbva2@example.org,User,"),
    ] {
        let placet = idle();
        imported(&placet, &format!("grants{flags}"), table);
        assert_eq!(placet.export("grants"), EXPECTED, "{table}");
    }
}

#[test]
fn what_cannot_be_told_is_named_with_the_flag_that_settles_it() {
    let placet = idle();
    for (flags, table, message) in [
        ("", "Email,User,R&D\nann,x,x", "--application"),
        ("", "user,role\nann,User", "--application"),
        (" --application stat", "user,role\nann,User", "\"stat\""),
        (" --application stats", "Email,User,Admin\nann,x,x", "--map \"Admin=role:NAME\""),
        (" --application stats", "Email,User\nann,until May", "neither a cross nor empty"),
        ("", "user,app,role,Horizon\nann,stats,User,31.03.2031", "--map \"Horizon=valid_until\""),
        ("", "user,app,role,Notes\nann,stats,User,revoked", "--map \"Notes=status\""),
        ("", "user,app,role,Status\nann,stats,User,tbc", "\"tbc\" is not a status"),
        ("", "username,email,app,role\nadmin,ann@example.org,stats,User", "are two people"),
    ] {
        assert_has(&refused(&placet, &format!("grants{flags}"), table), message);
    }
    assert_eq!(placet.export("grants").lines().count(), 1);
    imported(&placet, "sml", "name\nPilot\n```\n");
    assert!(!placet.export("sml").contains('`'));
}

#[test]
fn what_a_sheet_hides_or_strikes_is_not_granted() {
    let placet = idle();
    let book = workbook(
        &placet,
        "own = sheet('List', [['User', 'Application', 'Role'], ['ann', 'stats', 'User'], [None, None, 'R&D'],
    [None, None, 'Power User'], ['bva2', None, 'User'], ['bva', None, 'User'], ['lead', None, 'User'], [None, None, 'R&D'], ['admin']])
[own.merge_cells(cells) for cells in ('A2:A4', 'B2:B9', 'A7:A8')]
own['C4'].font = own['A7'].font = struck
own['C5'].font = openpyxl.styles.Font(strike=False, bold=True)
own['C9'] = CellRichText('User, ', TextBlock(InlineFont(strike=True), 'R&D'))
own.row_dimensions[6].hidden = True
sheet('Notes', [['Kept by the front office']])
sheet('Last year', [['User', 'Application', 'Role'], ['lead', 'stats', 'User']]).sheet_state = 'hidden'
sheet('Empty', [])",
    );
    let printed = imported(&placet, "grants", book);
    assert_eq!(placet.export("grants"), EXPECTED);
    for part in [
        "row 4 is skipped, as it is struck",
        "row 6 is skipped, as it is hidden",
        "5 skipped",
        "\"Notes\" is not read",
        "\"Last year\" is not read",
    ] {
        assert_has(&printed, part);
    }
    assert!(!printed.contains("Empty"));
}

#[test]
fn each_application_can_have_its_sheet() {
    let placet = idle();
    let sheets = "own = sheet('R&D Statistics', [['Email', 'User', 'Power User', 'R&D'], ['ann', 'x', 'x', 'x'], ['bva2', 'x', None, 'x']])
own['D3'].font = struck
own.column_dimensions['C'].hidden = True
sheet('forms', [['Benutzer', 'Rolle'], ['lead', 'Editor']])";
    let with_archive =
        workbook(&placet, &format!("{sheets}\nsheet('Archive', [['User', 'Role'], ['bva', 'User']])"));
    assert_has(&refused(&placet, "grants", with_archive), "--sheet");
    assert_has(
        &refused(&placet, "grants", workbook(&placet, &sheets.replace("Editor", "Edtor"))),
        "row 2, column role (forms)",
    );
    imported(&placet, "grants", workbook(&placet, sheets));
    assert_eq!(placet.export("grants"), format!("{EXPECTED}lead@example.org,forms,BIT,Editor,\n"));
}

#[test]
fn a_leaver_leaves_even_from_a_hidden_row() {
    let placet = idle();
    let rows = "own = sheet('Staff', [['Email', 'Name', 'Status'], ['ann@example.org', None, 'left'], ['new@example.org', 'New', 'active']])
own.row_dimensions[2].hidden = own.row_dimensions[3].hidden = True";
    assert_has(
        &imported(&placet, "users", workbook(&placet, rows)),
        "0 added, 1 changed, 0 unchanged, 1 skipped",
    );
    assert_has(&imported(&placet, "grants", "user,app,role\nann,stats,User"), "as the person is disabled");
}
