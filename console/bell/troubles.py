"""What is wrong with the bell, for its log and its presence."""

import asyncio

import structlog

log = structlog.get_logger(__name__)

LONGEST = 300  # characters


class Troubles:
    def __init__(self) -> None:
        self._by_part: dict[str, str] = {}
        self.changed = asyncio.Event()

    def report(self, part: str, trouble: str | None) -> None:
        """None says that the part works."""
        if trouble == self._by_part.get(part):
            return
        if trouble:
            self._by_part[part] = trouble
            log.error(trouble, part=part)
        else:
            del self._by_part[part]
            log.info("The trouble is over", part=part)
        self.changed.set()

    def __contains__(self, part: str) -> bool:
        return part in self._by_part

    @property
    def all(self) -> list[str]:
        """No sound is the worst, so it comes first."""
        return [self._by_part[part] for part in sorted(self._by_part, key=lambda part: part != "sound")]

    @property
    def spared(self) -> list[str]:
        """The kinds that it still serves. A ring needs no words, but an alert without them names no place."""
        if not self._by_part or self._by_part.keys() - {"speech", "memory"}:
            return []
        return ["bell"] if "speech" in self else ["bell", "alerts"]

    @property
    def summary(self) -> str | None:
        return "; ".join(self.all)[:LONGEST] or None
