"""An SMTP server for the tests: smtp_server.py PORT FOLDER plain|starttls|tls

It writes each mail to FOLDER, refuses addresses that start with "refused", and defers every mail while
FOLDER/defer exists. With TLS it uses FOLDER/cert.pem and FOLDER/key.pem, and demands a login.
"""

import signal
import ssl
import sys
import time
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, folder, mode = int(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("refused"):
            return f"550 5.1.1 <{address}>: No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        deferring = (folder / "defer").exists()
        partial = folder / "partial"
        partial.write_bytes(envelope.content)
        partial.rename(folder / f"{time.time_ns()}.{'deferred' if deferring else 'eml'}")
        return "451 4.3.0 Try again later" if deferring else "250 OK"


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
