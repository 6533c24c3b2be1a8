"""Whether someone is expected in time, and what is owed once they are overdue."""

from config.refusals import Conflict
from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.outgoing.queueing import briefings_to
from policies.people.notifications import tell_by_text
from policies.state.incident import Incident, Moment
from policies.state.message import LOST
from policies.state.responder import Asked, Responder
from rosters.mentions import named

LATEST_ETA = 90 * 60  # in a role with no `within`
ETA_GRACE = 10 * 60  # nobody is overdue for being a little past their own guess


def is_in_time(incident: Incident, responder: Responder, role: str) -> bool:
    expected, within = responder.expected_at, incident.plan.roles[role].within
    if expected is None or within == "any" or expected <= (responder.accepted_until or 0):
        return True
    if within is None:
        return (
            expected <= max(responder.answered_at or 0, responder.relief.due_at if responder.relief else 0) + LATEST_ETA
        )
    return expected <= _asked_at(responder, role) + within


def time_from(responder: Responder, role: str, at: float) -> None:
    """Makes the role's `within` run from `at` for this person."""
    if at != _asked_at(responder, role):
        responder.timed = (*(one for one in responder.timed if one.role != role), Asked(role, at))


def time_from_first_asking(incident: Incident, responder: Responder, given_at: float) -> None:
    """As a person answers, makes `within` run from the first message that asked them for the place now open."""
    for role in responder.roles:
        if incident.plan.roles[role].time_allowed and role not in responder.counts_for:
            opened_at = max(_asked_at(responder, role), incident.overview.roles[role].opened_at)
            sent = (one.handed_over_at or 0 for one in briefings_to(incident, responder) if one.state not in LOST)
            time_from(responder, role, min((at for at in sent if opened_at <= at <= given_at), default=opened_at))


def start_anew(responder: Responder, roles: tuple[str, ...], now: float) -> None:
    """Restarts a person's time to arrive, because they have a new place to go to or a post to take over."""
    for role in roles:
        time_from(responder, role, now)
    if (responder.expected_at or 0) <= now:
        responder.eta_minutes = responder.eta_given_at = None
    responder.chased_at, responder.overdue = None, False


def accept_eta(incident: Incident, moment: Moment, person_id: str) -> None:
    """Counts a person in spite of their late ETA, because a coordinator would rather wait than go on calling."""
    incident.require_active()
    responder = incident.responder(person_id)
    if responder.not_counted != "late" or responder.expected_at is None:
        raise Conflict(sentence("{name} has no late arrival to accept", name=named(responder.person)))
    responder.accepted_until = responder.expected_at
    incident.muster.save(responder)
    expected = incident.clock_time(responder.expected_at, moment.now)
    text = sentence("{name} counts, although expected at {time}", name=named(responder.person), time=expected)
    incident.log(moment, "answer", text, moment.actor)


def review_arrival(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Asks someone overdue where they are, once.

    They go on counting, unless their role checks people in and they stay silent.
    """
    post, subject, due_at = responder.post, str(responder.number), None
    is_silent = responder.lapsed and responder.not_counted in ("silent", "doubt")  # an unclear text is no answer
    if responder.answer != "coming" or responder.order != "go" or not (post or is_silent):
        responder.overdue = responder.lapsed = False
    elif post and responder.chased_at is None:
        due_at = _overdue_at(incident, responder, post)
        if due_at is not None and due_at <= moment.now:
            responder.chased_at, responder.overdue, due_at = moment.now, True, None
            tell_by_text(incident, moment, responder, "overdue")
            text = sentence(
                "{name} ({role}) should have arrived by now", name=named(responder.person), role=incident.label(post)
            )
            _raise_overdue(incident, moment, responder, post, text)
    if responder.overdue and post and incident.plan.roles[post].check_in:
        due_at = (responder.chased_at or 0) + incident.plan.confirm_within
        if due_at <= moment.now:
            responder.lapsed, due_at = True, None
            text = sentence(
                "{name} ({role}) has not arrived or answered, and no longer counts",
                name=named(responder.person),
                role=incident.label(post),
            )
            _raise_overdue(incident, moment, responder, post, text)
    if not responder.overdue:
        alarms.clear(incident, moment, "responder_overdue", subject)
    incident.timers.set("overdue", subject, due_at)


def review_late_eta(incident: Incident, moment: Moment, responder: Responder) -> None:
    """Keeps an alarm open about a late ETA, but only while that person could fill an open place."""
    is_late, subject = responder.not_counted == "late", str(responder.number)
    calls = (incident.overview.roles[role] for role in responder.roles if is_late and role not in responder.held_from)
    role = next((call.role for call in calls if call.need and call.state != "filled"), None)
    if role is None:
        alarms.clear(incident, moment, "late_eta", subject)
        return
    expected = incident.clock_time(responder.expected_at or 0, responder.answered_at or 0)
    text = sentence(
        "{name} ({role}) is coming at {time}, which is too late to count",
        name=named(responder.person),
        role=incident.label(role),
        time=expected,
    )
    alarms.raise_alarm(incident, moment, "late_eta", subject, text, role=role, responder=responder, renew=True)


def _raise_overdue(incident: Incident, moment: Moment, responder: Responder, post: str, text: Sentence) -> None:
    subject = str(responder.number)
    alarm = alarms.raise_alarm(
        incident, moment, "responder_overdue", subject, text, role=post, responder=responder, renew=True
    )
    alarm.renewed_at = moment.now if responder.lapsed else None


def _asked_at(responder: Responder, role: str) -> float:
    return next((one.asked_at for one in responder.timed if one.role == role), responder.asked_at or 0)


def _overdue_at(incident: Incident, responder: Responder, post: str) -> float | None:
    expected, within = responder.expected_at, incident.plan.roles[post].time_allowed
    if responder.relief:
        expected = max(expected or 0, responder.relief.due_at, responder.answered_at or 0)
    latest = None if within is None else _asked_at(responder, post) + within
    if expected is not None:
        return expected + ETA_GRACE if latest is None or expected > latest else min(latest, expected + ETA_GRACE)
    if within is None or latest is None or (responder.answered_at or 0) < latest:
        return latest
    # A late yes still fills the role, and is given as long as everyone else was.
    return (responder.answered_at or 0) + within
