"""Allows a device, or later ends its sign-in: device.py PLACET CODE allow|end"""

import sys

from common import browser, expect, look, press, shows, sign_in

placet, code, step = sys.argv[1:]

with browser() as new_page:
    page = new_page()
    page.goto(f"{placet}/{'device' if step == 'allow' else 'sign-ins'}")
    sign_in(page, "ann")
    if step == "allow":
        page.get_by_label("Code").fill("BBBB")
        press(page, "Continue")
        shows(page, "No device waits")
        look(page, "device-code")
        page.get_by_label("Code").fill(code.lower())
        press(page, "Continue")
        shows(page, "use your roles there: Editor, Reader")
        look(page, "device-consent")
        press(page, "Allow")
        shows(page, "The device is connected")
    else:
        look(page, "offline-sign-in")
        page.locator("li", has_text="stays connected").get_by_role("button").click()
        expect(page.locator("main")).not_to_contain_text("stays connected")
