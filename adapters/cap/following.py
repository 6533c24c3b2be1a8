"""Following the agencies' feeds. Every node reads each feed, and the store takes each alert once."""

import asyncio
import hashlib
from contextlib import suppress
from functools import partial

import structlog
from yarl import URL

from adapters.cap.collecting import collect
from adapters.cap.feeds import Entry, read_alert_or_feed
from adapters.cap.fetching import Fetcher, Unreadable
from config.cap_settings import CapSettings
from config.refusals import Invalid
from config.sentences import Words, joined, sentence
from dispatcher.commands.agency_alerts import receive_alerts
from dispatcher.commands.agency_feeds import record_failure, record_read
from dispatcher.engine.clock import sleep
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.cap.alert import Document

logger = structlog.get_logger()


class Feed:
    def __init__(self, number: int, url: URL, settings: CapSettings) -> None:
        self.name = f"{number} ({url.host})"
        self.key = hashlib.sha256(str(url).encode()).hexdigest()[:12]
        self.trouble: Words | None = None  # why the last read gave nothing
        self.skipped: Words | None = None  # why it left out some entries
        self._url = self._base = url
        self._fetcher, self._pause = Fetcher([url], settings.hosts), settings.poll_seconds
        self._conditions: dict[str, str] = {}
        self._entries: list[Entry] = []
        self._taken: set[str] = set()  # the versions of the entries whose alerts are stored
        self._failed: set[str] = set()

    async def follow(self, engine: Engine) -> None:
        while True:
            with suppress(Exception):  # the engine has logged it, and the next round tries again
                await self.poll(engine)
            await sleep(engine.clock, self._pause)

    async def poll(self, engine: Engine) -> None:
        if not await engine.run(_has_plans):  # an alert is weighed only once, so it must wait for the rules
            return
        before = self.trouble or self.skipped
        try:
            if documents := await self.read():
                await engine.run(partial(receive_alerts, documents=list(documents.values()), of_feed=True))
                self._taken |= documents.keys()
        except Exception as error:  # whatever it is, it must end in the alarm
            self.trouble = sentence("Its alerts could not be taken in ({error})", error=type(error).__name__)
        if (reason := self.trouble or self.skipped) and reason != before:
            logger.warning(
                "feed_unreadable" if self.trouble else "feed_entry_skipped", feed=self.name, reason=str(reason)
            )
        if self.trouble:
            await engine.run(partial(record_failure, key=self.key, name=self.name, trouble=self.trouble))
        else:
            await engine.run(partial(record_read, key=self.key, name=self.name, skipped=self.skipped))

    async def read(self) -> dict[str, Document]:
        """Returns the alerts that are not stored yet, by their entry's version."""
        self.trouble = self.skipped = None
        try:
            await self._refresh_entries()
        except (Unreadable, Invalid) as error:
            self.trouble = error.words
            return {}
        self._taken &= {one.version for one in self._entries}
        waiting = [one for one in self._entries if one.version not in self._taken]
        waiting.sort(key=lambda one: one.version in self._failed)  # links that hang must not use up the time
        documents, flaws = await collect(waiting, self._base, self._fetcher)
        self._failed = set(flaws)
        if flaws:
            count = sentence("{count} of {total} entries gave no alert", count=len(flaws), total=len(self._entries))
            self.skipped = joined(". ", [count, next(iter(flaws.values()))])
            # A feed with no warnings often has one entry that says so, and links to nothing.
            if not documents and not self._taken and any(one.link for one in waiting):
                self.trouble = self.skipped
        return documents

    async def _refresh_entries(self) -> None:
        fetched = await self._fetcher.get(self._url, conditions=self._conditions)
        if fetched.content is not None:
            found = await asyncio.to_thread(read_alert_or_feed, fetched.content)
            version = hashlib.sha256(fetched.content).hexdigest()
            self._entries = found if isinstance(found, list) else [Entry(version, found)]
            self._base, self._conditions = fetched.url, fetched.conditions


def feeds_of(settings: CapSettings) -> list[Feed]:
    return [Feed(number, url, settings) for number, url in enumerate(settings.urls, 1)]


async def _has_plans(work: UnitOfWork) -> bool:
    return bool(await work.state.plans.latest(work.tx))
