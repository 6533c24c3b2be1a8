"""The people of an incident, with running counts so that no answer has to look at them all."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from policies.state.responder import Responder
from rosters.person import Person

# Roles, whether an answer is awaited, the roles counted for, and the post.
_Standing = tuple[tuple[str, ...], bool, tuple[str, ...], str | None]


class Muster:
    """Call `save` after changing a responder: it keeps the counts right and marks the record for storing."""

    def __init__(self) -> None:
        self.everyone: list[Responder] = []
        self.unsaved: dict[int, Responder] = {}
        self.have: Counter[str] = Counter()
        self.waiting: Counter[str] = Counter()
        self.asked = 0
        self.versatile = 0  # how many could fill another place than their own
        self._standings: list[_Standing] = []
        self._by_id: dict[str, int] = {}
        self._by_phone: dict[str, tuple[int, ...]] = {}
        self._informed: set[int] = set()
        self._members: defaultdict[str, dict[int, None]] = defaultdict(dict)
        self._able: defaultdict[str, defaultdict[str, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))

    def __getitem__(self, number: int) -> Responder:
        return self.everyone[number]

    def find(self, person_id: str) -> Responder | None:
        number = self._by_id.get(person_id)
        return None if number is None else self.everyone[number]

    def on_phone(self, phone: str) -> list[Responder]:
        return [self.everyone[number] for number in self._by_phone.get(phone, ())]

    def members(self, *roles: str) -> list[Responder]:
        """Everyone now called as any of these roles, whatever they answered."""
        return [self.everyone[number] for number in sorted({one for role in roles for one in self._members[role]})]

    def stand_ins(self, role: str) -> Iterator[tuple[str, Responder]]:
        """For each post held by someone who could fill `role` instead, one such person."""
        for post, numbers in self._able[role].items():
            if numbers and post != role:
                yield post, self.everyone[next(reversed(numbers))]

    def enrol(self, person: Person) -> Responder:
        responder = self.find(person.id)
        if responder is None:
            responder = Responder(len(self.everyone), person)
            self._welcome(responder)
            self.unsaved[responder.number] = responder
        return responder

    def save(self, responder: Responder) -> None:
        self.unsaved[responder.number] = responder
        self.restore(responder)

    def restore(self, responder: Responder) -> None:
        number = responder.number
        if number == len(self.everyone):
            self._welcome(responder)
        self.everyone[number] = responder
        if responder.asked_at is not None and number in self._informed:
            self._informed.remove(number)
            self.asked += 1
        waiting = responder.answer is None and responder.unreachable is None
        standing = (responder.roles, waiting, responder.counts_for, responder.post)
        if standing != self._standings[number]:
            self._count_out(number, self._standings[number])
            self._count_in(number, standing)
            self._standings[number] = standing

    def _welcome(self, responder: Responder) -> None:
        self.everyone.append(responder)
        self._standings.append(((), True, (), None))
        self._informed.add(responder.number)
        self._by_id[responder.person.id] = responder.number
        for phone in responder.person.addresses("voice"):
            self._by_phone[phone] = (*self._by_phone.get(phone, ()), responder.number)

    def _count_in(self, number: int, standing: _Standing) -> None:
        roles, waiting, counts_for, post = standing
        for role in roles:
            self._members[role][number] = None
            self.waiting[role] += waiting
        if post:
            self.have[post] += 1
            self.versatile += counts_for != (post,)
            for role in counts_for:
                self._able[role][post][number] = None

    def _count_out(self, number: int, standing: _Standing) -> None:
        roles, waiting, counts_for, post = standing
        for role in roles:
            del self._members[role][number]
            self.waiting[role] -= waiting
        if post:
            self.have[post] -= 1
            self.versatile -= counts_for != (post,)
            for role in counts_for:
                del self._able[role][post][number]
