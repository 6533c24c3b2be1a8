"""Who counts, and which one place each person fills."""

from policies.state.incident import Incident, Moment
from policies.state.responder import Responder

ETA_GRACE = 300  # nobody is overdue for being five minutes past their own guess
STRENGTH_POINTS = 120


def recount(incident: Incident, responder: Responder) -> None:
    """Save a responder whose answer or roles changed, with the place that they now fill."""
    attending = responder.answer in ("coming", "arrived")
    responder.counts_for = tuple(role for role in responder.roles if attending and _in_time(incident, responder, role))
    if responder.post not in responder.counts_for:
        responder.post = min(responder.counts_for, key=lambda role: _slack(incident, role), default=None)
    _seat(incident, responder)


def post_to(incident: Incident, responder: Responder, role: str) -> None:
    if role in responder.counts_for:
        responder.post = role
        _seat(incident, responder)


def fill_places(incident: Incident, moment: Moment) -> None:
    """Move people between their roles until no further place can be filled."""
    for call in incident.calls() if incident.muster.versatile else ():
        while incident.muster.have[call.role] < call.need and (moves := _moves_into(incident, call.role)):
            for responder, post in moves:
                responder.post = post
                _seat(incident, responder)
                incident.log(moment, "post", f"{responder.person.name} now counts as {incident.label(post)}")


def record_strength(incident: Incident, moment: Moment) -> None:
    """The history is thinned as it grows, since it is stored again with every change."""
    history, places = incident.head.strength, incident.head.places()
    if history and history[-1][1:] == places:
        return
    if len(history) > 2 and moment.now - history[-2][0] < 1:
        history.pop()
    if len(history) >= STRENGTH_POINTS:
        del history[min(range(1, len(history) - 1), key=lambda index: history[index + 1][0] - history[index - 1][0])]
    history.append((round(moment.now, 1), *places))


def _moves_into(incident: Incident, role: str) -> list[tuple[Responder, str]]:
    """The shortest chain of moves that brings one more person to `role` and leaves no other role worse off."""
    chains: dict[str, list[tuple[Responder, str]]] = {role: []}
    frontier = [role]
    for short in frontier:
        for post, responder in incident.muster.stand_ins(short):
            if post not in chains:
                chains[post] = [*chains[short], (responder, short)]
                if incident.muster.have[post] > incident.head.roles[post].need:
                    return chains[post]
                frontier.append(post)
    return []


def _slack(incident: Incident, role: str) -> tuple[bool, int]:
    """Least for the open role with the fewest other people to hope for."""
    gap = incident.head.roles[role].need - incident.muster.have[role]
    return (False, incident.muster.waiting[role] - gap) if gap > 0 else (True, 0)


def deadline(incident: Incident, role: str) -> float | None:
    within = incident.plan.roles[role].time_allowed
    return None if within is None else incident.head.roles[role].called_at + within


def _in_time(incident: Incident, responder: Responder, role: str) -> bool:
    latest, expected = deadline(incident, role), responder.expected_at
    return latest is None or expected is None or responder.answer == "arrived" or expected <= latest


def _seat(incident: Incident, responder: Responder) -> None:
    incident.muster.save(responder)
    overdue_at = _overdue_at(incident, responder)
    if overdue_at is None or ("responder_overdue", str(responder.number)) not in incident.alarms.open:
        incident.timers.set("overdue", str(responder.number), overdue_at)


def _overdue_at(incident: Incident, responder: Responder) -> float | None:
    if responder.post is None or responder.answer != "coming" or responder.answered_at is None:
        return None
    latest = deadline(incident, responder.post)
    if latest is None:
        return None
    if responder.expected_at is not None:
        return min(latest, responder.expected_at + ETA_GRACE)
    if responder.answered_at < latest:
        return latest
    # A late yes still fills the role, and is given as long as everyone else was.
    return responder.answered_at + (incident.plan.roles[responder.post].time_allowed or 0)
