"""Passkeys with a virtual authenticator: passkeys.py ADDRESS PART MAIL_FOLDER PLACET CONFIG"""

import email
import email.policy
import http.server
import re
import sqlite3
import subprocess
import sys
import threading
import time
from pathlib import Path

from common import Authenticator, browser, expect, follow, look, press, shows, sign_in

base, part, mails, binary, config = sys.argv[1:]
# Without this the virtual authenticator answers in the field for the name before anything can be pressed.
WITHOUT_AUTOFILL = "PublicKeyCredential.isConditionalMediationAvailable = async () => false"


def placet(*arguments):
    return subprocess.run(
        [binary, "--config", config, *arguments], check=True, capture_output=True, text=True
    ).stdout


def mailed_link(name, words, path):
    for _ in range(600):
        for file in Path(mails).glob("*.eml"):
            mail = email.message_from_bytes(file.read_bytes(), policy=email.policy.default)
            text = mail.get_body(["plain"]).get_content()
            if f"{name}@example.org" in mail["to"] and re.search(words, text):
                return next(word for word in text.split() if word.startswith("http") and path in word)
        time.sleep(0.1)
    raise AssertionError(f"no mail to {name} with {words}")


def device(new_page, key=None, autofill=False, **options):
    page = new_page(java_script_enabled=True)
    if not autofill:
        page.add_init_script(WITHOUT_AUTOFILL)
    authenticator = Authenticator(page, **options)
    if key:
        authenticator.holding(key)
    return page, authenticator


def keep_codes(page):
    shows(page, "Keep these recovery codes")
    codes = page.locator("#codes code").all_inner_texts()
    follow(page, "Continue")
    return codes


def create(page, name):
    page.get_by_label("A name, to tell it").fill(name)
    press(page, "Create the passkey")


def use_passkey(page, answer):
    page.context.clear_cookies()
    page.goto(f"{base}/login")
    press(page, "Use a passkey")
    shows(page, answer)


def everyday(new_page):
    laptop, built_in = device(new_page)
    laptop.goto(mailed_link("bva", r"Roles: User", "approve"))
    look(laptop, "sign-in-with-passkey")
    sign_in(laptop, "bva")
    shows(laptop, "A stronger sign-in is needed")
    look(laptop, "step-up-add")
    follow(laptop, "Add a passkey")
    look(laptop, "add-passkey")
    create(laptop, "Laptop <R&D>")
    codes = keep_codes(laptop)
    press(laptop, "Approve")
    shows(laptop, "Granted")
    [key] = built_in.keys()
    assert key["isResidentCredential"]

    # Signed out, the browser offers the passkey in the field for the name, and the decision is next.
    later, same = device(new_page, key, autofill=True)
    later.goto(mailed_link("bva", r"Roles: R&D", "approve"), wait_until="commit")
    shows(later, "Confirm your approval")
    press(later, "Approve")
    shows(later, "Granted")
    later.goto(f"{base}/account")
    shows(later, "Last used")
    follow(later, "Add a passkey")
    create(later, "The same device again")
    shows(later, "has one here already")

    built_in.holding(same.keys()[0])
    laptop.context.clear_cookies()
    laptop.goto(f"{base}/login?next=/account")
    sign_in(laptop, "bva")
    look(laptop, "second-step")
    press(laptop, "Use a passkey")
    laptop.get_by_text("Rename").click()
    laptop.get_by_label("New name for Laptop <R&D>").fill("Old laptop")
    press(laptop, "Use this name")
    press(laptop, "Go without a password")
    shows(laptop, "Your password is removed")
    press(laptop, "Remove Old laptop")
    shows(laptop, "your last way to sign in")

    # The laptop is lost.
    phone, _ = device(new_page, defaultBackupEligibility=True, defaultBackupState=True)
    phone.goto(f"{base}/login")
    sign_in(phone, "bva")
    shows(phone, "The name or the password is wrong")
    follow(phone, "Lost your passkey?")
    phone.get_by_label("Username or e-mail address").fill("bva")
    press(phone, "Send the link")
    phone.goto(mailed_link("bva", "has lost a passkey", "/links/"))
    press(phone, "Sign in with a recovery code")
    phone.get_by_label("Code").fill("0000-0000-0000-0000-0000")
    press(phone, "Continue")
    shows(phone, "The code is wrong")
    phone.get_by_label("Code").fill(codes[3])
    press(phone, "Continue")
    shows(phone, "9 recovery codes left")
    follow(phone, "Add a passkey")
    create(phone, "New phone")
    shows(phone, "Synced between devices")
    look(phone, "account-with-passkeys")
    press(phone, "Remove Old laptop")
    shows(phone, "The passkey is removed")
    laptop.goto(f"{base}/account")
    shows(laptop, "Use a passkey")
    use_passkey(laptop, "not known here")


def answer_from_elsewhere(page):
    """Another port of the same host has the same relying party id, so the browser lets it use the passkey."""

    class Blank(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("content-type", "text/javascript" if self.path.endswith(".js") else "text/html")
            self.end_headers()
            self.wfile.write(script if self.path.endswith(".js") else b"")

    script = page.request.get(f"{base}/_pep/static/passkey.js").body()
    form = page.locator("form[data-options]")
    fields = form.evaluate("form => Object.fromEntries(new FormData(form))")
    options = form.get_attribute("data-options")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Blank) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://localhost:{server.server_port}/")
        answer = page.evaluate("async options => (await import('/passkey.js')).ask(options)", options)
        server.shutdown()
    return fields | {"answer": answer}


def post(page, fields):
    return page.request.post(f"{base}/login/passkey", form=fields, max_redirects=0)


def refusals(new_page):
    page, authenticator = device(new_page)
    page.goto(f"{base}/account/passkeys")
    sign_in(page, "ann")
    authenticator.call("setResponseOverrideBits", isBadUV=True)
    create(page, "Unverified")
    shows(page, "did not ask for your PIN")
    authenticator.call("setResponseOverrideBits")
    create(page, "Key")
    keep_codes(page)
    [early] = authenticator.keys()

    page.context.clear_cookies()
    page.goto(f"{base}/login")
    with page.expect_request("**/login/passkey") as sent:
        press(page, "Use a passkey")
    shows(page, "My access")
    # With the counter put back, only the spent challenge stands in a replay's way, as for a synced passkey.
    with sqlite3.connect(Path(config).parent / "placet-data/placet.db", timeout=30) as store:
        [(credential,)] = store.execute("SELECT credential FROM passkeys")
        store.execute("UPDATE passkeys SET credential = json_set(credential, '$.counter', 0)")
    page.context.clear_cookies(name="placet_session")
    replay = post(page, sent.value.post_data_json)
    assert replay.status == 400 and "has expired" in replay.text()
    with store:
        store.execute("UPDATE passkeys SET credential = ?", [credential])
    stranger = new_page()
    stranger.goto(f"{base}/login")
    own_token = {"csrf_token": stranger.locator("[name=csrf_token]").first.get_attribute("value")}
    assert "began in another browser" in post(stranger, sent.value.post_data_json | own_token).text()

    page.goto(f"{base}/login")
    assert "could not be accepted" in post(page, answer_from_elsewhere(page)).text()
    authenticator.call("setResponseOverrideBits", isBogusSignature=True)
    use_passkey(page, "could not be accepted")

    authenticator.call("setResponseOverrideBits", isBadUV=True)
    use_passkey(page, "did not ask for your PIN")
    sign_in(page, "ann")
    press(page, "Use a passkey")
    shows(page, "My access")
    authenticator.call("setResponseOverrideBits")

    [latest] = authenticator.keys()
    authenticator.holding(early)
    use_passkey(page, "may have been copied")
    authenticator.holding(latest | {"backupEligibility": True, "backupState": True})
    use_passkey(page, "My access")
    page.goto(f"{base}/account")
    shows(page, "Synced between devices")

    catalog = Path(config).parent / "leaver.toml"
    catalog.write_text("[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann'\nactive = false")
    placet("apply", str(catalog))
    use_passkey(page, "This account is disabled")


def passwordless(new_page):
    zoe, _ = device(new_page)
    zoe.goto(f"{base}/login")
    expect(zoe.locator("[type=password]")).to_have_count(0)
    look(zoe, "sign-in-without-passwords")
    follow(zoe, "Create an account")
    zoe.get_by_label("Name").fill("Zoë")
    zoe.get_by_label("E-mail").fill("zoe@example.org")
    press(zoe, "Continue")
    zoe.goto(mailed_link("zoe", "account is ready", "/links/"))
    look(zoe, "activate-with-passkey")
    press(zoe, "Create the passkey")
    keep_codes(zoe)
    use_passkey(zoe, "My access")

    # The administrator had only a password, which no longer counts.
    admin, _ = device(new_page)
    admin.goto(placet("person", "invite", "admin").split()[-1])
    press(admin, "Create the passkey")
    keep_codes(admin)
    admin.goto(f"{base}/admin/people?search=zoe")
    follow(admin, "Zoë")
    admin.locator("summary", has_text="Reset their passkeys").click()
    admin.locator("details[open]").get_by_label("I understand").check()
    look(admin, "reset-passkeys")
    press(admin, "Reset their passkeys")
    shows(admin, "Done.")
    use_passkey(zoe, "not known here")


with browser() as new_page:
    {"everyday": everyday, "refusals": refusals, "passwordless": passwordless}[part](new_page)
