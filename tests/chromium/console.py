"""From an empty installation to a role in a token, by the pages alone: console.py ADDRESS SET-UP-LINK APPLICATION"""

import base64
import datetime
import io
import json
import sys
from urllib.parse import parse_qs, urlencode, urlparse

import openpyxl
from common import browser, follow, look, press, shows

base, link, application = sys.argv[1:]
VERIFIER, CHALLENGE = (
    "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk",
    "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM",
)


def fill(page, **fields):
    for name, text in fields.items():
        page.locator(f'[name="{name}"]').fill(text)


def upload(page, table, rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    page.get_by_label("What the table holds").select_option(label=table)
    page.locator("#file").set_input_files({"name": "a.xlsx", "mimeType": "", "buffer": saved.getvalue()})
    press(page, "Preview")


def set_up(page):
    page.goto(link)
    fill(page, name="Rita Root", username="rita", email="rita@example.org", password="test-password-1")
    look(page, "setup")
    press(page, "Create the administrator")
    follow(page, "Administration")
    look(page, "console-empty")
    follow(page, "Add an organisation")
    fill(page, id="HQ", name="Head Office")
    press(page, "Save")


def onboard(page):
    """Gives the application's secret."""
    follow(page, "Applications")
    follow(page, "Add an application")
    fill(page, name="Wiki", roles="Reader\nEditor", approvers="rita", **{"oidc.redirect_uris": application})
    press(page, "Add it")
    press(page, "Create the secret")
    secret = page.locator("#secret").inner_text()
    follow(page, "Settings")
    follow(page, "Policy for Head Office")
    look(page, "console-policy")
    page.go_back()
    for summary in page.locator("details:not([open]) > summary").element_handles():
        summary.click()
    look(page, "console-application")
    return secret


def import_tables(page):
    page.goto(f"{base}/admin/import")
    upload(page, "People", [["Name", "E-mail"], ["Zoë O'Brien", "zoe@example.org"]])
    press(page, "Import now")
    shows(page, "The table has been imported.")
    rows = [["Who may do what"], [], ["User", "Application", "Role", "Valid until"]]
    rows += [
        ["rita", "Wiki", "Editor", datetime.date(2131, 3, 31)],
        ["zoe@example.org", "Wiki", "Reader", "01/02/2131"],
    ]
    upload(page, "Grants", rows)
    shows(page, "Row 5, column valid_until")
    look(page, "console-import-fault")
    page.get_by_label("Order of dates").select_option("dmy")
    press(page, "Preview")
    look(page, "console-import")
    press(page, "Import now")
    shows(page, "The table has been imported.")


def roles_in_token(page, secret):
    common = {"client_id": "wiki", "redirect_uri": application}
    query = {
        "response_type": "code",
        "scope": "openid",
        "code_challenge": CHALLENGE,
        "code_challenge_method": "S256",
    }
    page.goto(f"{base}/oidc/authorize?{urlencode(common | query)}")
    code = parse_qs(urlparse(page.url).query)["code"][0]
    form = {
        "grant_type": "authorization_code",
        "code": code,
        "code_verifier": VERIFIER,
        "client_secret": secret,
    }
    token = page.request.post(f"{base}/oidc/token", form=common | form).json()["id_token"]
    return json.loads(base64.urlsafe_b64decode(token.split(".")[1] + "=="))["roles"]


def other_pages(page):
    page.goto(f"{base}/admin/themes/entry")
    fill(page, id="own", name="Our look")
    page.get_by_label("Logo").set_input_files(
        {"name": "a.svg", "mimeType": "image/svg+xml", "buffer": b"<svg/>"}
    )
    press(page, "Save")
    assert page.request.get(f"{base}/_pep/themes/own/logo").text() == "<svg/>"
    look(page, "console-theme")
    page.goto(f"{base}/admin/people")
    look(page, "console-people")
    follow(page, "Zoë")
    look(page, "console-person")
    for name, path in (
        ("provider", "/admin/providers/entry"),
        ("undelivered", "/admin/mail"),
        ("webhook", "/applications/wiki/webhook"),
        ("preview", "/applications/wiki/preview?person=rita"),
        ("own-applications", "/applications"),
        ("german", "/admin/applications?ui_locales=de"),
        ("french", "/admin?ui_locales=fr"),
    ):
        page.goto(base + path)
        look(page, f"console-{name}")


with browser() as new_page:
    admin = new_page()
    set_up(admin)
    wiki_secret = onboard(admin)
    import_tables(admin)
    assert roles_in_token(admin, wiki_secret) == ["Editor"]
    other_pages(admin)
