"""From the first click to the application, with no logout: pep.py PLACET APPLICATION"""

import sys

from common import browser, expect, look, press, sign_in

with browser() as new_page:
    page = new_page()
    page.goto(f"{sys.argv[2]}/page?a=1&b=2")
    sign_in(page, "lead")
    look(page, "coarse-role")
    press(page, "Request access")
    expect(page.locator("body")).to_contain_text("You reached /page?a=1&b=2")
    expect(page.locator("body")).to_contain_text("x-placet-roles: [User]")

    scripted = new_page(java_script_enabled=True)
    scripted.goto(f"{sys.argv[2]}/page#chapter-2")
    sign_in(scripted, "bva2")
    press(scripted, "Request access")
    expect(scripted).to_have_url(f"{sys.argv[2]}/page#chapter-2")
