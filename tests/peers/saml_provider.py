"""A service provider on python3-saml in strict mode.

saml_provider.py serve PORT FOLDER SECURITY        with FOLDER/recipe.py, and JSON for the "security" settings
saml_provider.py sign FILE FOLDER                  prints the message in FILE with an enveloped signature
"""

import json
import runpy
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from onelogin.saml2.auth import OneLogin_Saml2_Auth
from onelogin.saml2.settings import OneLogin_Saml2_Settings
from onelogin.saml2.utils import OneLogin_Saml2_Utils

folder = Path(sys.argv[3])
key, certificate = (folder / "key.pem").read_text(), (folder / "cert.pem").read_text()
if sys.argv[1] == "sign":
    print(OneLogin_Saml2_Utils.add_sign(Path(sys.argv[2]).read_text(), key, certificate).decode())
    sys.exit()

host = f"127.0.0.2:{sys.argv[2]}"
# One visitor at a time, so the state needs no cookie.
state = {"user": None, "request": None}


def for_writing():
    """The library puts its own addresses into XML without escaping them."""
    return json.loads(json.dumps(state["settings"]).replace("&", "&amp;"))


def load_settings():
    settings = runpy.run_path(folder / "recipe.py")["settings"]
    settings["sp"]["assertionConsumerService"]["url"] += "?a=1&b=2"
    state["settings"] = settings | {"security": json.loads(sys.argv[4])}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        query, form = dict(parse_qsl(address.query)), dict(parse_qsl(body))
        request = {"http_host": host, "script_name": address.path, "get_data": query, "post_data": form}
        auth = OneLogin_Saml2_Auth(request, for_writing() if address.path == "/login" else state["settings"])
        answer = getattr(self, address.path.strip("/"))(auth, query, form)
        is_redirect = isinstance(answer, str) and answer.startswith("http")
        self.send_response(302 if is_redirect else 200)
        if is_redirect:
            self.send_header("Location", answer)
        self.end_headers()
        self.wfile.write((answer if isinstance(answer, str) else json.dumps(answer)).encode())

    do_POST = do_GET

    def metadata(self, auth, query, form):
        metadata = OneLogin_Saml2_Settings(for_writing()).get_sp_metadata()
        return metadata.decode() if isinstance(metadata, bytes) else metadata

    def reload(self, auth, query, form):
        load_settings()
        return {}

    def login(self, auth, query, form):
        address = auth.login(query.get("relay"))
        state["request"] = auth.get_last_request_id()
        return address

    def acs(self, auth, query, form):
        auth.process_response(state.pop("request", None))
        if auth.is_authenticated():
            state["user"] = {
                "name_id": auth.get_nameid(),
                "name_id_format": auth.get_nameid_format(),
                "session_index": auth.get_session_index(),
            }
        found = {"attributes": auth.get_attributes(), "relay": form.get("RelayState")}
        return {**found, **self.whoami(auth, query, form)}

    def whoami(self, auth, query, form):
        return {"user": state["user"], "error": auth.get_last_error_reason()}

    def logout(self, auth, query, form):
        address = auth.logout(query.get("relay"), **state["user"])
        state["request"] = auth.get_last_request_id()
        return address

    def slo(self, auth, query, form):
        onward = auth.process_slo(
            request_id=state.pop("request", None), delete_session_cb=lambda: state.update(user=None)
        )
        return onward or {"relay": query.get("RelayState"), **self.whoami(auth, query, form)}


load_settings()
ThreadingHTTPServer(("127.0.0.2", int(sys.argv[2])), Handler).serve_forever()
