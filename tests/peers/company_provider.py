"""Stands in for Entra ID, Google, Okta and Auth0, each as its documents describe it: company_provider.py PORT

The sign-in form takes the claims that the test wants in the ID token, as JSON.
"""

import base64
import hashlib
import html
import json
import secrets
import sys
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

PORT = int(sys.argv[1])
BASE = f"http://127.0.0.2:{PORT}"
SECRET = "company secret~0123456789"
KEYS = {kid: rsa.generate_private_key(65537, 2048) for kid in ("shared", "consumers")}
CONSUMERS = "9188040d-6c67-4c5b-b112-36a304b66dad"
OKTA_LEVELS = ("urn:okta:loa:1fa:any", "urn:okta:loa:2fa:any", "phr", "phrh")
AUTH0_MFA = "http://schemas.openid.net/pape/policies/2007/06/multi-factor"
codes = {}


def issuer_of(root, tenant="{tenantid}"):
    if root.startswith("/entra/"):
        named = root.split("/")[2]
        return f"{BASE}/entra/{tenant if named in ('common', 'organizations') else named}/v2.0"
    return BASE + root + ("/" if root == "/auth0" else "")


def metadata(root):
    places = {
        "authorization_endpoint": "authorize",
        "token_endpoint": "token",
        "userinfo_endpoint": "userinfo",
    }
    return {
        "issuer": issuer_of(root),
        "jwks_uri": f"{BASE}{root}/keys",
        **{name: f"{BASE}{root}/{place}" for name, place in places.items()},
        "response_types_supported": ["code", "id_token", "code id_token"],
        "subject_types_supported": ["pairwise" if root.startswith("/entra/") else "public"],
        "id_token_signing_alg_values_supported": ["RS256"],
        "token_endpoint_auth_methods_supported": ["client_secret_post", "client_secret_basic"],
    }


def key_set(root):
    keys = []
    for kid, tenant in (("shared", "{tenantid}"), ("consumers", CONSUMERS)):
        key = {
            **jwt.algorithms.RSAAlgorithm.to_jwk(KEYS[kid].public_key(), as_dict=True),
            "kid": kid,
            "use": "sig",
        }
        keys.append({**key, "issuer": issuer_of(root, tenant)} if root.startswith("/entra/") else key)
    return {"keys": keys}


def objection(root, asked):
    if root == "/google" and asked.get("prompt", "none") not in ("none", "consent", "select_account"):
        return "Invalid parameter value for prompt"
    if root == "/okta" and asked.get("acr_values", "phr") not in OKTA_LEVELS:
        return "The acr_values are not supported"
    return None


def id_token(root, asked, given):
    now = int(time.time())
    claims = {"iss": issuer_of(root, given.get("tid")), "aud": asked["client_id"], "nonce": asked["nonce"]}
    claims |= {"iat": now, "exp": now + 3600}
    if root.startswith("/entra/"):
        claims |= {"iat": now - 300, "nbf": now - 300, "ver": "2.0"}
    elif root == "/google":
        claims |= {"azp": asked["client_id"], "email_verified": True}
    elif root == "/okta":
        acr = asked.get("acr_values")
        claims |= {"ver": 1, "auth_time": now, "amr": ["mfa", "otp", "pwd"] if acr else ["pwd"]}
        claims |= {"acr": acr} if acr else {}
    else:
        claims |= {"updated_at": "2026-03-01T09:00:00.000Z", "email_verified": "true"}
        claims |= {"acr": AUTH0_MFA, "amr": ["mfa"]} if asked.get("acr_values") == AUTH0_MFA else {}
    kid = given.pop("signed_with", "shared")
    return jwt.encode(claims | given, KEYS[kid], "RS256", headers={"kid": kid})


class Handler(BaseHTTPRequestHandler):
    def answer(self, status, body, **headers):
        content = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("content-type", "text/html" if isinstance(body, str) else "application/json")
        self.send_header("content-length", str(len(content)))
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def parts(self):
        address = urlsplit(self.path)
        root, place = address.path.replace("/.well-known/", "/").rsplit("/", 1)
        return root, place, dict(parse_qsl(address.query))

    def do_GET(self):
        root, place, asked = self.parts()
        if place == "openid-configuration":
            self.answer(200, metadata(root))
        elif place == "keys":
            self.answer(200, key_set(root))
        elif place == "userinfo":
            # Entra ID's is a part of Microsoft Graph, which a tenant can block. Auth0 limits the rate of its own.
            refusals = {"/entra": 403, "/auth0": 429}
            subject = self.headers["authorization"].removeprefix("Bearer ")
            self.answer(refusals.get(root[:6], 200), {"sub": subject, "name": "From userinfo"})
        elif objection(root, asked):
            self.answer(400, objection(root, asked))
        else:
            self.answer(
                200, f'<form method="post" action="{html.escape(self.path)}"><button>Confirm</button></form>'
            )

    def do_POST(self):
        root, place, asked = self.parts()
        form = dict(parse_qsl(self.rfile.read(int(self.headers["content-length"])).decode()))
        if place == "authorize":
            code = secrets.token_urlsafe()
            codes[code] = (asked, json.loads(form["claims"]))
            answer = {"code": code, "state": asked["state"]}
            answer |= {"iss": issuer_of(root)} if root == "/google" else {}
            return self.answer(303, "", location=f"{asked['redirect_uri']}?{urlencode(answer)}")
        asked, given = codes.pop(form["code"])
        login = base64.b64decode(self.headers["authorization"].removeprefix("Basic ")).decode()
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if (
            parse_qsl(login.replace(":", "=")) != [("placet", SECRET)]
            or proof.decode() != asked["code_challenge"]
        ):
            return self.answer(401, {"error": "invalid_client"})
        self.answer(
            200,
            {"token_type": "Bearer", "access_token": given["sub"], "id_token": id_token(root, asked, given)},
        )


ThreadingHTTPServer(("127.0.0.2", PORT), Handler).serve_forever()
