"""Each kind of user's tasks, in the demo's office of 2,000 people: office.py ADDRESS"""

import sys
import zipfile

from common import NARROW, WIDE, browser, expect, follow, look, press, shows

base = sys.argv[1]


def signed_in(page, name, path):
    page.goto(base + path)
    press(page, name)
    return page


def ask(page):
    shows(page, "Ends soon")
    look(page, "office-home")
    follow(page, "Request access")
    look(page, "office-catalogue")
    page.get_by_label("Application, task or role").fill("salaries")
    press(page, "Search")
    follow(page, "Payroll")
    shows(page, "A decision usually takes")
    look(page, "office-form")


def approve(page):
    page.goto(f"{base}/inbox")
    look(page, "office-inbox")
    page.locator("select[name=application]").select_option(label="Invoices")
    press(page, "Search")
    page.locator("a.cover").first.click()
    shows(page, "in the same department")
    shows(page, "90 days at most")
    look(page, "office-request")
    page.set_viewport_size(NARROW)
    expect(page.get_by_role("button", name="Approve")).to_be_in_viewport(ratio=1)
    assert page.locator(".top nav").bounding_box()["height"] < 60, "the navigation wraps"
    press(page, "Approve")
    page.set_viewport_size(WIDE)
    follow(page, "Next request")
    shows(page, "Your decision")


def review(page):
    page.goto(f"{base}/inbox")
    follow(page, "Open the review")
    press(page, "Keep all that are left")
    shows(page, "Keep them all?")
    follow(page, "Those that deserve a look first")
    shows(page, "Unused for 90 days")
    look(page, "office-review")
    follow(page, "My team")
    look(page, "office-team")


def assist(page):
    page.get_by_label("Name or address").fill("weber")
    press(page, "Search")
    page.locator("a.cover").first.click()
    page.locator("select[name=application]").select_option(label="Ledger")
    press(page, "Find out why")
    look(page, "office-person")


def audit(page):
    page.locator("select[name=application]").select_option(label="Ledger")
    press(page, "Search")
    shows(page, "Sample Manager approved the request of")
    expect(page.locator("main")).not_to_contain_text("no wording yet")
    look(page, "office-audit")
    follow(page, "Evidence")
    page.locator("select[name=application]").select_option(label="Ledger")
    press(page, "Show the evidence")
    shows(page, "Approved by Sample Manager")
    look(page, "office-evidence")
    with page.expect_download() as download:
        follow(page, "Download it all")
    assert any(name.startswith("receipts/") for name in zipfile.ZipFile(download.value.path()).namelist())


def administer(page):
    page.goto(f"{base}/admin/connect")
    page.locator("#name").fill("Fleet")
    page.locator("#roles").press_sequentially("read")
    press(page, "Reader")
    page.locator("#approvers").press_sequentially("sample man")
    expect(page.get_by_role("button", name="Sample Manager · manager@")).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#approvers")).to_have_value("manager\n")
    press(page, "Add it")
    shows(page, "This must be filled in.")
    look(page, "office-connect")
    page.locator('[name="oidc.redirect_uris"]').fill("https://fleet.example.org/callback")
    press(page, "Add it")
    shows(page, "The application has been added.")
    look(page, "office-contract")
    page.goto(f"{base}/admin/people/entry?id=fed-manager")
    page.locator("[name=active]").uncheck()
    press(page, "Save")
    shows(page, "Disable Sample Manager?")
    look(page, "office-disabling")
    page.goto(f"{base}/admin/eid")
    shows(page, "Sample Citizen CA")
    look(page, "office-eid")


def with_itsme_and_the_card(page):
    page.goto(f"{base}/account")
    press(page, "Continue with itsme")
    follow(page, "Lotte Claes")
    press(page, "Sample Helpdesk")
    shows(page, "Remove itsme")
    page.context.clear_cookies()
    page.goto(f"{base}/account")
    press(page, "Continue with eID")
    shows(page, "eID")
    expect(page.locator("#handshake")).to_have_count(0)
    press(page, "Sample Helpdesk")
    shows(page, "Remove eID")


with browser() as new_page:
    manager = signed_in(new_page(), "Sample Manager", "/")
    ask(manager)
    approve(manager)
    review(manager)
    assist(signed_in(new_page(), "Sample Helpdesk", "/helpdesk"))
    administrator = signed_in(new_page(java_script_enabled=True), "Sample Administrator", "/audit")
    audit(administrator)
    administer(administrator)
    with_itsme_and_the_card(new_page())
