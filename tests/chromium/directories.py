"""An administrator connects a directory, and later narrows it: directories.py ADDRESS SERVER DEAD_SERVER PASSWORD"""

import sys

from common import browser, follow, look, press, shows, sign_in

base, server, dead_server, password = sys.argv[1:]

with browser() as new_page:
    page = new_page()
    page.goto(f"{base}/admin/directories")
    sign_in(page, "admin")
    follow(page, "Add a directory")
    page.locator("#id").fill("corp")
    page.locator("#name").fill("Company directory")
    page.get_by_label("Kind of server").select_option(label="OpenLDAP")
    page.get_by_label("Servers").fill("ldap.example.org")
    page.get_by_label("The account that Placet reads with").fill("cn=placet,dc=example,dc=org")
    page.get_by_label("Where the people are").fill("ou=people,dc=example,dc=org")
    page.get_by_label("Where the groups are").fill("ou=groups,dc=example,dc=org")
    press(page, "Save")
    shows(page, "is not the address of a server")
    page.get_by_label("Servers").fill(f"{server}\n{dead_server}")
    page.get_by_label("Its password").fill(password)
    page.get_by_text("Sign-in", exact=True).click()
    page.get_by_label("Its people sign in").check()
    press(page, "Save")
    look(page, "directory-form")

    press(page, "Test connection")
    for text in [
        "p0@example.org",
        "title: Clerk <b>",
        "Finance staff",
        "lock an account: 3",
        "could not be reached",
    ]:
        shows(page, text)
    look(page, "directory-test")
    press(page, "Preview")
    for text in ["Nothing has been changed", "New people: 121", "is not an e-mail address", "Members: +2"]:
        shows(page, text)
    look(page, "directory-preview")
    press(page, "Sync now")
    page.get_by_text("New people: 121").click()
    follow(page, "p10")
    shows(page, "comes from the directory “Company directory”")
    assert not page.locator("#email").is_editable()
    look(page, "directory-person")

    page.goto(f"{base}/admin/directories/entry?id=corp")
    page.get_by_text("Filters and mapping").click()
    page.get_by_label("LDAP filter for people").fill("(uid=p1*)")
    press(page, "Save")
    follow(page, "Runs")
    press(page, "Sync now")
    shows(page, "Waiting for confirmation: 90")
    follow(page, "Overview")
    follow(page, "A large removal waits for you")
    look(page, "directory-waiting")
    page.get_by_label("I understand").check()
    press(page, "Carry it out")
    shows(page, "Leavers: 90")
    follow(page, "Directories")
    look(page, "directories")
