"""An SMTP server for the tests: smtp_server.py PORT FOLDER plain|starttls|tls

It writes each mail to FOLDER, and refuses addresses that start with "refused". With TLS it uses FOLDER/cert.pem
and FOLDER/key.pem, and demands a login. Files in FOLDER change what it does:

defer        every mail is deferred
sender       its text is the answer to MAIL FROM
recipient    its text is the answer to RCPT TO
delay        a mail is acknowledged after so many seconds
token        XOAUTH2 takes this token

It adds a line to FOLDER/connections for each connection that greets it, with the number that are open.
"""

import asyncio
import base64
import signal
import ssl
import sys
import time
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, folder, mode = int(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]
greeted = set()


def told(name):
    try:
        return (folder / name).read_text()
    except FileNotFoundError:
        return None


class Handler:
    async def handle_EHLO(self, server, session, envelope, hostname, responses):
        session.host_name = hostname
        if server not in greeted:
            greeted.add(server)
            with (folder / "connections").open("a") as log:
                print(sum(own.transport is not None for own in greeted), file=log)
        return responses

    async def auth_XOAUTH2(self, server, arguments):
        wanted = f"user=placet@example.org\1auth=Bearer {told('token')}\1\1"
        return AuthResult(success=base64.b64decode(arguments[1]).decode() == wanted, handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if answer := told("sender"):
            return answer
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if answer := told("recipient"):
            return answer
        if address.startswith("refused"):
            return f"550 5.1.1 <{address}>: No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        deferring = (folder / "defer").exists()
        partial = folder / "partial"
        partial.write_bytes(envelope.content)
        partial.rename(folder / f"{time.time_ns()}.{'deferred' if deferring else 'eml'}")
        await asyncio.sleep(float(told("delay") or 0))
        return "451 4.3.0 Try again later" if deferring else "250 OK: queued"


def check_login(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"placet", b"p@ss word"), handled=False)


options = {}
if mode != "plain":
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    options = {"authenticator": check_login, "auth_required": True}
    if mode == "tls":
        options |= {"ssl_context": context, "auth_require_tls": False}
    else:
        options |= {"tls_context": context, "require_starttls": True}

Controller(Handler(), hostname="127.0.0.1", port=port, server_hostname="localhost", **options).start()
signal.pause()
