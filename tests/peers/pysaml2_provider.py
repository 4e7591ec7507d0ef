"""The steps of a service provider on pysaml2, with sp_conf.py from the working folder.

pysaml2_provider.py begin                  prints the request's id and the address to open
pysaml2_provider.py finish ID RESPONSE     prints what it has learned
"""

import json
import runpy
import sys

from saml2 import BINDING_HTTP_POST
from saml2.client import Saml2Client
from saml2.config import SPConfig

client = Saml2Client(SPConfig().load(runpy.run_path("sp_conf.py")["CONFIG"]))
if sys.argv[1] == "begin":
    request_id, redirect = client.prepare_for_authenticate()
    print(json.dumps({"id": request_id, "url": dict(redirect["headers"])["Location"]}))
else:
    answer = client.parse_authn_request_response(sys.argv[3], BINDING_HTTP_POST, {sys.argv[2]: "/"})
    print(json.dumps({"name_id": answer.name_id.text, **answer.ava}))
