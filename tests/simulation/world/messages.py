"""What went to a phone or a mailbox, as its provider and its reader know it."""

import re
from dataclasses import dataclass

CALLS = ("CALL-OUT", "REMINDER", "UPDATE", "YOU ARE NEEDED")
BRIEFINGS = (*CALLS, "YOUR POST", "OVERDUE")
FAREWELLS = ("STAND DOWN", "RELEASED")
WAKINGS = ("ALARM", "NOT FILLED", "EMERGENCY", "RADIO PATCH")
QUESTIONS = ("NOT UNDERSTOOD", "WHICH CALL-OUT")
READ_BACK = "NOTED"
_OTHERS = ("STATUS CALL", "MESSAGE", "HANDOVER", *QUESTIONS, READ_BACK)
_BANNER = re.compile(rf"(?:EXERCISE\W+)?({'|'.join((*BRIEFINGS, *FAREWELLS, *WAKINGS, *_OTHERS))})\b")
_SPOKEN_REF = re.compile(r"\b([A-Z]) (\d) (\d)\b")

UNKNOWN_TRIES = 5


def banner_of(text):
    """A call-out's SMS is the one text that has none."""
    found = _BANNER.match(text.upper())
    return found[1] if found else "CALL-OUT"


def written(speech):
    return _SPOKEN_REF.sub(r"\1\2\3", speech)


@dataclass(eq=False)
class Message:
    """One attempt to send one."""

    attempt: str
    step: int
    at: float
    channel: str
    address: str
    people: list[str]  # who had that address then
    incident: object  # None if it is the site's
    kind: str
    text: str
    # "taken"; or "deferred" or "unknown", to be tried again; or "refused" or "undelivered" at that address;
    # or "dropped" by the provider's fault.
    fate: str = "unknown"
    arrives: bool = False  # sooner or later, whatever the daemon was told
    arrived_at: float | None = None
    hung_up: bool = False

    @property
    def key(self):
        """The same for every attempt at one message."""
        return self.attempt.rpartition("-")[0]

    @property
    def is_final(self):
        """The daemon has done all that it can by this message."""
        if self.fate == "unknown":
            return self.arrives or int(self.attempt.rpartition("-")[2]) >= UNKNOWN_TRIES
        return self.fate != "deferred"

    @property
    def asks(self):
        return "1=" in self.text or "Press 1 if" in self.text or (self.channel == "email" and self.kind in CALLS)

    def __str__(self):
        whose = " and ".join(key.title() for key in self.people) or "nobody"
        return f"{self.channel} to {whose}: {' / '.join(filter(None, self.text.splitlines()))[:170]}"
