"""Chromium under Playwright, for the scripts beside this file."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

WIDE = {"width": 1180, "height": 820}
NARROW = {"width": 360, "height": 740}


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


def look(page, name):
    """Checks that the page fits a phone. With SCREENSHOTS=FOLDER it also keeps pictures."""
    folder = os.environ.get("SCREENSHOTS")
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
