"""Chromium under Playwright, for the scripts beside this file."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

WIDE = {"width": 1180, "height": 820}
NARROW = {"width": 360, "height": 740}
AXE = Path(os.environ["TEST_TOOLS"]) / "node_modules/axe-core/axe.min.js"
RUN_AXE = """async () => {
    const options = {iframes: false, resultTypes: ["violations"], rules: {"target-size": {enabled: true}}};
    const {violations} = await axe.run(document, options);
    return violations.map(own => [own.id, own.nodes.slice(0, 3).map(node => node.html)]);
}"""


@contextmanager
def browser():
    """Gives a function that opens a page with cookies of its own and no JavaScript."""
    complaints = []
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        assert path, "Chromium is not on PATH"
        chromium = playwright.chromium.launch(executable_path=path)
        expect.set_options(timeout=20_000)

        def new_page(**options):
            page = chromium.new_context(viewport=WIDE, **{"java_script_enabled": False, **options}).new_page()
            page.on("console", lambda message: complaints.append(message.text))
            return page

        yield new_page
        chromium.close()
    violations = [text for text in complaints if "Content Security Policy" in text]
    assert not violations, violations


def check_accessibility(page, name):
    """axe needs JavaScript, so it gets a copy of the page in a context of its own, at the same address."""
    html, context = (
        page.content(),
        page.context.browser.new_context(bypass_csp=True, ignore_https_errors=True),
    )
    copy = context.new_page()
    copy.route("**", lambda route: serve_copy(route, page, html))
    copy.goto(page.url)
    copy.add_script_tag(path=AXE)
    for scheme, size in (("light", WIDE), ("dark", NARROW)):
        copy.emulate_media(color_scheme=scheme)
        copy.set_viewport_size(size)
        found = copy.evaluate(RUN_AXE)
        assert not found, f"{name}, {scheme}: {found}"
    context.close()


def serve_copy(route, page, html):
    kind = route.request.resource_type
    if kind == "document":
        is_page = route.request.frame.parent_frame is None
        route.fulfill(content_type="text/html", body=html if is_page else page.frames[1].content())
    elif kind == "stylesheet":
        route.continue_()
    else:
        route.abort()


def look(page, name):
    """Checks that the page fits a phone and passes axe. With SCREENSHOTS=FOLDER it also keeps pictures."""
    folder = os.environ.get("SCREENSHOTS")
    check_accessibility(page, name)
    if folder:
        page.emulate_media(color_scheme="dark")
        page.screenshot(path=Path(folder) / f"{name}-dark.png", full_page=True)
        page.emulate_media(color_scheme="light")
    for label, size in (("narrow", NARROW), ("wide", WIDE)):
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], f"{name} overflows"
        if folder:
            page.screenshot(path=Path(folder) / f"{name}-{label}.png", full_page=True)


def press(page, name):
    page.get_by_role("button", name=name).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def shows(page, text):
    expect(page.locator("main")).to_contain_text(text)


def sign_in(page, username):
    page.get_by_label("Username or e-mail address").fill(username)
    page.get_by_label("Password").fill("test-password-1")
    press(page, "Sign in")


class Authenticator:
    """A virtual one, over the DevTools protocol. It answers at once, also in the field for the name."""

    def __init__(self, page, **options):
        self.tools = page.context.new_cdp_session(page)
        self.tools.send("WebAuthn.enable")
        usual = {"protocol": "ctap2", "transport": "internal", "hasResidentKey": True}
        verifying = {"hasUserVerification": True, "isUserVerified": True}
        added = self.tools.send("WebAuthn.addVirtualAuthenticator", {"options": usual | verifying | options})
        self.id = added["authenticatorId"]

    def call(self, method, **arguments):
        return self.tools.send(f"WebAuthn.{method}", {"authenticatorId": self.id, **arguments})

    def keys(self):
        return self.call("getCredentials")["credentials"]

    def holding(self, key):
        self.call("clearCredentials")
        self.call("addCredential", credential=key)
