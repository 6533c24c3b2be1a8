"""Whether the open places could be filled if everyone who is being asked said yes.

A person who may still say yes is "hope" for one place only, however many roles they hold, so this is a bipartite
matching.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from policies.state.incident import Incident
from policies.state.muster import Roles


def first_shortfall(incident: Incident) -> list[str]:
    """Returns a role that would stay short even if all said yes, or nothing if there is none.

    It is followed by the other roles in which one more person would free somebody for it.
    """
    return next(_shortfalls(incident, late_for=()), [])


def short_after_the_unfilled(incident: Incident) -> list[str]:
    """Returns the roles that would be short if the unfilled roles got first pick of those who may still answer."""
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
    """Matches people to places.

    People with the same roles are one kind, so the cost does not grow with their number.
    """

    def __init__(self, people: Counter[Roles]) -> None:
        self._free = people
        self._placed: defaultdict[str, Counter[Roles]] = defaultdict(Counter)
        self._kinds: defaultdict[str, list[Roles]] = defaultdict(list)
        for kind in sorted(people, key=len):
            for role in kind:
                self._kinds[role].append(kind)

    def fill(self, role: str, places: int) -> list[str]:
        """Places that many more people in a role, moving others between roles where that leaves none worse off.

        Returns nothing if it succeeds, and otherwise the roles that the search reached.
        """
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
        """Returns the shortest chain of moves that adds one person to a role, and the roles that were searched.

        A move is a kind of people, the pool that they leave, and the role that they go to.
        """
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
