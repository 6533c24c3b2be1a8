"""What went to a device or a mailbox, as its provider and its reader know it."""

import re
from dataclasses import dataclass
from functools import cached_property

CALLS = ("CALL-OUT", "REMINDER", "UPDATE", "YOU ARE NEEDED")
BRIEFINGS = (*CALLS, "YOUR POST", "OVERDUE")
FAREWELLS = ("STAND DOWN", "RELEASED")
WAKINGS = ("ALARM", "NOT FILLED", "EMERGENCY", "RADIO PATCH")
QUESTIONS = ("NOT UNDERSTOOD", "WHICH CALL-OUT")
READ_BACK = "NOTED"
_OTHERS = ("STATUS CALL", "MESSAGE", "HANDOVER", *QUESTIONS, READ_BACK)
_BANNER = re.compile(rf"(?:EXERCISE\W+)?({'|'.join((*BRIEFINGS, *FAREWELLS, *WAKINGS, *_OTHERS))})\b")
_ORDERS = {
    "FOR INFORMATION": "inform",
    "NO LONGER ASKED TO": "inform",
    "BE READY": "stand-by",
    "NOW ONLY TO": "stand-by",
    ". STAND BY.": "stand-by",  # all that a full page says
    ": STAND BY.": "stand-by",
}
_PLACE = re.compile(r"^(?:Go to|Wait at|Place): ([\w ]+)", re.MULTILINE)
_PLACE_IN_A_PAGE = re.compile(r"[.:] (?:Go to|Wait at|Place): ([\w ]+)")
_ASKING = ("1=coming", "1=can stand by", "Press 1 if", "1=yes", "Answer the coordinator", "Answer on your page")
_SPOKEN_REF = re.compile(r"\b([A-Z]) (\d) (\d)\b(?:, [\w-]+ \2 \3\b)?")

UNKNOWN_TRIES = 5
WITH_RECEIPTS = ("sms", "radio")  # of the texts


def banner_of(text):
    """A call-out's SMS is the one text that has none."""
    found = _BANNER.match(text.upper().replace("STAND-BY NEEDED", "YOU ARE NEEDED"))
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
    provider: object = None
    fault: str | None = None
    arrives: bool = False  # sooner or later, whatever the daemon was told
    arrived_at: float | None = None
    hung_up: bool = False
    is_for_group: bool = False  # it went to a role's own address
    link: str = ""  # the token of their page
    is_aside: bool = False  # news for someone whom another incident has, which gives no order and no place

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
        if self.kind in (*WAKINGS, "STATUS CALL"):
            return False
        if self.channel == "email":
            return self.kind in CALLS and self.order != "inform"
        return any(words in self.text for words in _ASKING)

    @cached_property
    def order(self):
        """Of a briefing."""
        return next((order for words, order in _ORDERS.items() if words in self.text.upper()), "go")

    @cached_property
    def place(self):
        found = (_PLACE_IN_A_PAGE if self.channel == "pager" else _PLACE).search(self.text)
        return found[1] if found else None

    def __str__(self):
        whose = " and ".join(key.title() for key in self.people) or ("a group" if self.is_for_group else "nobody")
        return f"{self.channel} to {whose}: {' / '.join(filter(None, self.text.splitlines()))[:200]}"
