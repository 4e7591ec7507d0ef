"""A card in Chromium, and a handshake that fails: card.py ADDRESS CARD_ORIGIN FOLDER"""

import sys

from common import browser, look, press, shows

base, origin, folder = sys.argv[1:]
card = {"origin": origin, "certPath": f"{folder}/p384.pem", "keyPath": f"{folder}/p384.key"}

with browser() as new_page:
    # This browser does not trust the listener, so it aborts the handshake as it would after a wrong PIN.
    page = new_page()
    page.goto(f"{base}/login")
    press(page, "Continue with eID")
    shows(page, "Your card could not be read")
    shows(page, "Forgot your password?")
    look(page, "card-not-read")

    page = new_page(ignore_https_errors=True, client_certificates=[card])
    page.goto(f"{base}/login")
    press(page, "Continue with eID")
    shows(page, "My access")
