"""The commands that record whether the agencies' feeds can be read, and raise the alarm if one stays unreadable."""

from collections.abc import Mapping

from config.sentences import Words, sentence, sentence_of
from dispatcher.commands import site_alarms
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import alarms
from policies.cap.feed import FeedState

ALARM_AFTER = 300  # seconds in which no node has read it


async def list_feeds(work: UnitOfWork, names: Mapping[str, str]) -> None:
    """Takes the feeds in the settings, by key, and forgets all others."""
    known = work.state.shared.feeds
    for key in known.keys() - names.keys():
        _clear(work, key)
        del known[key]
    for key, name in names.items():
        known.setdefault(key, FeedState(name)).name = name


async def record_read(work: UnitOfWork, key: str, name: str, skipped: Words | None) -> None:
    work.state.shared.feeds[key] = FeedState(
        name, work.now, skipped=str(skipped) if skipped else None, said=sentence_of(skipped or "")
    )
    _clear(work, key)


async def record_failure(work: UnitOfWork, key: str, name: str, trouble: Words) -> None:
    feed = work.state.shared.feeds.setdefault(key, FeedState(name))
    feed.trouble, feed.said, feed.failed_at = str(trouble), sentence_of(trouble), feed.failed_at or work.now
    if feed.has_alarmed or work.now < feed.failed_at + ALARM_AFTER:
        return
    plans = await work.state.plans.latest(work.tx)
    listening = [stored for stored in plans if stored.plan.cap.rules] or plans
    words = sentence("The agency feed {name} cannot be read: {trouble}", name=name, trouble=trouble)
    for stored in {one.plan.roles_to_wake(None)[:1]: one for one in listening}.values():
        alarms.raise_alarm(await site_alarms.holder_for(work, stored), work.moment, "feed_down", key, words)
        feed.has_alarmed = True


def _clear(work: UnitOfWork, key: str) -> None:
    for holder in work.state.incidents.values():
        if ("feed_down", key) in holder.alarms.open:
            alarms.clear(work.edit(holder), work.moment, "feed_down", key)
