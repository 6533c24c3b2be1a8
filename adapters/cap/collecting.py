"""Collecting the alerts of a feed's entries."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress

from yarl import URL

from adapters.cap.feeds import Entry
from adapters.cap.fetching import Fetcher, Unreadable
from adapters.cap.reading import read_document
from config.refusals import Invalid
from config.sentences import Words, sentence
from policies.cap.alert import Document

AT_ONCE = 8
TIME_FOR_LINKS = 30  # seconds
MAX_LINKED_BYTES = 50 * 1024 * 1024


async def collect(
    entries: Sequence[Entry], base: URL, fetcher: Fetcher
) -> tuple[dict[str, Document], dict[str, Words]]:
    """Returns the alerts, and why the other entries gave none, both by the entry's version."""
    documents = {one.version: one.held for one in entries if one.held}
    flaws = {one.version: one.flaw or sentence("There was no time or room left to fetch it") for one in entries}
    waiting, size = (one for one in entries if one.link and not one.held), 0

    async def fetch_some() -> None:
        nonlocal size
        while size < MAX_LINKED_BYTES and (entry := next(waiting, None)):
            try:
                content = (await fetcher.get(base, entry.link or "")).content or b""
                size += len(content)
                documents[entry.version] = await asyncio.to_thread(read_document, content)
            except (Unreadable, Invalid) as error:
                flaws[entry.version] = error.words

    with suppress(TimeoutError):
        async with asyncio.timeout(TIME_FOR_LINKS):
            await asyncio.gather(*(fetch_some() for _ in range(AT_ONCE)))
    return documents, {version: flaw for version, flaw in flaws.items() if version not in documents}
