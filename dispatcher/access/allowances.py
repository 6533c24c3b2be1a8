"""How often a responder's link may be posted to, and how many event streams may be open. Each daemon counts its own."""

from collections import Counter, OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from config.refusals import TooMany
from config.sentences import sentence

POSTS_AT_ONCE = 40
POST_EVERY = 10  # seconds, once those are used
LINKS_COUNTED = 10_000
STREAMS_FOR_ONE = 50
STREAMS = 500


@dataclass
class _Allowance:
    left: float
    counted_at: float
    last_was_no: bool = False


class LinkPosts:
    def __init__(self) -> None:
        self._links: OrderedDict[str, _Allowance] = OrderedDict()

    def admits(self, token: str, now: float, *, is_no: bool = False) -> bool:
        """A no always gets through after any other post, so a flood cannot keep a yes standing."""
        token = token[:600]
        link = self._links.setdefault(token, _Allowance(POSTS_AT_ONCE, now))
        self._links.move_to_end(token)
        if len(self._links) > LINKS_COUNTED:
            self._links.popitem(last=False)
        link.left, link.counted_at = min(POSTS_AT_ONCE, link.left + (now - link.counted_at) / POST_EVERY), now
        if link.left < 1 and (link.last_was_no or not is_no):
            return False
        link.left, link.last_was_no = link.left - (link.left >= 1), is_no
        return True


class OpenStreams:
    def __init__(self) -> None:
        self._open = Counter[str]()

    @contextmanager
    def one_for(self, caller: str) -> Iterator[None]:
        if self._open[caller] >= STREAMS_FOR_ONE or self._open.total() >= STREAMS:
            raise TooMany(
                sentence(
                    "Too many event streams are open: the limit is {each} for one user or token, and {all} in all",
                    each=STREAMS_FOR_ONE,
                    all=STREAMS,
                )
            )
        self._open[caller] += 1
        try:
            yield
        finally:
            self._open -= Counter([caller])
