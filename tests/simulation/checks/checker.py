"""Looks after every step. It knows the world's record and the API's views, and nothing of the rules."""

from collections import Counter

from tests.simulation.checks import (
    board,
    calling,
    economy,
    farewells,
    gateways,
    groups,
    informing,
    last_word,
    operations,
    orders,
    personal_orders,
    punctuality,
    raising,
    reliefs,
    replies,
    retrying,
    shared_handsets,
    units,
    waking,
)
from tests.simulation.checks.ledger import Ledger
from tests.simulation.world.incidents import Act, Word
from tests.simulation.world.messages import WAKINGS

SUBJECTS = [
    *(orders, operations, shared_handsets, replies, board, personal_orders, informing, reliefs, punctuality, units),
    *(calling, retrying, raising, gateways, waking, farewells, last_word, groups, economy),
]
AT_ONCE = 3  # seconds


class Checker:
    def __init__(self, world):
        self.world = world
        self.ledgers = {}  # by incident
        self.alarms = {}  # what `waking` remembers of each
        self.warned_at = 0  # when an agency's proposal last needed someone
        self.questions_due = Counter()  # by phone: one for each doubt that its texts have opened
        self.faults = {}  # the first instance of each kind
        self.totals = Counter()
        self.explained_in = 0  # the latest step in which somebody did something
        self.act = self.word = None  # what this step began with, if not with time passing
        self.sent = []  # in this step
        self._debts, self._earlier_debts = {}, {}

    @property
    def active(self):
        return [ledger for ledger in self.ledgers.values() if ledger.incident.active]

    @property
    def has_acknowledged(self):
        """Whether this step's text may have been taken for a 7."""
        phone = self.word.phone
        return any(one.kind in WAKINGS and one.address == phone for one in self.world.network.messages)

    def look(self, event, sent):
        self.act = event if isinstance(event, Act) else None
        self.word = event if isinstance(event, Word) else self.act and self.act.details.get("word")
        self.sent = [one for one in sent if not one.is_for_group]
        self._call_in_debts()
        for incident in self.world.incidents.values():
            if incident not in self.ledgers:
                self.ledgers[incident] = Ledger(self, incident)
        for ledger in self.ledgers.values():
            ledger.follow()
        for subject in SUBJECTS:
            subject.check(self)

    def did(self, name, incident=None):
        """The details, if this step began with that act."""
        act = self.act
        return act.details | {"done": True} if act and act.name == name and incident in (None, act.incident) else {}

    def require(self, holds, fault, *about):
        if not holds and fault not in self.faults:
            self.faults[fault] = ", ".join(map(str, about))
            self.world.tell(f"FAULT: {fault} ({self.faults[fault]})")

    def owe(self, fault, *about, within=AT_ONCE, since=None, sending=True):
        """Something is owed now. It is a fault once every step for `within` seconds has said so.

        Time does not count while the daemon is down, nor, if it takes `sending`, while a provider holds it up.
        """
        earlier = self._earlier_debts.get((fault, about))
        if since is None:
            since = earlier[0] if earlier else self.world.now
        self._debts[fault, about] = (since, within, sending, earlier[3] if earlier else self.world.now)

    def _call_in_debts(self):
        world = self.world
        self._earlier_debts, self._debts = self._debts, {}
        for (fault, about), (since, within, sending, noticed) in self._earlier_debts.items():
            excused = max(world.up_since, world.hindered_until if sending else 0)
            due = max(max(since, excused) + within, noticed + AT_ONCE)
            self.require(world.now <= due, fault, *about, f"for {world.now - since:.0f} s")
