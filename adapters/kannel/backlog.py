"""The texts that Kannel has queued for want of a link to its operator."""

import time
from collections.abc import Callable

from adapters.attempts import message_of
from channels.provider import Outgoing

# Kannel may have lost its queue, or its reports may not reach us. Both are in seconds.
TRUSTED_FOR = 300.0
REPORT_PATIENCE = 10.0  # once the link is back


class Backlog:
    """Kannel sends every copy in its queue when the link returns, so a text that is there is not handed in again."""

    def __init__(self, elapsed: Callable[[], float] = time.monotonic) -> None:
        self._elapsed = elapsed
        self._texts: set[tuple[str, str]] = set()
        self._until = 0.0
        self._is_stuck = False

    def __contains__(self, outgoing: Outgoing) -> bool:
        return self._elapsed() < self._until and _key(outgoing) in self._texts

    @property
    def is_stuck(self) -> bool:
        return self._is_stuck and self._elapsed() < self._until

    def add(self, outgoing: Outgoing) -> None:
        self.link_is_down()
        self._texts.add(_key(outgoing))

    def link_is_down(self) -> None:
        if not self.is_stuck:
            self._texts.clear()
        self._is_stuck, self._until = True, self._elapsed() + TRUSTED_FOR

    def link_is_up(self) -> None:
        self._is_stuck, self._until = False, min(self._until, self._elapsed() + REPORT_PATIENCE)


def _key(outgoing: Outgoing) -> tuple[str, str]:
    return message_of(outgoing.attempt), outgoing.text
