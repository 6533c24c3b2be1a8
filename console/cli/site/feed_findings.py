"""What `tocsin doctor` finds when it reads the agencies' feeds. It takes in no alert."""

import asyncio
from collections.abc import Iterator

from msgspec import Struct

from config.cap_settings import CapSettings
from config.sentences import Words


class ProbedFeed(Struct):
    name: str
    trouble: str | None
    skipped: str | None


async def probe_feeds(settings: CapSettings) -> list[ProbedFeed]:
    from adapters.cap.following import feeds_of  # its HTTP client would slow every command's start

    feeds = feeds_of(settings)
    await asyncio.gather(*(feed.read() for feed in feeds))
    return [ProbedFeed(feed.name, _english(feed.trouble), _english(feed.skipped)) for feed in feeds]


def _english(words: Words | None) -> str | None:
    return str(words) if words else None


def feed_findings(feeds: list[ProbedFeed], has_rules: bool) -> Iterator[tuple[str, str]]:
    for feed in feeds:
        verdict = "FAIL" if feed.trouble else "warning" if feed.skipped else "ok"
        yield verdict, f"Agency feed {feed.name}: {feed.trouble or feed.skipped or 'can be read'}"
    if feeds and not has_rules:
        yield "warning", "No plan has CAP rules, so the feeds' alerts lead to nothing"
