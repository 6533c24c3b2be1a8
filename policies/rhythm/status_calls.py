"""Asking at intervals whether all is well. The answers never change whether someone is coming."""

from config.channels import STATUS_CHANNELS, WAKING_CHANNELS, StatusChannel
from config.handsets import text_route
from config.refusals import Conflict, Invalid, NotFound
from config.sentences import Sentence, Words, joined, sentence
from policies.attention import alarms, calls_for_help
from policies.outgoing.queueing import is_open, queue_for
from policies.plan.free_text import operator_text
from policies.state.incident import Incident, Moment
from policies.state.log import with_source
from policies.state.responder import Responder, Status
from policies.state.status_call import RunningStatusCall
from rosters.mentions import named, quotation

MAX_STATUS_CALLS = 50
SHORTEST_BY_HAND = 60  # seconds between rounds; each round rings real phones
NAMES_SHOWN = 5


def follow_plan(incident: Incident, moment: Moment) -> None:
    """Start and stop the plan's status calls as the situation matches them. One stopped by hand stays stopped."""
    checks = incident.overview.checks
    for key, call in incident.plan.status_calls.items():
        matches = incident.overview.situation.matches(call.when)
        if matches and (key not in checks or checks[key].lapsed):
            _start(
                incident,
                moment,
                RunningStatusCall(key, call.title, call.every, call.roles, call.channel, call.answer_within),
            )
        elif key in checks and not matches:
            # No further round starts, but whoever is silent in the last one is still silent.
            checks[key].lapsed = True
            _next_round_at(incident, checks[key], None)


def add_status_call(
    incident: Incident,
    moment: Moment,
    *,
    title: str,
    every: float,
    roles: list[str],
    channel: StatusChannel,
    answer_within: float,
) -> None:
    incident.require_active()
    checks, title = incident.overview.checks, " ".join(operator_text(title, "title", 200).split())
    called = tuple(dict.fromkeys(incident.called(role).role for role in roles))
    _validate_interval(every)
    if not title:
        raise Invalid("title", sentence("Give it a title"))
    if len(checks) >= MAX_STATUS_CALLS:
        raise Conflict(sentence("An incident can have {most} status calls", most=MAX_STATUS_CALLS))
    # A plan's ids cannot start with an underscore.
    status_call = RunningStatusCall(
        f"_{sum(key.startswith('_') for key in checks) + 1}", title, every, called, channel, answer_within
    )
    text = sentence("{title} is added, every {minutes} min", title=title, minutes=f"{every / 60:g}")
    incident.log(moment, "status_call", text, moment.actor)
    _start(incident, moment, status_call)


def set_interval(incident: Incident, moment: Moment, key: str, every: float | None) -> None:
    """Makes the next round come `every` seconds after the last. None stops the status call."""
    incident.require_active()
    if (status_call := incident.overview.checks.get(key)) is None:
        known = ", ".join(f"{one.id} ({one.title})" for one in incident.overview.checks.values())
        raise NotFound(
            sentence(
                "Incident {ref} has no status call {id}. It has: {known}",
                ref=incident.overview.ref,
                id=repr(key[:80]),
                known=known or sentence("none"),
            )
        )
    if every is None:
        incident.log(moment, "status_call", sentence("{title} is stopped", title=status_call.title), moment.actor)
        _stop(incident, moment, status_call)
        return
    _validate_interval(every)
    last_at = moment.now if status_call.next_at is None else status_call.next_at - status_call.every
    status_call.every, status_call.lapsed = every, False
    text = sentence("{title} now comes every {minutes} min", title=status_call.title, minutes=f"{every / 60:g}")
    incident.log(moment, "status_call", text, moment.actor)
    _next_round_at(incident, status_call, max(last_at + every, moment.now))


def start_round(incident: Incident, moment: Moment, key: str) -> None:
    status_call = incident.overview.checks[key]
    if incident.timers.due_at("check_missed", key) is not None:
        note_silence(incident, moment, key)
    asked = {one.number: one for role in status_call.roles for one in _to_ask(incident, role)}
    for responder in asked.values():
        responder.owes = tuple(dict.fromkeys((*responder.owes, key)))
        incident.muster.save(responder)
        _ask(incident, moment, responder, status_call)
    if asked:
        patience = min(status_call.answer_within, status_call.every)
        incident.log(
            moment, "status_call", sentence("{title}: asking {count}", title=status_call.title, count=len(asked))
        )
        incident.timers.set("check_again", key, moment.now + patience / 2)
        incident.timers.set("check_missed", key, moment.now + patience)
    on_time = (status_call.next_at or 0) + status_call.every
    _next_round_at(
        incident,
        status_call,
        on_time if on_time > moment.now + status_call.every / 2 else moment.now + status_call.every,
    )


def ask_again(incident: Incident, moment: Moment, key: str) -> None:
    status_call = incident.overview.checks[key]
    for responder in {
        one.number: one for role in status_call.roles for one in _silent(incident, status_call, role)
    }.values():
        _ask(incident, moment, responder, status_call, again=True)


def note_silence(incident: Incident, moment: Moment, key: str) -> None:
    status_call = incident.overview.checks[key]
    incident.timers.cancel("check_missed", key)
    for role in status_call.roles:
        if silent := _silent(incident, status_call, role):
            names: Words = named(*(one.person for one in silent[:NAMES_SHOWN]))
            if len(silent) > NAMES_SHOWN:
                names = sentence("{names} and {count} more", names=names, count=len(silent) - NAMES_SHOWN)
            text = sentence(
                "{role} has not answered {title}: {names}",
                role=incident.label(role),
                title=status_call.title,
                names=names,
            )
            alarms.raise_alarm(incident, moment, "status_call_missed", f"{key} {role}", text, role=role, renew=True)


def take_status(
    incident: Incident, moment: Moment, responder: Responder, status: Status, *, by: Words, text: str = ""
) -> None:
    """Records a status in an active incident, whether or not it was asked for."""
    incident.require_active()
    note_status(incident, moment, responder, status, by=by, text=text)


def note_status(
    incident: Incident, moment: Moment, responder: Responder, status: Status, *, by: Words, text: str = ""
) -> None:
    """Records a status even after the stand-down, as a call for help needs."""
    name, text = named(responder.person), operator_text(text, limit=5000)
    if status == "report" and not text:
        raise Invalid("text", sentence("A report needs its text"))
    owed, responder.owes = responder.owes, ()
    responder.status, responder.status_at = status, moment.now
    responder.status_call_at = moment.now if owed else responder.status_call_at
    responder.overdue &= responder.lapsed  # they are no longer silent
    incident.muster.save(responder)
    words = _in_words(name, status)
    incident.log(
        moment,
        "status",
        with_source(joined(": ", (words, text and quotation(text, responder.person.id))), by),
        moment.actor,
    )
    if status == "need_help":
        calls_for_help.raise_for(incident, moment, responder, text)
    elif status == "report":  # free text may hold anything, so a person has to read it
        role, subject = responder.post or next(iter(responder.roles), None), str(responder.number)
        alarms.raise_alarm(
            incident, moment, "status_report", subject, words, role=role, responder=responder, quote=text
        )
    for role in responder.roles if owed else ():
        # Where nobody is coming, all who were asked got the call, and one can speak for them.
        for other in () if responder.attends else incident.muster.members(role):
            if other.owes and not other.attends:
                other.owes = tuple(key for key in other.owes if key not in owed)
                incident.muster.save(other)
    clear_answered(incident, moment, responder.roles)


def clear_answered(incident: Incident, moment: Moment, roles: tuple[str, ...]) -> None:
    for status_call in incident.overview.checks.values():
        for role in (
            role for role in roles if ("status_call_missed", f"{status_call.id} {role}") in incident.alarms.open
        ):
            if not _silent(incident, status_call, role):
                alarms.clear(incident, moment, "status_call_missed", f"{status_call.id} {role}")


def _in_words(name: Sentence, status: Status) -> Sentence:
    match status:
        case "all_well":
            return sentence("{name} reports that all is well", name=name)
        case "need_help":
            return sentence("{name} NEEDS HELP", name=name)
        case "report":
            return sentence("{name} reports", name=name)


def _start(incident: Incident, moment: Moment, status_call: RunningStatusCall) -> None:
    incident.overview.checks[status_call.id] = status_call
    _next_round_at(incident, status_call, moment.now + status_call.every)


def _stop(incident: Incident, moment: Moment, status_call: RunningStatusCall) -> None:
    _next_round_at(incident, status_call, None)
    incident.timers.cancel("check_again", status_call.id)
    incident.timers.cancel("check_missed", status_call.id)
    for responder in (one for one in incident.muster.everyone if status_call.id in one.owes):
        responder.owes = tuple(key for key in responder.owes if key != status_call.id)
        incident.muster.save(responder)
    for role in status_call.roles:
        alarms.clear(incident, moment, "status_call_missed", f"{status_call.id} {role}")


def _next_round_at(incident: Incident, status_call: RunningStatusCall, due_at: float | None) -> None:
    status_call.next_at = due_at
    incident.timers.set("check", status_call.id, due_at)


def _validate_interval(every: float) -> None:
    if every < SHORTEST_BY_HAND:
        raise Invalid("every", sentence("The interval must be at least 1m"))


def _to_ask(incident: Incident, role: str) -> list[Responder]:
    """Returns the role's members who attend, or if there are none, all whom no other incident has."""
    members = [one for one in incident.muster.members(role) if one.order != "inform" and not one.relief]
    return [one for one in members if one.attends] or [one for one in members if not one.committed_to]


def _silent(incident: Incident, status_call: RunningStatusCall, role: str) -> list[Responder]:
    return [one for one in _to_ask(incident, role) if status_call.id in one.owes]


def _ask(
    incident: Incident, moment: Moment, responder: Responder, status_call: RunningStatusCall, again: bool = False
) -> None:
    """Asks on the first channel that a person has. The status call's own comes first, or last when asking `again`.

    If no channel that carries a status can reach them, they are also asked on all others that are noticed at once.
    """
    others = [other for other in STATUS_CHANNELS if other != status_call.channel]
    answered_on = {text_route(handset)[0] for handset in responder.voices[-1:]}
    others.sort(key=lambda other: other not in answered_on)
    answerable = (*others, status_call.channel) if again else (status_call.channel, *others)
    ways = [way for way in moment.in_use(answerable) if responder.addresses(way)][:1]
    if not any(way in moment.channels and is_open(incident, moment, responder, way) for way in answerable):
        ways += [way for way in moment.in_use(WAKING_CHANNELS) if way not in STATUS_CHANNELS]
    for way in ways:
        queue_for(incident, moment, responder, "status_call", way, note=status_call.title, subjects=(status_call.id,))
