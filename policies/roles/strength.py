"""Choosing the one post that each person fills, so that as many places as possible are filled."""

from config.sentences import sentence
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named

STRENGTH_POINTS = 120


def choose_post(incident: Incident, responder: Responder) -> str | None:
    """Returns the best post for a person, among the roles that they count for.

    It prefers a role with their own order, then one with an open place, then the one that they were last told of, then
    the one with the fewest others who may say yes. A stand-by post cancels a yes to going, so it is left to
    `fill_places` to move people there.
    """

    def slack(role: str) -> tuple[bool, bool, bool, int]:
        call = incident.overview.roles[role]
        gap = call.need - incident.muster.have[role]
        others = incident.muster.waiting[role] - gap if gap > 0 else 0
        return call.order != responder.order, gap <= 0, role != responder.told_post, others

    return min(responder.counts_for, key=slack, default=None)


def fill_places(incident: Incident, moment: Moment) -> None:
    """Move people between their roles until no further place can be filled."""
    for call in sorted(incident.calls(), key=lambda call: call.order != "go") if incident.muster.versatile else ():
        while incident.muster.have[call.role] < call.need and (moves := _moves_into(incident, call.role)):
            for responder, post in moves:
                responder.post = post
                incident.muster.save(responder)
                text = sentence("{name} now counts as {role}", name=named(responder.person), role=incident.label(post))
                incident.log(moment, "post", text)


def could_lend(incident: Incident, role: str) -> list[str]:
    """Returns the roles in which one more person would let somebody move over to `role`, nearest first."""
    found = [role]
    for short in found:
        found += [post for post, _ in incident.muster.stand_ins(short) if post not in found]
    return found[1:]


def record_strength(incident: Incident, moment: Moment) -> None:
    """Adds a point to the history of filled places. The history is thinned, since every change stores it again."""
    history, places = incident.overview.strength, incident.overview.places()
    if history and history[-1][1:] == places:
        return
    if len(history) > 2 and moment.now - history[-2][0] < 1:
        history.pop()
    if len(history) >= STRENGTH_POINTS:
        del history[min(range(1, len(history) - 1), key=lambda index: history[index + 1][0] - history[index - 1][0])]
    history.append((round(moment.now, 1), *places))


def _moves_into(incident: Incident, role: str) -> list[tuple[Responder, str]]:
    """Returns the shortest chain of moves that brings one more person to `role` and leaves no other role worse off."""
    chains: dict[str, list[tuple[Responder, str]]] = {role: []}
    frontier, is_for_now = [role], _on_duty(incident, role) < incident.overview.roles[role].need
    for short in frontier:
        for post, responder in incident.muster.stand_ins(short):
            if post not in chains:
                chains[post] = [*chains[short], (responder, short)]
                need = incident.overview.roles[post].need
                # A place that is open now comes before one that will be at the end of a shift.
                if _on_duty(incident, post) > need and (is_for_now or incident.muster.have[post] > need):
                    return chains[post]
                frontier.append(post)
    return []


def _on_duty(incident: Incident, role: str) -> int:
    muster = incident.muster
    return muster.have[role] + muster.size("outgoing", role) - muster.size("incoming", role)
