"""An administrator builds a rule from menus, and later narrows it: rules.py ADDRESS"""

import sys

from common import browser, follow, look, press, shows, sign_in

base = sys.argv[1]


def await_holders(page, text):
    for _ in range(100):
        if text in page.inner_text("main"):
            return
        page.wait_for_timeout(200)
        page.reload()
    shows(page, text)


with browser() as new_page:
    page = new_page()
    page.goto(f"{base}/admin/rules")
    sign_in(page, "admin")
    follow(page, "New rule")
    page.get_by_label("Short name").fill("finance")
    page.get_by_label("Fact").first.select_option(label="department")
    page.get_by_label("Value").first.fill("Finance")
    page.get_by_label("Roles", exact=True).first.select_option(label="R&D Statistics: User")
    page.get_by_label("Organisation").select_option("BIT")
    press(page, "Preview")
    shows(page, "61 people gain")
    look(page, "rule-preview")
    press(page, "Save")
    await_holders(page, "61 holders")

    page.goto(f"{base}/access/stats?client=BIT&person=fed-ann")
    shows(page, "attributes.department")
    look(page, "rule-why")

    page.goto(f"{base}/admin/rules/entry?id=finance")
    page.get_by_label("Value").first.fill("Legal")
    press(page, "Preview")
    shows(page, "61 people lose")
    press(page, "Save")
    await_holders(page, "91 holders")
    follow(page, "Rules")
    look(page, "rules")
    follow(page, "Overview")
    follow(page, "The rule “finance” would take roles from many people, and waits for your confirmation.")
    page.get_by_label("Yes, take roles").check()
    look(page, "rule-held")
    press(page, "Save")
