"""Samba as the domain controller of corp.example.org: FOLDER PORT.

Its own ports are fixed, so it runs in a network namespace, and PORT leads to its LDAPS. FOLDER has cert.pem and key.pem.
"""

import asyncio
import os
import socket
import subprocess
import sys
from pathlib import Path

SETTINGS = """[global]
netbios name = DC
realm = CORP.EXAMPLE.ORG
workgroup = OFFICE
server role = active directory domain controller
server services = ldap
interfaces = lo
bind interfaces only = yes
ldb:nosync = true
tls certfile = {0}/cert.pem
tls keyfile = {0}/key.pem
tls cafile = {0}/cert.pem
log file = {0}/samba.log
private dir = {0}/private
binddns dir = {0}/dns
lock directory = {0}/lock
state directory = {0}/state
cache directory = {0}/cache
pid directory = {0}/run
ncalrpc dir = {0}/run/rpc
winbindd socket directory = {0}/run/winbind
[sysvol]
path = {0}/state/sysvol
[netlogon]
path = {0}/state/sysvol/corp.example.org/scripts
"""


def set_up(folder: Path) -> Path:
    from samba.auth import system_session
    from samba.dsdb import DS_DOMAIN_FUNCTION_2008_R2
    from samba.logger import get_samba_logger
    from samba.provision import provision

    settings = folder / "smb.conf"
    settings.write_text(SETTINGS.format(folder))
    for name in ["private", "lock", "state", "cache", "run"]:
        (folder / name).mkdir()
    domain = provision(
        get_samba_logger(quiet=True),
        system_session(),
        smbconf=str(settings),
        realm="CORP.EXAMPLE.ORG",
        domain="OFFICE",
        hostname="dc",
        hostip="127.0.0.1",
        serverrole="dc",
        adminpass="Admin-password-1",
        dns_backend="NONE",
        dom_for_fun_level=DS_DOMAIN_FUNCTION_2008_R2,
        useeadb=True,
        skip_sysvolacl=True,
    ).samdb
    # A GUID that happens to be UTF-8. Over LDAP, none can be chosen.
    user = {
        "dn": "CN=Text,CN=Users,DC=corp,DC=example,DC=org",
        "objectClass": "user",
        "sAMAccountName": "text",
    }
    domain.add(user | {"userAccountControl": "544", "objectGUID": b"0123456789abcdef"}, ["relax:0"])
    return settings


async def copy(source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
    try:
        while data := await source.read(65536):
            target.write(data)
    except ConnectionError:
        pass
    target.close()


async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    try:
        inner_reader, inner_writer = await asyncio.open_connection("127.0.0.1", 636)
    except ConnectionError:
        writer.close()
        return
    await asyncio.gather(copy(reader, inner_writer), copy(inner_reader, writer))


async def main(folder: Path, listener: int) -> None:
    options = ["--foreground", "--no-process-group", "--debug-stdout", "--model=single"]
    await asyncio.create_subprocess_exec("samba", *options, "--configfile", set_up(folder))
    await (await asyncio.start_server(relay, sock=socket.socket(fileno=listener))).serve_forever()


if os.getpid() == 1:
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    asyncio.run(main(Path(sys.argv[1]), int(sys.argv[2])))
else:
    listener = socket.create_server(("127.0.0.1", int(sys.argv[2]))).detach()
    os.set_inheritable(listener, True)
    namespaces = ["unshare", "--map-root-user", "--net", "--pid", "--kill-child"]
    os.execvp("unshare", [*namespaces, sys.executable, __file__, sys.argv[1], str(listener)])
