# mypy: allow-untyped-calls
"""One daemon on SQLite, with the providers that an incident asks for, all on loopback."""

import asyncio
import shutil
import subprocess
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path
from typing import Any

from benchmarks.faults.channels.far_ends import Mailboxes, MobileNetwork, TwilioPhones
from benchmarks.faults.channels.people import People, roster
from benchmarks.faults.channels.sip_phones import SipPhones, speech_command
from tests.peers.broker import Broker, Listener
from tests.peers.daemon import Daemon
from tests.peers.pbx import Pbx
from tests.peers.smpp import SmppKannel

PLAN = Path(__file__).with_name("plan.yaml")
PER_SECOND, LINES = 5, 6  # so that a call-out takes some seconds, and a fault finds sends both open and to come
TIMEOUT, POLL_EVERY = 3, 2  # seconds; the defaults would only make the campaign longer
DISK_MEGABYTES = 64


class Site:
    """A peer is there only if its provider was asked for."""

    twilio: TwilioPhones
    kannel: SmppKannel
    operator: MobileNetwork
    pbx: Pbx
    mail: Mailboxes
    gateway: Listener | None = None

    def __init__(self, daemon: Daemon, people: People, stack: AsyncExitStack) -> None:
        self.daemon, self.people, self.stack = daemon, people, stack
        self.path = ""  # of the incident, in the API
        self.after_stand_down: list[Callable[[], Awaitable[None]]] = []

    async def board(self) -> dict[str, Any]:
        """By phone; nobody while the daemon cannot say."""
        response = await self.daemon.request("GET", f"{self.path}/people?limit={len(self.people.by_phone)}")
        return {person["phone"]: person for person in response.json()["people"]} if response.is_success else {}

    async def connect(self, provider: str, folder: Path) -> None:
        enter, settings = self.stack.enter_async_context, self.daemon.settings
        match provider:
            case "twilio":
                self.twilio = await enter(TwilioPhones(self.people, self.daemon.url))
                rates = {"segments_per_second": PER_SECOND, "calls_per_second": PER_SECOND}
                settings["twilio"] = self.twilio.settings(**rates, timeout_seconds=TIMEOUT, poll_seconds=POLL_EVERY)
            case "kannel":
                self.operator = MobileNetwork(self.people)
                self.kannel = await enter(SmppKannel(folder, self.daemon.url, self.operator))
                settings["kannel"] = self.kannel.settings(segments_per_second=PER_SECOND)
            case "sip":
                self.pbx = await asyncio.to_thread(self.stack.enter_context, Pbx(folder))
                phones = await enter(SipPhones(self.people))
                settings["sip"] = self.pbx.settings(phones.port, concurrency=LINES)
                settings["speech"] = {"command": speech_command(folder)}
            case "smtp":
                self.mail = await enter(Mailboxes(self.people))
                settings["smtp"] = self.mail.settings(mails_per_second=PER_SECOND, timeout_seconds=TIMEOUT)
            case "mqtt":
                broker = await enter(Broker(folder))
                self.gateway = await enter(broker.listener("tocsin/alerts/#"))
                settings["mqtt"] = broker.settings()


async def furnish(folder: Path) -> Daemon:
    """A daemon that is never started. Each site gets a copy of its database."""
    async with (daemon := Daemon(folder)):
        (folder / "roster.csv").write_text(roster())
        await daemon.furnish(PLAN, folder / "roster.csv")
    return daemon


@asynccontextmanager
async def running(
    furnished: Daemon, providers: Sequence[str], people: People, folder: Path, *, small_disk: bool
) -> AsyncIterator[Site]:
    """`providers` are in order of preference."""
    home = folder / "daemon"
    home.mkdir(parents=True)
    async with AsyncExitStack() as stack:
        if small_disk:
            stack.enter_context(_small_disk(home))
        for file in furnished.folder.glob("tocsin.db*"):
            shutil.copy(file, home)
        site = Site(daemon := Daemon(home, token=furnished.token), people, stack)
        for provider in providers:
            await site.connect(provider, folder)
        for setting, able in {"sms_providers": ("kannel", "twilio"), "voice_providers": ("sip", "twilio")}.items():
            daemon.settings[setting] = [one for one in providers if one in able] or None
        await stack.enter_async_context(daemon)
        stack.push_async_callback(people.leave)
        await daemon.start()
        yield site


@contextmanager
def _small_disk(folder: Path) -> Iterator[None]:
    """It holds the database, the log and the temporary files. They are copied out afterwards."""
    subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={DISK_MEGABYTES}m", "tmpfs", folder], check=True)
    try:
        yield
    finally:
        try:
            shutil.copytree(folder, folder.with_name("disk"), ignore=shutil.ignore_patterns("filler", "tocsin-sip-*"))
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)
