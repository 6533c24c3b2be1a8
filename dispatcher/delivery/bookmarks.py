"""How far each mailbox has been read, which all nodes share, and the alarm for one that cannot be read."""

from config.channels import MAIL
from config.sentences import Sentence
from dispatcher.engine.live_state import Bookmark
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.outage import Outage, lane_of

__all__ = ["OVERLAP", "Bookmark", "begin_reading", "move", "news_from", "note_unreadable"]

OVERLAP = 3600  # seconds that are read again when a mailbox is renumbered, since its clock is not ours
RESTAMPED_AFTER = 600  # seconds; a round that finds nothing is not worth a write
RESTAMPED_IN_AN_INCIDENT = 30
CLOCK_SLACK = 60


async def begin_reading(work: UnitOfWork, name: str) -> tuple[Bookmark, float]:
    """The first bookmark is set before the first try, so replies to a mailbox that is down at first are not lost."""
    return work.state.shared.bookmarks.setdefault(name, Bookmark(work.now)), work.now


def news_from(bookmark: Bookmark) -> float:
    """When the mailbox's numbers are new: the time of arrival before which a mail is old."""
    return bookmark.read_at - (OVERLAP if bookmark.numbering else CLOCK_SLACK)


async def move(work: UnitOfWork, name: str, reached: Bookmark) -> None:
    shared = work.state.shared
    before, was_down = shared.bookmarks[name], shared.outages.pop(lane_of(name, MAIL), None)
    if reached.numbering == before.numbering and reached.last_number < before.last_number:
        return  # another node is ahead
    has_moved = (reached.numbering, reached.last_number) != (before.numbering, before.last_number)
    if has_moved or was_down or reached.read_at > before.read_at + _restamped_after(work):
        shared.bookmarks[name] = reached


def _restamped_after(work: UnitOfWork) -> float:
    return RESTAMPED_IN_AN_INCIDENT if work.state.active() else RESTAMPED_AFTER


async def note_unreadable(work: UnitOfWork, name: str, reason: Sentence, since: float, every: float) -> None:
    """Raises the alarm, unless another node has read the mailbox since this one began to fail, and still does."""
    if work.state.shared.bookmarks[name].read_at <= max(since, work.now - _restamped_after(work) - 3 * every):
        outage = Outage(MAIL, str(reason), work.now, said=reason, of_mailbox=True)
        work.state.shared.outages.setdefault(lane_of(name, MAIL), outage)
