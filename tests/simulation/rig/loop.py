"""An event loop that does no I/O, and so knows exactly when nothing is left to run."""

import asyncio
import selectors

MOST_TURNS = 5000  # without coming to rest


class Spinning(Exception):
    """The daemon keeps itself busy while no time passes."""


class _Selector(selectors.SelectSelector):
    rest = None
    turns = 0

    def select(self, timeout=None):
        self.turns += 1
        if timeout != 0 or self.turns > MOST_TURNS:
            rest, self.rest, self.turns = self.rest, None, 0
            if rest is None:
                raise Spinning("A command never returned")
            if timeout == 0:
                rest.set_exception(Spinning(f"The daemon was still busy after {MOST_TURNS} turns of its loop"))
            else:
                rest.set_result(None)
        return []


class QuietLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self._quiet = _Selector()
        super().__init__(self._quiet)

    def at_rest(self):
        """Resolves once every other task is waiting for the clock."""
        self._quiet.rest = self.create_future()
        return self._quiet.rest
