"""The session check and account matching, with SimpleSAMLphp on another site: federation.py ADDRESS"""

import sys

from common import browser, follow, look, press, shows, sign_in

base = sys.argv[1]

with browser() as new_page:
    page = new_page(java_script_enabled=True)
    asked = []
    page.on("request", lambda request: "SAMLRequest" in request.url and asked.append(request.url))
    for _ in range(2):
        page.goto(f"{base}/requests", wait_until="commit")
        shows(page, "Continue with Umbrella")
    assert len(asked) == 1, asked

    press(page, "Continue with Umbrella")
    page.locator("#username").fill("marie")
    page.locator("#password").fill("radium")
    page.keyboard.press("Enter")
    shows(page, "Do you have an account?")
    look(page, "matching")
    sign_in(page, "ann")
    page.wait_for_url(f"{base}/requests")

    # A new browser run, still signed in at the provider, needs no click.
    page.context.clear_cookies(domain="127.0.0.1")
    page.goto(f"{base}/account", wait_until="commit")
    shows(page, "Remove Umbrella")
    look(page, "account")
    follow(page, "Set up an authenticator")
    look(page, "enrol")
