"""Limits on guessing passwords. A refused attempt is not counted, so no wait is longer than `WINDOW`."""

from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from ipaddress import IPv6Address, IPv6Network

from dispatcher.access.tokens import digest

WINDOW = 60  # seconds
PER_NAME_AT_ADDRESS = PER_KNOWN_BROWSER = 5
PER_NAME = 10
PER_ADDRESS = 20
MAX_WAITING = 16  # for a password to be hashed
MAX_TALLIES = 10_000

Key = tuple[str, ...]


class Throttled(Exception):
    """Too many attempts."""


@dataclass
class Attempt:
    succeeded: bool = False


class Throttle:
    def __init__(self) -> None:
        self._failures: OrderedDict[Key, list[float]] = OrderedDict()
        self._waiting = 0

    def __len__(self) -> int:
        return len(self._failures)

    @contextmanager
    def attempt(self, name: str, address: str, known_browser: str | None, now: float) -> Iterator[Attempt]:
        """An attempt counts as a failure until it succeeds; otherwise guesses sent together would all get through."""
        keys = self._admit(digest(name), _network(address), known_browser, now)
        for key in keys:
            self._failures[key] = [*self._recent(key, now), now][-PER_ADDRESS:]
            self._failures.move_to_end(key)
        while len(self._failures) > MAX_TALLIES:
            self._failures.popitem(last=False)
        attempt = Attempt()
        self._waiting += 1
        try:
            yield attempt
        finally:
            self._waiting -= 1
            for key in keys:
                if attempt.succeeded and now in self._failures.get(key, ()):
                    self._failures[key].remove(now)

    def _admit(self, name: str, address: str, known_browser: str | None, now: float) -> list[Key]:
        keys: list[Key]
        if known_browser:  # only its own failures count, even if it shares an address with a guesser
            keys = [("browser", known_browser)]
            refused = len(self._recent(keys[0], now)) >= PER_KNOWN_BROWSER
        else:
            keys = [("pair", name, address), ("address", address), ("name", name)]
            of_pair, of_address, of_name = (len(self._recent(key, now)) for key in keys)
            refused = (
                of_pair >= PER_NAME_AT_ADDRESS
                or of_address >= PER_ADDRESS
                or (of_name >= PER_NAME and of_pair > 0)  # guessing elsewhere never costs the first try
                or self._waiting >= MAX_WAITING
            )
        if refused:
            raise Throttled
        return keys

    def _recent(self, key: Key, now: float) -> list[float]:
        return [at for at in self._failures.get(key, ()) if 0 <= now - at < WINDOW]


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64."""
    try:
        parsed = IPv6Address(address)
    except ValueError:
        return address[:64]
    return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))
