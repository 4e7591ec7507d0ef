"""Both ends of a WebSocket.

websocket_echo.py serve PORT          tells each caller the X-Placet-User that it got
websocket_echo.py call URL COOKIE     prints that, or the status that refused the call
"""

import sys

from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect
from websockets.sync.server import serve


def tell(connection):
    connection.send(f"{connection.recv()} {connection.request.headers.get_all('X-Placet-User')}")


if sys.argv[1] == "serve":
    serve(tell, "127.0.0.1", int(sys.argv[2])).serve_forever()
headers = {"Cookie": sys.argv[3], "X-Placet-User": "forged"}
try:
    with connect(sys.argv[2], additional_headers=headers, proxy=None) as connection:
        connection.send("Hello")
        print(connection.recv())
except InvalidStatus as refusal:
    print(refusal.response.status_code)
