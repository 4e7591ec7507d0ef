"""Imports an HR list that needs explaining, and then a matrix: tables.py ADDRESS"""

import sys

from common import browser, expect, look, press, shows, sign_in

base = sys.argv[1]


def upload(page, table, rows):
    content = "\r\n".join(";".join(row) for row in rows).encode()
    page.get_by_label("What the table holds").select_option(label=table)
    page.locator("#file").set_input_files({"name": "list.csv", "mimeType": "text/csv", "buffer": content})
    press(page, "Preview")


def people(page):
    rows = [["Personalnummer", "Name", "Vorname", "Postfach", "Abteilung", "Lage", "Telefon"]]
    for number in range(300):
        names = [["Keller", "Favre", "Rossi"][number % 3], ["Mia", "Noé", "Luca", "Eva"][number % 4]]
        status = "ausgetreten" if number % 50 == 2 else "aktiv"
        rows.append(
            [str(1000 + number), *names, f"p{number}@corp.example", "Finanzen", status, f"031 {number}"]
        )
    rows += [["", "", "", f"{name}@example.org", "", "ausgetreten", ""] for name in ("lead", "bva2")]
    upload(page, "People", rows)
    shows(page, "Missing: email")
    shows(page, "p0@corp.example · p1@corp.example")
    page.get_by_label("Postfach").select_option(label="E-mail address")
    press(page, "Preview")
    shows(page, "The heading “Lage” is not known")
    look(page, "import-headings")
    page.get_by_label("Lage").select_option(label="Status, in words")
    press(page, "Preview")
    shows(page, "People who will be disabled: 2.")
    shows(page, "294 New")
    look(page, "import-preview")

    # Without the preview's word, nobody is disabled.
    page.locator("[name=disabled]").evaluate("field => field.remove()")
    press(page, "Import now")
    shows(page, "more people than were confirmed: 2 and not 0")
    press(page, "Preview")
    press(page, "Import now")
    shows(page, "The table has been imported.")


def matrix(page):
    upload(page, "Grants", [["Email", "User", "Research"], ["ann@example.org", "x", "x"]])
    shows(page, "Nothing says which application")
    page.get_by_label("Application, for grants").select_option(label="R&D Statistics")
    press(page, "Preview")
    shows(page, "R&D Statistics has no such role")
    expect(page.get_by_label("User", exact=True).locator("option:checked")).to_have_text(
        "Crosses for the role User"
    )
    page.get_by_label("Research").select_option(label="Crosses for the role R&D")
    press(page, "Preview")
    look(page, "import-matrix")
    press(page, "Import now")
    shows(page, "The table has been imported.")


with browser() as new_page:
    admin = new_page()
    admin.goto(f"{base}/admin/import")
    sign_in(admin, "admin")
    people(admin)
    matrix(admin)
