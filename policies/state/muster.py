"""The people of an incident, with running counts so that no answer has to look at them all."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from policies.state.responder import Responder
from rosters.person import Person

Roles = tuple[str, ...]
# Lists kept for each role. A "spare" comes only if needed, or stands by for another role, and has not been summoned.
Group = Literal["spare", "owed_call", "late", "cut_off", "outgoing", "incoming"]


class _Tally(Struct, frozen=True, gc=False):
    """What one person adds to the counts."""

    roles: Roles = ()
    hope_for: Roles = ()
    counts_for: Roles = ()
    post: str | None = None
    arrived: bool = False
    outgoing: bool = False
    groups: tuple[tuple[Group, str], ...] = ()


_NOBODY = _Tally()


class Muster:
    """Call `save` after changing a responder: it keeps the counts right, and marks them for review and storing."""

    def __init__(self) -> None:
        self.everyone: list[Responder] = []
        self.unsaved: dict[int, Responder] = {}
        self.touched: dict[int, None] = {}  # since the last review
        self.asked = 0
        self.have: Counter[str] = Counter()  # each role's holders, with reliefs in place of those whom they relieve
        self.present: Counter[str] = Counter()
        self.waiting: Counter[str] = Counter()  # those who may still say yes, under each role that they could fill
        self.hoped: Counter[Roles] = Counter()  # the same people, each counted once under their set of roles
        self.seated: Counter[Roles] = Counter()  # those with a post, by the roles that they could fill
        self.versatile = 0  # how many could fill another place than their own
        self.shares_phones = False
        self._tallies: list[_Tally] = []
        self._ids: list[str] = []
        self._by_id: dict[str, int] = {}
        self._by_handset: dict[str, tuple[int, ...]] = {}
        self._readdressed: dict[int, Person | None] = {}
        self._informed: set[int] = set()
        self._members: defaultdict[str, dict[int, None]] = defaultdict(dict)
        self._groups: defaultdict[tuple[Group, str], dict[int, None]] = defaultdict(dict)
        self._able: defaultdict[str, defaultdict[str, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))

    def __getitem__(self, number: int) -> Responder:
        return self.everyone[number]

    def find(self, person_id: str) -> Responder | None:
        number = self._by_id.get(person_id)
        return None if number is None else self.everyone[number]

    def on_handset(self, handset: str) -> list[Responder]:
        return [self.everyone[number] for number in self._by_handset.get(handset, ())]

    def members(self, *roles: str) -> list[Responder]:
        """Returns everyone now called as any of these roles, whatever they answered."""
        return [self.everyone[number] for number in sorted({one for role in roles for one in self._members[role]})]

    def each(self, role: str) -> Iterator[Responder]:
        """Yields a role's members one by one, which is cheaper than `members` for a search that stops early."""
        return (self.everyone[number] for number in self._members[role])

    def size(self, group: Group, role: str) -> int:
        return len(self._groups.get((group, role), ()))

    def group(self, group: Group, role: str) -> list[Responder]:
        return [self.everyone[number] for number in sorted(self._groups.get((group, role), ()))]

    def has_any(self, group: Group, role: str) -> bool:
        return bool(self._groups.get((group, role)))

    def stand_ins(self, role: str) -> Iterator[tuple[str, Responder]]:
        """Yields each other role that has a holder who could fill `role` instead, with one such holder."""
        for post, numbers in self._able[role].items():
            if numbers and post != role:
                yield post, self.everyone[next(reversed(numbers))]

    def enrol(self, person: Person) -> Responder:
        """Returns a person's record in this incident, and creates it if there is none."""
        responder = self.find(person.id)
        if responder is None:
            responder = Responder(len(self.everyone), person)
            self._welcome(responder)
            self.unsaved[responder.number] = responder
        return responder

    def touch(self, responder: Responder) -> None:
        """Marks a person for the next review, because something that bears on them has changed."""
        self.touched[responder.number] = None

    def save(self, responder: Responder) -> None:
        self.unsaved[responder.number] = responder
        self.touched[responder.number] = None
        self.restore(responder)

    def restore(self, responder: Responder) -> None:
        """Updates the indexes and counts for a record, without marking it for storing."""
        number = responder.number
        if number == len(self.everyone):
            self._welcome(responder)
        self.everyone[number] = responder
        if (old_id := self._ids[number]) != responder.person.id:  # their id has passed to someone else
            if self._by_id.get(old_id) == number:
                del self._by_id[old_id]
            self._ids[number], self._by_id[responder.person.id] = responder.person.id, number
        if responder.asked_at is not None and number in self._informed:
            self._informed.remove(number)
            self.asked += 1
        if responder.readdressed is not self._readdressed.get(number):
            self._readdress(responder)
        tally = _tally_of(responder)
        if tally != (before := self._tallies[number]):
            if before is not _NOBODY:
                self._count(number, before, -1)
            self._count(number, tally, 1)
            self._tallies[number] = tally

    def _welcome(self, responder: Responder) -> None:
        self.everyone.append(responder)
        self._tallies.append(_NOBODY)
        self._ids.append(responder.person.id)
        self._informed.add(responder.number)
        self._by_id[responder.person.id] = responder.number
        self._list_handsets(responder.number, responder.person)

    def _readdress(self, responder: Responder) -> None:
        number = responder.number
        for handset in (self._readdressed.get(number) or responder.person).handsets:
            self._by_handset[handset] = tuple(other for other in self._by_handset.get(handset, ()) if other != number)
        self._readdressed[number] = responder.readdressed
        self._list_handsets(number, responder.readdressed or responder.person)

    def _list_handsets(self, number: int, person: Person) -> None:
        for handset in person.handsets:
            if others := self._by_handset.get(handset, ()):
                self.shares_phones = True
            self._by_handset[handset] = (*others, number)

    def _count(self, number: int, tally: _Tally, by: int) -> None:
        listings = list(map(self._members.__getitem__, tally.roles))
        listings += map(self._groups.__getitem__, tally.groups)
        if tally.hope_for:
            self.hoped[tally.hope_for] += by
            for role in tally.hope_for:
                self.waiting[role] += by
        if tally.post:
            self.present[tally.post] += by * tally.arrived
        if (post := tally.post) and not tally.outgoing:
            self.have[post] += by
            self.seated[tally.counts_for] += by
            self.versatile += by * (tally.counts_for != (post,))
            listings += [self._able[role][post] for role in tally.counts_for]
        for listing in listings:
            if by > 0:
                listing[number] = None
            else:
                del listing[number]


def _tally_of(one: Responder) -> _Tally:
    wanted_for = one.roles
    if one.no_hope_for or one.dormant:
        wanted_for = tuple(role for role in one.roles if role not in one.no_hope_for and role not in one.dormant)
    hope_for = wanted_for if one.unreachable is None and one.is_awaited else ()
    if one.answer is None and not (one.owed_call or one.cut_off):
        return _Tally(one.roles, hope_for)
    post = (one.post,) if one.post else ()
    belongs: dict[Group, Roles] = {
        "spare": wanted_for if one.answer == "limited" and not one.summoned else one.held_from if post else (),
        "outgoing": post if one.outgoing else (),
        "incoming": post if one.relief else (),
        "owed_call": wanted_for if one.owed_call else (),
        "late": one.roles if one.not_counted == "late" else (),
        "cut_off": one.roles if one.cut_off else (),
    }
    groups = tuple((group, role) for group, roles in belongs.items() for role in roles)
    is_present = one.answer == "arrived" and not one.relief
    return _Tally(one.roles, hope_for, one.counts_for, one.post, is_present, one.outgoing, groups)
