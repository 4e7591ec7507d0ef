"""Follows a long import to its end: long_import.py ADDRESS FILE"""

import sys

from common import browser, expect, press, shows, sign_in

base, file = sys.argv[1:]

with browser() as new_page:
    admin = new_page()
    admin.set_default_timeout(120_000)
    admin.goto(f"{base}/admin/import")
    sign_in(admin, "admin")
    admin.locator("#file").set_input_files(file)
    press(admin, "Preview")
    shows(admin, "8000 New")
    press(admin, "Import now")
    shows(admin, "of 16000 changes")
    expect(admin.locator("main")).to_contain_text("The table has been imported.", timeout=240_000)
