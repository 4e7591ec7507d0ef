"""Runs scim2-tester: scim_check.py ADDRESS TOKEN"""

import sys

from httpx2 import Client
from scim2_client.engines.httpx2 import SyncSCIMClient
from scim2_tester import Status, check_server

http = Client(base_url=sys.argv[1], headers={"Authorization": f"Bearer {sys.argv[2]}"}, trust_env=False)
results = check_server(SyncSCIMClient(http), seed=1)
# A search across resource types is optional, and Placet answers it with 501.
results = [own for own in results if own.status != Status.SKIPPED or not own.title.startswith("search_with")]
failures = [f"{own.status.name} {own.title}: {own.reason}" for own in results if own.status != Status.SUCCESS]
assert len(results) > 80 and not failures, "\n".join([f"{len(results)} checks", *failures])
