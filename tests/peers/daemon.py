"""The real `tocsin` command, in a folder of its own and with none of the developer's settings."""

import asyncio
import json
import os
import signal
import sys
from pathlib import Path
from typing import NamedTuple

import httpx
from pydantic import BaseModel, SecretStr

from tests.peers.loopback import HOST, free_port, until

TOCSIN = Path(sys.executable).with_name("tocsin")
PLAN, ROSTER = (Path(__file__).parents[1] / "site" / name for name in ("port.yaml", "port.csv"))
PASSWORD = "three red flares"
PATIENCE = 60  # seconds; only a failing test waits this long


class Finished(NamedTuple):
    code: int
    out: str
    err: str


class Process:
    """A running command. It writes to files, so that it never blocks on a pipe that nobody reads."""

    def __init__(self, child, out_file, err_file):
        self._child, self._out_file, self._err_file = child, out_file, err_file
        self.pid = child.pid

    @property
    def out(self):
        return self._out_file.read_text("utf-8", "replace")

    @property
    def err(self):
        return self._err_file.read_text("utf-8", "replace")

    @property
    def running(self):
        return self._child.returncode is None

    async def reaches(self, look, what):
        """Like `until`, but fails at once, with the command's own words, if it exits first."""
        await until(lambda: not self.running or look(), what, PATIENCE)
        assert self.running, f"exited while waiting for {what}:\n{self.err}"

    async def prints(self, words):
        await self.reaches(lambda: words in self.out, repr(words))

    def signal(self, number):
        if self.running:
            self._child.send_signal(number)

    async def finished(self):
        return Finished(await asyncio.wait_for(self._child.wait(), PATIENCE), self.out, self.err)

    async def end(self, number):
        self.signal(number)
        return await self.finished()


class Daemon:
    """One node. Whatever it started is killed on leaving. Nodes that share a database also share a `token`.

    Settings are values, or sections as dictionaries or as the other peers' `settings()`.
    """

    def __init__(self, folder, database_url=None, *, token="", **settings):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.token = folder, token
        self.database_url = database_url or f"sqlite:///{folder}/tocsin.db"
        self.port = free_port()
        self.url = f"http://{HOST}:{self.port}"
        self.settings = {"database_url": self.database_url, "listen": f"{HOST}:{self.port}"} | settings
        self.http = httpx.AsyncClient(base_url=self.url, trust_env=False, timeout=PATIENCE)
        self._processes = []
        self._serves = []

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        for process in self._processes:
            await process.end(signal.SIGKILL)
        await self.http.aclose()

    async def spawn(self, *words, typed=None, **variables):
        environment = {"PATH": os.environ["PATH"], "HOME": str(self.folder), "PYTHONUTF8": "1"}
        environment |= {"TMPDIR": str(self.folder), "TOCSIN_URL": self.url, "TOCSIN_TOKEN": self.token}
        environment |= dict(_variables(self.settings)) | variables
        files = [self.folder / f"{len(self._processes)}.{stream}" for stream in ("out", "err")]
        stdin = asyncio.subprocess.DEVNULL if typed is None else asyncio.subprocess.PIPE
        with files[0].open("wb") as out, files[1].open("wb") as err:
            streams = {"stdin": stdin, "stdout": out, "stderr": err}
            child = await asyncio.create_subprocess_exec(TOCSIN, *words, cwd=self.folder, env=environment, **streams)
        if typed is not None:
            child.stdin.write(typed.encode())
            child.stdin.close()
        self._processes.append(Process(child, *files))
        return self._processes[-1]

    async def run(self, *words, **variables):
        return await (await self.spawn(*words, **variables)).finished()

    async def output_of(self, *words):
        finished = await self.run(*words)
        assert finished.code == 0, finished.err
        return finished.out

    async def furnish(self, plan=PLAN, roster=ROSTER):
        """Load a plan and a roster, and make an admin's token."""
        await self.output_of("plan", "load", plan)
        await self.output_of("roster", "import", roster)
        self.token = (await self.output_of("token", "create", "desk", "--role", "admin")).strip()

    async def add_user(self, name, role, password=PASSWORD):
        """Returns the password."""
        finished = await self.run("user", "add", name, "--role", role, "--password-stdin", typed=password)
        assert finished.code == 0, finished.err
        return password

    async def start(self, **settings):
        """Serve, and wait until ready. A restart keeps the port and the settings."""
        self.settings |= settings
        self._serves.append(serve := await self.spawn("serve"))
        ready = asyncio.create_task(until(self.is_ready, "/readyz", PATIENCE))
        try:
            await serve.reaches(ready.done, "/readyz")
            await ready
        finally:
            ready.cancel()

    async def is_ready(self):
        try:
            return (await self.http.get("/readyz")).status_code == 200
        except httpx.TransportError:
            return False

    @property
    def pid(self):
        return self._serves[-1].pid

    def signal(self, number):
        self._serves[-1].signal(number)

    async def kill(self):
        await self._serves[-1].end(signal.SIGKILL)

    async def terminate(self):
        """Returns the exit code."""
        return (await self._serves[-1].end(signal.SIGTERM)).code

    @property
    def log_text(self):
        """Everything that `serve` has written, over all its starts."""
        return "".join(serve.out + serve.err for serve in self._serves)

    @property
    def log(self):
        return [json.loads(line) for serve in self._serves for line in serve.err.splitlines()]

    @property
    def first_link(self):
        """The latest link that `serve` printed for creating the administrator."""
        return next((word for word in self._serves[-1].out.split() if word.startswith("http")), None)

    async def request(self, method, path, body=None, headers=None, **more):
        headers = {"Authorization": f"Bearer {self.token}"} | (headers or {})
        return await self.http.request(method, f"/api/v1{path}", json=body, headers=headers, **more)

    async def get(self, path):
        return _json(await self.request("GET", path))

    async def post(self, path, **body):
        return _json(await self.request("POST", path, body))

    async def activate(self, stage="alert", colour="green", location="quay", *, plan="port", drill=False, **more):
        situation = {"stage": stage, "colour": colour, "location": location}
        return await self.post("/incidents", plan=plan, drill=drill, **situation, **more)

    async def people(self, incident):
        """By first name."""
        return {one["name"].split()[0]: one for one in (await self.get(f"/incidents/{incident['id']}"))["people"]}

    async def roles(self, incident):
        return {one["role"]: one["state"] for one in (await self.get(f"/incidents/{incident['id']}"))["roles"]}


def _json(response):
    assert response.is_success, f"{response.status_code}: {response.text}"
    return response.json()


def _variables(settings, prefix="TOCSIN_"):
    for key, value in settings.items():
        name = prefix + key.upper()
        if isinstance(value, BaseModel):
            value = value.model_dump(exclude_defaults=True)
        if isinstance(value, dict) and value:
            yield from _variables(value, f"{name}__")
        elif isinstance(value, dict | list):
            yield name, json.dumps(value)
        elif value is not None:
            yield name, value.get_secret_value() if isinstance(value, SecretStr) else str(value)
