"""A real OpenID Connect provider, npm's `oidc-provider`. It makes a new signing key at each start."""

import asyncio
import json
import os
import subprocess
from pathlib import Path

from tests.peers.loopback import Server, free_port, not_installed, require_program

HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tocsin" / "oidc-provider"
CLIENT = {"client_id": "tocsin", "client_secret": "a-secret-of-the-test"}


class OidcProvider(Server):
    def __init__(self, folder, public_url):
        # By name, so that to a browser it is another site than the daemon.
        self.issuer, self._accounts = f"http://localhost:{free_port()}", folder / "accounts.json"
        self._client = CLIENT | {"redirect_uris": [f"{public_url}/sign-in/sso/callback"]}

    def settings(self, **roles):
        return CLIENT | {"issuer": self.issuer, "roles": roles}

    def has(self, **claims_by_account):
        self._accounts.write_text(json.dumps(claims_by_account))

    async def start(self):
        node = require_program("node")
        if not (HOME / "node_modules" / "oidc-provider").is_dir():
            not_installed("oidc-provider")
        set_up = {"home": str(HOME), "issuer": self.issuer, "client": self._client, "accounts": str(self._accounts)}
        command = node, Path(__file__).with_suffix(".mjs"), json.dumps(set_up)
        self._process = await asyncio.create_subprocess_exec(*command, stdout=subprocess.PIPE)
        await asyncio.wait_for(self._process.stdout.readuntil(b"listening"), 60)

    async def stop(self):
        if self._process.returncode is None:
            self._process.kill()
            await self._process.wait()
