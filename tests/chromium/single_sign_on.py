"""One sign-in serves Shibboleth and mod_auth_openidc on another site, and one logout ends both.

single_sign_on.py PLACET APACHE
"""

import sys

from common import browser, expect, follow, look, press, shows, sign_in

placet, apache = sys.argv[1:]

with browser() as new_page:
    plain = new_page()
    plain.goto(f"{apache}/shib/")
    sign_in(plain, "ann")
    look(plain, "onward")
    press(plain, "Continue")
    shows(plain, "REMOTE_USER=fed-ann")

    page = new_page(java_script_enabled=True)
    page.goto(f"{apache}/oidc/")
    sign_in(page, "ann")
    shows(page, "OIDC_CLAIM_sub=fed-ann")
    page.goto(f"{apache}/shib/")
    shows(page, "programs=R&D <EU>,User")

    # A script on a registered origin can read Placet's answers.
    call = "async url => (await fetch(url, {headers: {Authorization: 'Bearer none'}})).status"
    assert page.evaluate(call, f"{placet}/oidc/userinfo") == 401

    page.goto(placet)
    follow(page, "Sign-ins")
    expect(page.locator("li", has_text="This browser")).to_contain_text("The apache, The shib")
    look(page, "sign-ins")
    press(page, "Sign out everywhere")
    shows(page, "You are signed out")
