"""An eID-shaped authority made with OpenSSL, with its OCSP responder and CRL: eid_authority.py PORT

It fills the working folder with NAME.pem and NAME.key. A file called no-ocsp or no-crl turns that service off.
"""

import subprocess
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

PORT = int(sys.argv[1])
RSA, P384 = "rsa:2048", "ec -pkeyopt ec_paramgen_curve:P-384"
SERVICES = f"authorityInfoAccess=OCSP;URI:http://127.0.0.1:{PORT}/\ncrlDistributionPoints=URI:http://127.0.0.1:{PORT}/crl"
CONFIGURATION = f"""
[ca]
default_ca=own
[own]
database=index
serial=serial
new_certs_dir=.
default_md=sha384
default_days=2
default_crl_days=2
unique_subject=no
policy=anything
[anything]
commonName=supplied
serialNumber=optional
[authority]
basicConstraints=critical,CA:true
keyUsage=keyCertSign,cRLSign
[authentication]
keyUsage=critical,digitalSignature
{SERVICES}
[signature]
keyUsage=critical,nonRepudiation
{SERVICES}
"""


def openssl(words, *more, given=None):
    return subprocess.run(
        ["openssl", *words.split(), *more], input=given, capture_output=True, check=True
    ).stdout


def authority(name):
    return f"ca -batch -notext -config ca.cnf -cert {name}.pem -keyfile {name}.key"


def issue(name, subject, issuer="citizen", profile="authentication", key=P384, more=""):
    openssl(f"req -newkey {key} -nodes -keyout {name}.key -out request -subj", subject)
    openssl(f"{authority(issuer)} -in request -out {name}.pem -extensions {profile} {more}")


class Services(BaseHTTPRequestHandler):
    def answer(self, service, body):
        self.send_response(503 if Path(f"no-{service}").exists() else 200)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        self.answer("crl", openssl("crl -outform DER", given=openssl(f"{authority('citizen')} -gencrl")))

    def do_POST(self):
        Path("question").write_bytes(self.rfile.read(int(self.headers["content-length"])))
        openssl(
            "ocsp -index index -CA citizen.pem -rsigner citizen.pem -rkey citizen.key -reqin question -respout out"
        )
        self.answer("ocsp", Path("out").read_bytes())


Path("ca.cnf").write_text(CONFIGURATION)
Path("index").touch()
Path("serial").write_text("1000")
for root, common_name in (("root", "Belgium Root CA"), ("impostor", "Citizen CA")):
    openssl(
        f"req -x509 -newkey {P384} -nodes -days 2 -keyout {root}.key -out {root}.pem -subj",
        f"/CN={common_name}",
    )
issue("citizen", "/CN=Citizen CA", "root", "authority")
issue("government", "/CN=Government CA", "root", "authority")
Path("authorities.pem").write_text(
    "".join(Path(f"{own}.pem").read_text() for own in ("root", "citizen", "government"))
)
HOLDER = "/CN=Lotte Peeters (Authentication)/serialNumber=85073003328"
issue("rsa", HOLDER, key=RSA)
issue("p384", HOLDER)
issue("signing", HOLDER, profile="signature")
issue("expired", HOLDER, more="-startdate 20200101000000Z -enddate 20210101000000Z")
issue("forged", HOLDER, "impostor")
issue("server", HOLDER, "government")
issue("revoked", HOLDER)
openssl(f"{authority('citizen')} -revoke revoked.pem")
HTTPServer(("127.0.0.1", PORT), Services).serve_forever()
