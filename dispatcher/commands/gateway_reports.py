"""The command for a gateway's report: find its incident, apply it once, or say why not."""

import hashlib
from typing import Literal

import structlog

from channels.gateways.reports import (
    TOPICS,
    AnswerReport,
    AnyReport,
    Gist,
    PatchReport,
    UnitReport,
    gist_of,
    read_report,
)
from config.channels import BROADCAST
from config.refusals import Conflict, Invalid, NotFound, TooLarge
from config.sentences import Words, sentence
from dispatcher.commands.calls_for_help import help_person
from dispatcher.engine.clock_steps import by_our_clock
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import alarms, strangers
from policies.exchange.notice import Answer
from policies.people import answers
from policies.plan.free_text import operator_text
from policies.rhythm import radio, status_calls
from policies.state.alarm import GATEWAY
from policies.state.incident import Incident
from policies.state.unit import UnitRecord, UnitStatus, spoken
from policies.units import crews, unit_reports
from rosters.mentions import quotation
from rosters.person import Person

logger = structlog.get_logger()

LONGEST_QUOTE = 300


class _UnknownSender(NotFound):
    """The report's sender cannot be identified, so a coordinator must find out who it is."""


async def receive_report(work: UnitOfWork, topic: str, payload: bytes) -> None:
    """Applies one MQTT report. Bad input is logged, never raised."""
    gist = gist_of(payload)
    incident = await _incident_named(work, topic, gist.incident) if gist else None
    needs_help = gist is not None and gist.asks_for_help(topic)
    if gist and needs_help and incident is None:
        incident = _incident_of_unit(work, topic, gist)
    caller = _units_named(incident, gist.call_sign) if gist and incident and needs_help else ""
    try:
        report = read_report(topic, payload)
    except (Invalid, TooLarge) as fault:
        _note(topic, str(fault))
        # An unreadable report is remembered by its bytes, so that its id stays free for a corrected one.
        quote = _plain(payload[: 4 * LONGEST_QUOTE].decode(errors="replace"))
        if incident and await _is_new(work, incident, topic, b"unread " + payload, quote):
            _set_aside(work, incident, quote, fault.words, needs_help, caller)
        return
    if incident is None:
        _note(topic, "It names no incident of this topic")
    elif await _is_new(work, incident, topic, f"id {report.id}".encode(), quote := _plain(str(report))):
        try:
            await _apply(work, incident, topic, report)
        except (Conflict, Invalid, NotFound) as refusal:
            # Only the refusal's type is logged, since its words may name a person.
            _note(topic, f"{type(refusal).__name__.lstrip('_')} in {incident.overview.ref}")
            _set_aside(work, incident, quote, refusal.words, needs_help, caller, isinstance(refusal, _UnknownSender))


async def _incident_named(work: UnitOfWork, topic: str, id_or_ref: str) -> Incident | None:
    """Returns the incident that a report names. A report on a drill's topic never finds a live incident."""
    try:
        incident = await work.incident(id_or_ref)
    except NotFound:
        return None
    return None if incident.overview.test or (TOPICS[topic].drill and not incident.overview.drill) else incident


def _incident_of_unit(work: UnitOfWork, topic: str, gist: Gist) -> Incident | None:
    """Finds the incident by the unit's call sign, so that a call for help is not lost over a wrong ref."""
    active = (one for one in work.state.active() if not one.overview.test and one.overview.drill == TOPICS[topic].drill)
    return max(
        (one for one in active if _units_named(one, gist.call_sign)), key=lambda one: one.overview.number, default=None
    )


def _units_named(incident: Incident, call_sign: object) -> str:
    return ", ".join(unit.name for unit in crews.with_call_sign(incident, str(call_sign or "")))


async def _is_new(work: UnitOfWork, incident: Incident, topic: str, identity: bytes, quote: str) -> bool:
    input_id = f"mqtt {topic} {incident.overview.id} {hashlib.blake2s(identity, digest_size=16).hexdigest()}"
    if await work.has_seen(input_id):
        return False
    work.keep(input_id, BROADCAST, topic, quote, incident)
    return True


async def _apply(work: UnitOfWork, incident: Incident, topic: str, report: AnyReport) -> None:
    if incident.overview.drill != TOPICS[topic].drill:
        raise Conflict(sentence("This is a drill, and the report came on a live topic"))
    if report.expired(work.now):
        raise Conflict(sentence("It had expired"))
    work.edit(incident)
    if isinstance(report, PatchReport):
        radio.report_patch(
            incident, work.moment_of(GATEWAY), report.patch, report.state, report.given_at, report.channels
        )
    elif isinstance(report, UnitReport):
        _take_unit_status(work, incident, report, report.status, report.size, report.kind)
    else:
        match report.answer:
            case "need_help":
                await _take_call_for_help(work, incident, report)
            case "coming" | "limited" | "declined" | "arrived" | "all_well":
                _take_answer(work, incident, report, report.answer)
            case status:
                _take_unit_status(work, incident, report, status)


async def _take_call_for_help(work: UnitOfWork, incident: Incident, report: AnswerReport) -> None:
    """Raises the alarm for the person with the call sign, naming any unit that shares it, or else for the unit."""
    named = _units_named(incident, report.call_sign)
    try:
        person = _sender(work, incident, report)
    except _UnknownSender:
        if not named:
            raise
        _take_unit_status(work, incident, report, "need_help")
    else:
        await help_person(work, person, [(incident, incident.muster.enrol(person))], sentence("radio"), named)


def _take_unit_status(
    work: UnitOfWork,
    incident: Incident,
    report: AnswerReport | UnitReport,
    status: UnitStatus | Literal["need_help"],
    size: int | None = None,
    kind: str | None = None,
) -> None:
    unit, moment = _unit(incident, report.call_sign, kind), work.moment_of(GATEWAY)
    if status == "need_help":
        unit_reports.call_for_help(incident, moment, unit)
    else:
        at = by_our_clock(work, report.given_at)
        unit_reports.report(incident, moment, unit, status, by=sentence("radio"), size=size, given_at=at)


def _unit(incident: Incident, call_sign: str | None, kind: str | None) -> UnitRecord:
    """Returns the unit with the call sign. Only a report with a kind adds a unit, so a garbled call sign adds none."""
    found = crews.with_call_sign(incident, call_sign)
    if call_sign and kind and not found:
        return unit_reports.unplanned(incident, call_sign, kind)
    if not found:
        raise _UnknownSender(sentence("No unit has that call sign"))
    if len(found) > 1:
        raise _UnknownSender(sentence("{count} units have that call sign", count=len(found)))
    return found[0]


def _take_answer(
    work: UnitOfWork, incident: Incident, report: AnswerReport, given: Answer | Literal["all_well"]
) -> None:
    incident.require_active()
    person = _sender(work, incident, report)
    moment = work.moment_of(person)
    if given == "all_well":
        status_calls.take_status(incident, moment, incident.muster.enrol(person), given, by=sentence("radio"))
        return
    responder = incident.muster.find(person.id)
    if responder is None or responder.asked_at is None:
        responder = answers.volunteer(incident, moment, person.id)
    at = by_our_clock(work, report.given_at)
    answers.answer(
        incident, moment, responder, given, by=sentence("radio"), eta_minutes=report.eta_minutes, given_at=at
    )


def _sender(work: UnitOfWork, incident: Incident, report: AnswerReport) -> Person:
    """Returns who sent the report. Shifts may share a call sign, so those who are called are searched first."""
    if report.person:
        responder = incident.muster.find(report.person)
        if person := responder.person if responder else work.state.roster.people.get(report.person):
            return person
        raise _UnknownSender(sentence("Nobody has that id"))
    wanted = spoken(report.call_sign)
    called = (responder.person for responder in incident.muster.everyone if responder.roles)
    for people in (called, work.state.roster.people.values()):
        match [person for person in people if person.call_sign and spoken(person.call_sign) == wanted]:
            case [person]:
                return person
            case [_, *others]:
                raise _UnknownSender(sentence("{count} people have that call sign", count=len(others) + 1))
    raise _UnknownSender(sentence("Nobody has that call sign"))


def _set_aside(
    work: UnitOfWork,
    incident: Incident,
    quote: str,
    reason: Words,
    needs_help: bool,
    caller: str,
    is_unknown: bool = False,
) -> None:
    if not (incident.active or needs_help):
        return
    moment = work.moment_of(GATEWAY)
    if (cleaned := _plain(str(reason))) != str(reason):
        reason = cleaned
    incident.log(
        moment, "radio", sentence("Not applied: “{quote}”. {reason}", quote=quotation(quote), reason=reason), GATEWAY
    )
    if needs_help:
        strangers.note_call_for_help([work.edit(incident)], moment, caller or GATEWAY, quote)
    elif is_unknown:
        alarms.raise_alarm(
            work.edit(incident),
            moment,
            "unclear_reply",
            GATEWAY,
            sentence("Radio statuses were not applied"),
            quote=quote,
        )


def _note(topic: str, reason: str) -> None:
    logger.warning("gateway_input_ignored", topic=topic, reason=reason)


def _plain(text: str) -> str:
    return " ".join(operator_text(text[:LONGEST_QUOTE], limit=3 * LONGEST_QUOTE).split())
