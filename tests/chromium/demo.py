"""Walks both paths of the demo, from the sample application to the role shown in it: demo.py ADDRESS"""

import sys

from common import Authenticator, browser, expect, follow, look, press, shows

base = sys.argv[1]


def with_approval(requester, approver):
    requester.goto(f"{base}/demo")
    look(requester, "tour")
    follow(requester, "Open Statistika")
    look(requester, "sign-in")
    requester.get_by_label("Username or e-mail address").fill("requester")
    requester.get_by_label("Password").fill("sample-password-1")
    requester.keyboard.press("Enter")

    shows(requester, "Request access to Statistika")
    requester.get_by_label("User", exact=True).check()
    requester.get_by_label("R&D").check()
    requester.get_by_label("Justification").fill("I prepare the quarterly figures for the research budget.")
    look(requester, "form")
    press(requester, "Request access")
    shows(requester, "An approver will decide and you will get a mail.")
    look(requester, "closing")

    for _ in range(100):
        approver.goto(f"{base}/demo/mailbox")
        if approver.get_by_role("link", name="Sample Requester requests access").count():
            break
        approver.wait_for_timeout(200)
    follow(approver, "Sample Requester requests access")
    look(approver, "mailbox")
    follow(approver.frame_locator("iframe"), "Approve")
    press(approver, "Sample Approver")
    shows(approver, "Confirm your approval")
    shows(approver, "I prepare the quarterly figures")
    follow(approver, "Inbox")
    look(approver, "inbox")
    approver.go_back()
    approver.get_by_label("Comment").fill("Welcome to the team.")
    look(approver, "approval")
    press(approver, "Approve")
    shows(approver, "Granted: sign in again")

    follow(requester, "View the request")
    shows(requester, "Granted: sign in again")
    request_page = requester.url
    requester.goto(f"{base}/demo/statistika/logout")
    shows(requester, "You are signed out")
    follow(requester, "Sign in")
    press(requester, "Sample Requester")
    expect(requester.locator("#roles .role")).to_have_text(["R&D", "User"])
    look(requester, "application")
    requester.goto(request_page)
    shows(requester, "In effect")
    look(requester, "in-effect")


def with_auto_role(requester):
    requester.goto(f"{base}/demo/forms/")
    shows(requester, "This needs no approval.")
    look(requester, "form-automatic")
    press(requester, "Request access")
    shows(requester, "Sign out and in again to use your roles.")
    look(requester, "closing-automatic")
    follow(requester, "Back to Forms Portal")
    shows(requester, "You are signed out")
    follow(requester, "Sign in")
    press(requester, "Sample Requester")
    expect(requester.locator("#roles .role")).to_have_text(["ALLOW"])


def with_other_means(page):
    page.goto(f"{base}/account/totp")
    press(page, "Sample Approver")
    page.get_by_label("Code", exact=True).fill(page.locator("#sample-code").inner_text())
    press(page, "Turn on")
    shows(page, "Keep these recovery codes")
    look(page, "recovery-codes")
    spare = page.locator("#codes code").first.inner_text()

    page.context.clear_cookies()
    page.goto(f"{base}/account")
    press(page, "Continue with Sample University")
    follow(page, "Noor Haddad")
    press(page, "Sample Approver")
    shows(page, "Enter your code")
    look(page, "code")
    page.get_by_label("Code", exact=True).fill(spare)
    press(page, "Continue")
    shows(page, "Remove Sample University")

    page.context.clear_cookies()
    page.goto(f"{base}/account")
    press(page, "Continue with Sample University")
    follow(page, "Emil Roth")
    follow(page, "Create an account")
    look(page, "register")
    press(page, "Continue")
    shows(page, "emil@university.example.org")


def with_stages_and_a_review(page):
    page.goto(f"{base}/demo")
    follow(page, "Open the inbox")
    press(page, "Sample Approver")
    look(page, "inbox-bulk")
    follow(page, "Mara Keller")
    shows(page, "Stage 2 of 2")
    look(page, "second-stage")
    press(page, "Approve")
    shows(page, "Granted: sign in again")
    page.goto(f"{base}/access/payments?person=fed-mara")
    shows(page, "cannot be held together")
    look(page, "why")

    follow(page, "Inbox")
    follow(page, "Open the review")
    page.get_by_label("Luc Favre: End-user").check()
    press(page, "Revoke selected")
    look(page, "campaign")
    press(page, "Keep all that are left")
    press(page, "Yes, keep them")
    shows(page, "Nothing is left to review")
    for name, path in (
        ("absence", "/absence"),
        ("holders-now", "/applications/statistika/access"),
        ("campaigns", "/applications/payments/campaigns"),
        ("form-for-other", "/_pep/accessRequest?appl=payments&for=luc"),
    ):
        page.goto(base + path)
        look(page, name)


def other_pages(page):
    for name, path, text in (
        ("my-access", "/", "Granted by the policy"),
        ("my-requests", "/requests", "In effect"),
        ("empty-inbox", "/inbox", "Nothing waits for you"),
        ("wrong-parameter", "/_pep/accessRequest?appl=nothing", "parameter appl is “nothing”"),
        ("sign-ins", "/sign-ins", "This browser"),
        ("sign-out", "/logout", "Sign out?"),
        ("reset", "/reset", "password"),
        ("api", "/api/v1/docs", "/api/v1/access-requests"),
    ):
        page.goto(base + path)
        shows(page, text)
        look(page, name)


def with_an_import(page):
    page.goto(f"{base}/demo")
    with page.expect_download() as download:
        follow(page, "Download a sample export")
    follow(page, "Open the import")
    press(page, "Sample Administrator")
    page.locator("#file").set_input_files(download.value.path())
    press(page, "Preview")
    shows(page, "2 New")
    page.goto(f"{base}/admin/mail")
    press(page, "Send a test mail")
    shows(page, "only written to a file")
    look(page, "test-mail")
    page.goto(f"{base}/oidc/logout?client_id=forms&post_logout_redirect_uri=https://elsewhere.example.org/")
    look(page, "faulty-logout")


def with_a_job(page):
    def tour(link, account):
        page.goto(f"{base}/demo")
        follow(page, link)
        press(page, account)

    tour("Ask for the bundle", "Mara Keller")
    shows(page, "Left out")
    look(page, "bundle-form")
    press(page, "Request access")
    shows(page, "Waiting for Sample Approver")
    look(page, "bundle-request")
    follow(page, "My access")
    follow(page, "Switch on")
    page.get_by_label("Reason").fill("The March report has a wrong total.")
    press(page, "Switch on Power User")
    shows(page, "On until")
    look(page, "activations")

    tour("Review someone who has moved", "Sample Manager")
    follow(page.get_by_role("listitem").filter(has_text="has moved"), "Open the review")
    shows(page, "Research → Finance")
    page.get_by_label("Revoke").first.check()
    look(page, "move")
    press(page, "Save my choices")
    shows(page, "Decisions recorded: 1")

    tour("Open the suggestions", "Sample Administrator")
    page.get_by_text("people in Research hold Reader in Documents").click()
    shows(page, "hold all of these")
    look(page, "suggestions")


def with_a_device(screen, phone):
    screen.goto(f"{base}/demo")
    follow(screen, "Sign in on a device")
    phone.goto(f"{base}/device?user_code={screen.url.rsplit('=', 1)[1]}")
    press(phone, "Sample Requester")
    press(phone, "Allow")
    shows(screen, '"read"')
    look(screen, "demo-device")


def with_a_passkey(page):
    Authenticator(page)
    page.goto(f"{base}/demo")
    follow(page, "Add a passkey")
    press(page, "Data Quality Lead")
    press(page, "Create the passkey")
    shows(page, "Keep these recovery codes")
    page.context.clear_cookies()
    page.goto(f"{base}/account")
    press(page, "Use a passkey")
    shows(page, "Last used")
    page.get_by_role("button", name="Remove Chrome").click()
    shows(page, "The passkey is removed")


with browser() as new_page:
    visitor = new_page()
    with_approval(visitor, new_page())
    with_auto_role(visitor)
    other_pages(visitor)
    with_stages_and_a_review(new_page())
    with_other_means(new_page())
    with_an_import(new_page())
    with_a_job(new_page())
    with_a_device(new_page(), new_page())
    with_a_passkey(new_page(java_script_enabled=True))
