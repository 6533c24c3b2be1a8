"""Real programs that stand between Tocsin and something else: tinyproxy, PgBouncer and nginx."""

import asyncio
import os
import re
import socket
import subprocess
from contextlib import asynccontextmanager
from pathlib import Path

from tests.peers.loopback import HOST, free_port, require_program, until

_MANUAL = Path(__file__).parents[2] / "docs" / "production.md"


@asynccontextmanager
async def tinyproxy(folder, user, password):
    """Yields its `host:port`."""
    port, conf = free_port(), folder / "tinyproxy.conf"
    conf.write_text(f"Listen {HOST}\nPort {port}\nTimeout 30\nMaxClients 20\nBasicAuth {user} {password}\n")
    async with _running(port, "tinyproxy", "-d", "-c", conf):
        yield f"{HOST}:{port}"


@asynccontextmanager
async def pgbouncer(folder, server_port):
    """In session mode. Yields its port."""
    port, conf = free_port(), folder / "pgbouncer.ini"
    as_user = "user = postgres\n" if os.geteuid() == 0 else ""  # it refuses to run as root
    conf.write_text(
        f"[databases]\npostgres = host={HOST} port={server_port} user=tocsin\n"
        f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {port}\nunix_socket_dir =\n"
        f"auth_type = any\npool_mode = session\n{as_user}"
    )
    async with _running(port, "pgbouncer", conf):
        yield port


@asynccontextmanager
async def nginx(folder, certificates, daemon_port):
    """On the manual's own `server` block, below logs such as Debian's, which go to `folder`. Yields its address."""
    port, conf = free_port(), folder / "nginx.conf"
    server = re.search(r"```nginx\n(.*?)```", _MANUAL.read_text("utf-8"), re.DOTALL)[1]
    server = re.sub(r"/etc/ssl/tocsin/\w+\.pem", str(certificates.server_file), server)
    server = server.replace("listen 443", f"listen {HOST}:{port}").replace(":8112", f":{daemon_port}")
    scratch = "".join(f"{use}_temp_path {folder};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    conf.write_text(
        f"daemon off; master_process off; pid {folder}/pid; error_log {folder}/error.log; events {{}}\n"
        f"http {{ access_log {folder}/access.log; {scratch}\n{server} }}"
    )
    async with _running(port, "nginx", "-e", folder / "error.log", "-c", conf):
        yield f"https://{HOST}:{port}"


@asynccontextmanager
async def _running(port, name, *arguments):
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = await asyncio.create_subprocess_exec(require_program(name), *arguments, **streams)

    def listens():
        assert process.returncode is None, f"{name} exited"
        with socket.socket() as probe:
            return probe.connect_ex((HOST, port)) == 0

    try:
        await until(listens, f"{name} to listen")
        yield
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()
