"""An auditor finds who held a role, and the request behind it: audit.py ADDRESS"""

import sys

from common import browser, follow, look, press, shows, sign_in

with browser() as new_page:
    page = new_page()
    page.goto(f"{sys.argv[1]}/audit")
    sign_in(page, "lead")
    page.get_by_label("Event").select_option(label="Requests")
    press(page, "Search")
    shows(page, "was granted roles in R&D Statistics")
    look(page, "audit-log")
    follow(page, "Who held a role")
    page.get_by_label("Application").select_option("stats")
    page.get_by_label("Role", exact=True).fill("R&D")
    press(page, "Search")
    shows(page, "Zoë O'Brien")
    look(page, "holders")
    follow(page, "View the request")
    shows(page, "Download the signed receipt")
