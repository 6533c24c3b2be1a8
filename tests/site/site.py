"""A whole site in this process: the real engine, store and API, on a manual clock, with sandbox phones."""

import asyncio
from contextlib import AsyncExitStack
from functools import cache
from pathlib import Path

import httpx
from starlette.requests import Request

from adapters.settings import Settings
from channels.plan_checks import check_wording
from console.daemon.app import create_app
from console.web.access import COOKIE, CSRF_HEADER, csrf_token
from console.web.public_path import path_of
from console.wiring.hub import running_hub
from dispatcher.access.sessions import open_session
from dispatcher.access.tokens import ACCESS_ROLES, create_token
from dispatcher.access.users import add_user, find_user
from dispatcher.commands.roster_edits import edit_roster
from dispatcher.store.plans import role_labels, store_plan
from policies.plan.reading import read_plan
from rosters.importing import SheetImport
from rosters.sheets.reading import read_sheet
from tests.site.carrier import Carrier
from tests.site.clock import ManualClock
from tests.site.phone import Phone

PLAN = (Path(__file__).parent / "port.yaml").read_text("utf-8")
ROSTER = (Path(__file__).parent / "port.csv").read_text("utf-8")
_QUIET_TURNS = 25  # of the event loop: more than any chain of wake-ups between two commands
_FAULTS = ("command_failed", "transaction_failed", "wording_failed")


_APPS = {}


@cache
def _read_plan(source):
    return read_plan(source, check_wording)


def app_for(hub):
    """Building the routes takes longer than most scenarios, so sites with the same providers share them."""
    kind = frozenset(hub.connections), path_of(hub.settings.public_url)
    if kind not in _APPS:
        _APPS[kind] = create_app(hub)
    return lambda scope, receive, send: _APPS[kind](scope | {"hub": hub}, receive, send)


class Site:
    """Every action returns once all that follows from it has happened."""

    diagnostics = ()  # the daemon's log, where a test captures it

    def __init__(self, database_url, **settings):
        self.settings = Settings(database_url=database_url, **{"sandbox": {}} | settings)
        self.clock = ManualClock(self.settle)
        self.carrier = Carrier(self.clock)
        self.tokens = {}
        self.hub = self.incident = self._http = None
        self._stack = AsyncExitStack()

    async def start(self):
        self.hub = await self._stack.enter_async_context(running_hub(self.settings, self.clock))
        self.hub.dispatcher.drain_patience = 0
        self.hub.dispatcher.timekeeper.patrol_every = self.hub.shortfall_watch.look_every = 3600
        if self.settings.simulated:
            self.sandbox.deliver = self.carrier.wrap(self.sandbox.deliver)
        await self.settle()

    @property
    def sandbox(self):
        return self.hub.connections["sandbox"].sandbox

    @property
    def cast(self):
        return self.hub.connections["sandbox"].cast

    @property
    def inbound(self):
        return self.sandbox.inbound

    async def kill(self):
        """Stop without recording the sends in flight."""
        await self._stack.aclose()
        self.hub = self._http = None

    async def restart(self, down_for=0):
        await self.kill()
        self.clock.time += down_for
        await self.start()

    async def settle(self):
        quiet = 0
        while self.hub and quiet < _QUIET_TURNS:
            quiet = quiet + 1 if self.hub.engine.idle else 0
            await self.hub.engine.drain()
            await asyncio.sleep(0)
        for event in self.diagnostics:
            if event["event"] in _FAULTS:
                cause = event.get("exc_info")
                raise AssertionError(event) from cause if isinstance(cause, Exception) else None

    async def run(self, command, actor="test"):
        result = await self.hub.engine.run(command, actor)
        await self.settle()
        return result

    async def load(self, plan=None, roster=None):
        async def command(work):
            if plan:
                self.plan = _read_plan(plan)
                await store_plan(work.tx, self.plan, plan, work.now, work.actor)
            if roster:
                roles = role_labels(await work.state.plans.latest(work.tx))
                await edit_roster(work, SheetImport(read_sheet(roster.encode(), roles)), confirmed=True)
            if not self.tokens:
                self.tokens = {role: await create_token(work.tx, role, role, work.now, "test") for role in ACCESS_ROLES}

        await self.run(command)
        await self.hub.engine.ping()

    def phones(self, *first_names):
        people = {person.name.split()[0]: person for person in self.hub.engine.state.roster.people.values()}
        return [Phone(self, people[name]) for name in first_names]

    @property
    def http(self):
        """A browser with no credentials."""
        if self._http is None:
            transport = httpx.ASGITransport(app_for(self.hub))
            self._http = httpx.AsyncClient(transport=transport, base_url=self.settings.public_url, trust_env=False)
        return self._http

    async def browser(self, role):
        """Signed in as a user named after the role. It sends the CSRF header, as a page's script does."""

        async def command(work):
            user = await find_user(work.tx, role) or await add_user(work.tx, role, role, None, work.now, "test")
            return await open_session(work.tx, user, work.now)

        secret = await self.run(command)
        csrf = csrf_token(Request({"type": "http", "headers": [(b"cookie", f"{COOKIE}={secret}".encode())]}))
        return httpx.AsyncClient(
            transport=httpx.ASGITransport(app_for(self.hub)),
            base_url=self.settings.public_url,
            cookies={COOKIE: secret},
            headers={CSRF_HEADER: csrf},
            trust_env=False,
        )

    async def api(self, path, body=None, *, method=None, status=None, role="admin", key=None, **options):
        """GET without a body, POST with one. A path with no leading slash is below the latest incident."""
        path = path if path.startswith("/") else f"/incidents/{self.incident['id']}/{path}"
        headers = {"Authorization": f"Bearer {self.tokens[role]}"} | ({"Idempotency-Key": key} if key else {})
        method = method or ("GET" if body is None and "content" not in options else "POST")
        response = await self.http.request(method, f"/api/v1{path}", json=body, headers=headers, **options)
        assert response.status_code == status if status else response.is_success, response.text
        await self.settle()
        return response.json() if "json" in response.headers.get("content-type", "") else response.text

    async def activate(self, stage, colour=None, location=None, **more):
        """The colour and the location default to the plan's first."""
        colour = colour or next(iter(self.plan.colours), None)
        location = location or next(iter(self.plan.locations), None)
        body = {"plan": self.plan.id, "stage": stage, "colour": colour, "location": location, "drill": False}
        self.incident = await self.api("/incidents", body | more, status=201)
        return self.incident

    async def read(self, incident=None):
        return await self.api(f"/incidents/{(incident or self.incident)['id']}")

    async def strength(self, role):
        """Such as `1/2 calling`."""
        (found,) = (one for one in (await self.read())["roles"] if one["role"] == role)
        return f"{found['have']}/{found['need']} {found['state']}"

    async def alarms(self, kind=None):
        return [alarm for alarm in (await self.read())["alarms"] if kind in (None, alarm["kind"])]

    async def log(self, kind=None):
        entries = (await self.api("log?limit=1000"))["entries"]
        return [entry["text"] for entry in entries if kind in (None, entry["kind"])]

    async def signed_log(self, *kinds):
        """Such as `admin: Stood down`."""
        entries = (await self.api("log?limit=1000"))["entries"]
        return [f"{entry['actor']}: {entry['text']}" for entry in entries if entry["kind"] in kinds]

    async def alarm_texts(self, kind=None):
        return [alarm["text"] for alarm in await self.alarms(kind)]

    async def conflict(self, path, body):
        return (await self.api(path, body, status=409))["detail"]

    async def invalid(self, path, body):
        """The field, and what is wrong with it."""
        refusal = await self.api(path, body, status=422)
        return refusal["errors"][0]["field"], refusal["detail"]

    def unread(self):
        return [sent for sent in self.carrier.sent if not sent.read and sent.channel in ("sms", "voice")]

    def skip_traffic(self):
        """What has been sent so far is not this scenario's subject."""
        for sent in self.carrier.sent:
            sent.read = True
