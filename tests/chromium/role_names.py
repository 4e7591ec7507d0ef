"""From the digest's link through the review, a rename and the board: role_names.py PLACET LINK"""

import sys
from datetime import datetime
from zoneinfo import ZoneInfo

from common import browser, expect, follow, look, press, shows, sign_in

placet, link = sys.argv[1:]


def signed_in(username, address):
    page = new_page()
    page.goto(address)
    sign_in(page, username)
    return page


with browser() as new_page:
    lead = signed_in("lead", link)
    shows(lead, "same name, written differently")
    look(lead, "review")
    press(lead.locator("section", has_text="End-user"), "Propose to the owners")
    shows(lead, "End-user → End User")
    rename = lead.url

    lead.goto(link)
    analyst = lead.locator("section", has_text="Field Analyst")
    analyst.get_by_label("its use case").fill("Collects figures on site.")
    press(analyst, "Accept")
    shows(lead, "New name: Field Analyst")
    case = lead.url

    owner = signed_in("bva", rename)
    shows(owner, "Zoë O'Brien")
    look(owner, "rename")
    owner.locator("#agreed-at").fill(datetime.now(ZoneInfo("Europe/Zurich")).strftime("%Y-%m-%dT%H:%M"))
    press(owner, "Agree")
    for _ in range(100):
        if owner.get_by_role("button", name="Retire the old name").count():
            break
        owner.wait_for_timeout(200)
        owner.reload()
    look(owner, "rename-rewritten")
    press(owner, "Retire the old name")
    shows(owner, "“End-user” is retired")

    for member in ("admin", "bva2"):
        page = signed_in(member, case)
        page.get_by_label("Comment").fill("A clear name.")
        look(page, "case")
        press(page, "Vote in favour")
    expect(page.locator(".heading .badge")).to_have_text("Approved")

    lead.goto(link)
    shows(lead, "Nothing is flagged")
    for name, text in (("Master list", "Field Analyst"), ("Renames", "Done"), ("Board", "Past decisions")):
        follow(lead, name)
        shows(lead, text)
        look(lead, name.lower().replace(" ", "-"))
    expect(lead.locator("rect.flagged").first).to_be_visible()
    follow(lead, "Onboard an application")
    look(lead, "onboard")
    lead.goto(f"{placet}/applications/stats")
    look(lead, "contract")
