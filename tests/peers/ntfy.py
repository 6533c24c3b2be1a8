"""A real ntfy server, on which only Tocsin's token may publish, and only to topics that begin with `crew-`."""

import asyncio
import json
import subprocess
from contextlib import suppress

import aiohttp

from tests.peers.loopback import HOST, Server, free_port, require_program, until

TOKEN = "tk_" + "t0csin" * 4 + "t0csi"
_NO_PASSWORD = "$2a$10$" + "." * 53


class Ntfy(Server):
    def __init__(self, folder):
        self._program, self._conf = require_program("ntfy"), folder / "ntfy.yml"
        self.host = f"{HOST}:{free_port()}"
        settings = {
            "listen-http": self.host,
            "auth-file": str(folder / "users.db"),
            "auth-default-access": "read-only",
            "auth-users": [f"tocsin:{_NO_PASSWORD}:user"],
            "auth-access": ["tocsin:crew-*:write-only"],
            "auth-tokens": [f"tocsin:{TOKEN}"],
        }
        self._conf.write_text(json.dumps(settings))

    def url(self, token=TOKEN):
        return f"ntfy://{token}@{self.host}/{{address}}"

    async def start(self):
        command = [self._program, "serve", "--config", self._conf]
        self._process = await asyncio.create_subprocess_exec(*command, stderr=subprocess.DEVNULL)
        await until(self._answers, "ntfy to listen")

    async def stop(self):
        if self._process.returncode is None:
            self._process.kill()
            await self._process.wait()

    async def messages(self, topic):
        return [json.loads(line) for line in (await self._get(f"{topic}/json?poll=1")).splitlines()]

    async def _answers(self):
        with suppress(aiohttp.ClientError):
            return await self._get("v1/health")

    async def _get(self, path):
        async with aiohttp.request("GET", f"http://{self.host}/{path}") as answer:
            return await answer.text()
