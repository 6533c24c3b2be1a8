# mypy: allow-untyped-calls
"""One site under test: its daemons, database, broker and carrier, all on loopback."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.faults.carrier import Carrier
from policies.state.message import PENDING
from tests.peers.broker import Broker
from tests.peers.daemon import Daemon
from tests.peers.postgres import Postgres

PLAN = Path(__file__).with_name("plan.yaml")
PHONES = [f"+467017406{number:02}" for number in range(5, 95)]  # Sweden keeps these for fiction
CONCURRENCY, SEGMENTS_PER_SECOND = 8, 50
TIMEOUT, POLL_EVERY = 2, 2  # seconds; both are 15 by default, which would only make the campaign longer


@dataclass(frozen=True)
class Layout:
    nodes: int  # one on SQLite, or more on PostgreSQL
    rate_limited: bool

    @property
    def window(self) -> int:
        """The most sends that one node has in flight: claimed, and their outcomes not yet recorded."""
        return CONCURRENCY * (1 if self.rate_limited else 2)

    def __str__(self) -> str:
        return f"{'sqlite' if self.nodes == 1 else 'postgresql'}-{'limited' if self.rate_limited else 'unlimited'}"


class PersistentBroker(Broker):
    """Keeps its sessions over an orderly restart, as Debian's Mosquitto is set up to."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, more=["persistence true", f"persistence_location {folder}/"])

    async def shut_down(self) -> None:
        assert self._process is not None
        self._process.terminate()
        await self._process.wait()


@dataclass
class Rig:
    layout: Layout
    nodes: list[Daemon]
    postgres: Postgres | None
    broker: PersistentBroker
    carrier: Carrier
    incident_id: str = ""  # the one being struck

    async def people(self, node: Daemon) -> dict[str, Any]:
        """By phone; nobody while the node cannot say."""
        response = await node.request("GET", f"/incidents/{self.incident_id}/people?limit={len(PHONES)}")
        return {person["phone"]: person for person in response.json()["people"]} if response.is_success else {}

    async def settled(self, node: Daemon) -> set[str]:
        """The phones to which nothing is queued or in flight."""
        return {
            phone
            for phone, person in (await self.people(node)).items()
            if not any(sent["state"] in PENDING for sent in person["deliveries"])
        }

    def node_at(self, url: str) -> Daemon:
        return next(node for node in self.nodes if node.url == url)


@asynccontextmanager
async def running(layout: Layout, folder: Path) -> AsyncIterator[Rig]:
    roster = _write_roster(folder)
    async with AsyncExitStack() as stack:
        postgres = await asyncio.to_thread(stack.enter_context, Postgres(durable=True)) if layout.nodes > 1 else None
        broker = await stack.enter_async_context(PersistentBroker(folder))
        carrier = await stack.enter_async_context(Carrier())
        twilio = carrier.settings(
            concurrency=CONCURRENCY,
            segments_per_second=SEGMENTS_PER_SECOND if layout.rate_limited else 0,
            timeout_seconds=TIMEOUT,
            poll_seconds=POLL_EVERY,
        )
        nodes = []
        for number in range(layout.nodes):
            node = Daemon(folder / f"node-{number}", postgres and postgres.url, twilio=twilio, mqtt=broker.settings())
            node.settings["public_url"] = node.url  # so that a send's callback address tells which node made it
            nodes.append(await stack.enter_async_context(node))
        await nodes[0].furnish(PLAN, roster)
        for node in nodes:
            node.token = nodes[0].token
        await asyncio.gather(*(node.start() for node in nodes))
        yield Rig(layout, nodes, postgres, broker, carrier)


def _write_roster(folder: Path) -> Path:
    folder.mkdir(parents=True)
    roster = folder / "roster.csv"
    rows = (f"Responder {phone[-2:]},crew,{phone},{call_sign(phone)}\n" for phone in PHONES)
    roster.write_text("name,role,phone,call_sign\n" + "".join(rows))
    return roster


def call_sign(phone: str) -> str:
    return f"Unit {phone[-2:]}"
