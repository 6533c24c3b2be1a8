"""Whether those who are being asked could fill the open places. It is a matching: each is hope for one place."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from policies.state.incident import Incident
from policies.state.muster import Roles


def first_shortfall(incident: Incident) -> list[str]:
    """A role that would stay short if all said yes, then the other roles in which one more person would mend that."""
    return next(_shortfalls(incident, late_for=()), [])


def short_after_the_unfilled(incident: Incident) -> list[str]:
    """The roles that would want one more person if the roles that have run out had first pick."""
    unfilled = [call.role for call in incident.calls() if call.state == "unfilled" and call.need]
    return [role for roles in _shortfalls(incident, unfilled) for role in roles] if unfilled else []


def _shortfalls(incident: Incident, late_for: Collection[str]) -> Iterator[list[str]]:
    muster, plan = incident.muster, incident.plan
    calls = [call for call in incident.calls() if call.need and not plan.roles[call.role].via]
    calling = [call for call in calls if call.state == "calling"]
    if all(not late_for and muster.have[call.role] + muster.hoped[call.role,] >= call.need for call in calling):
        return
    # Nobody is asking the silent of a role that is filled or has run out.
    asking = {call.role for call in calls if call.state == "calling" or call.covering}.union(late_for)
    people = +muster.seated
    for roles, count in (+muster.hoped).items():
        people[tuple(role for role in roles if role in asking)] += count
    matching = _Matching(people)
    for call in calls:
        matching.fill(call.role, min(muster.have[call.role], call.need))
    for role in late_for:
        matching.fill(role, incident.overview.roles[role].need - muster.have[role])
    for call in calling:
        if stuck := matching.fill(call.role, call.need - muster.have[call.role]):
            yield stuck


class _Matching:
    """People with the same roles are alike, so its cost depends on the kinds of people and not on their number."""

    def __init__(self, people: Counter[Roles]) -> None:
        self._free = people
        self._placed: defaultdict[str, Counter[Roles]] = defaultdict(Counter)
        self._kinds: defaultdict[str, list[Roles]] = defaultdict(list)
        for kind in sorted(people, key=len):
            for role in kind:
                self._kinds[role].append(kind)

    def fill(self, role: str, places: int) -> list[str]:
        """Place that many more, and take nobody's place away. If it cannot: the roles that the search reached."""
        while places > 0:
            moves, reached = self._search(role)
            if not moves:
                return reached
            count = min(places, *(pool[kind] for kind, pool, _ in moves))
            for kind, pool, to in moves:
                pool[kind] -= count
                self._placed[to][kind] += count
            places -= count
        return []

    def _search(self, role: str) -> tuple[list[tuple[Roles, Counter[Roles], str]], list[str]]:
        """The shortest chain of moves, each a kind of people, where they are now, and the role that they go to."""
        chains: dict[str, list[tuple[Roles, Counter[Roles], str]]] = {role: []}
        reached = [role]
        for short in reached:
            for kind in self._kinds[short]:
                if self._free[kind]:
                    return [*chains[short], (kind, self._free, short)], reached
                for other in kind:
                    if other not in chains and self._placed[other][kind]:
                        chains[other] = [*chains[short], (kind, self._placed[other], short)]
                        reached.append(other)
        return [], reached
