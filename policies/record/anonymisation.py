"""Removing names, addresses and people's own words from a finished incident, while what happened stays readable."""

from collections.abc import Callable
from copy import copy

from msgspec import structs

from config.channels import BROADCAST
from policies.plan.situation import Situation
from policies.record.erasers import Eraser
from policies.record.patterns import REMOVED
from policies.record.subject import alias_of
from policies.state.alarm import Alarm
from policies.state.incident import Incident
from policies.state.message import REPORTS, Message
from policies.state.overview import Overview
from policies.state.responder import Doubt, Responder
from rosters.person import Person

Alias = Callable[[str], str]


def anonymise(incident: Incident, erase: Eraser, now: float) -> None:
    """Removes whom the eraser covers from all of an incident but its log, which the store holds.

    The incident's indexes still hold their numbers, so it must be stored and read again.
    """
    overview, aliases = incident.overview, dict[str, str]()
    overview.erasures += 1

    def alias(address: str) -> str:
        return aliases.setdefault(address, f"[address {overview.erasures}.{len(aliases) + 1}]")

    _erase_overview(overview, erase, now)
    quoting = {str(alarm.number) for alarm in incident.alarms.all if alarm.responder in erase.responders}
    for message in incident.outbox.messages:
        before = copy(message)
        _erase_message(message, erase, alias, message.kind in REPORTS and not quoting.isdisjoint(message.subjects))
        if message != before:
            incident.outbox.save(message)
    for responder in incident.muster.everyone:
        earlier = copy(responder)
        _erase_responder(responder, erase, alias)
        if responder != earlier:
            incident.muster.save(responder)
    for alarm in incident.alarms.all:
        _erase_alarm(alarm, erase, now)
        incident.alarms.save(alarm)
    for sitting in incident.sittings.all:
        sitting.title, sitting.agenda = erase.text(sitting.title), tuple(map(erase.text, sitting.agenda))
        incident.sittings.save(sitting)
    for bulletin in incident.bulletins.all:
        bulletin.situation, bulletin.note = _nameless(bulletin.situation, erase), erase.text(bulletin.note)
        incident.bulletins.save(bulletin)


def _erase_overview(overview: Overview, erase: Eraser, now: float) -> None:
    text = erase.text
    overview.anonymised_at = now if erase.everyone else overview.anonymised_at
    overview.activated_by = _gone(overview.activated_by, erase)
    overview.requested_by = _gone(overview.requested_by, erase)
    overview.first_report = {key: _gone(words, erase) for key, words in overview.first_report.items()}
    overview.situation = _nameless(overview.situation, erase)
    for call in overview.roles.values():
        given = call.directive
        call.directive = structs.replace(given, text=text(given.text), go_to=text(given.go_to))
        if call.relayed_as:
            order, words, place = call.relayed_as
            call.relayed_as = (order, text(words), text(place))
    overview.ticks = [structs.replace(tick, by=_gone(tick.by, erase)) for tick in overview.ticks]
    for unit in overview.units.values():
        unit.label, unit.kind, unit.call_sign = text(unit.label), text(unit.kind), text(unit.call_sign)
    if test := overview.test:
        test.confirmed = tuple(key for key in test.confirmed if not erase.covers(key))
        test.silent = tuple(key for key in test.silent if not erase.covers(key))
    for check in overview.checks.values():
        check.title = text(check.title)


def _erase_message(message: Message, erase: Eraser, alias: Alias, quotes_them: bool) -> None:
    is_theirs = erase.everyone or (bool(message.people) and all(one in erase.responders for one in message.people))
    if message.channel != BROADCAST and (is_theirs or erase.mentions(message.address)):
        is_theirs, message.address = True, alias(message.address)
    if is_theirs:
        message.provider_id = None  # the provider could still turn it into a number
        message.subjects = () if message.kind == "hang_up" else message.subjects
        message.stranded_at = None
    if is_theirs or quotes_them or erase.mentions(message.text):
        message.text = message.note = ""
    message.note = erase.text(message.note)
    message.give_reason(erase.sentence(message.said) if message.said else erase.text(message.reason))


def _erase_responder(responder: Responder, erase: Eraser, alias: Alias) -> None:
    is_theirs = responder.number in erase.responders

    def wordless(doubt: Doubt) -> Doubt:
        return structs.replace(doubt, texts=(REMOVED,) if is_theirs else tuple(map(erase.quote, doubt.texts)))

    responder.doubt = responder.doubt and wordless(responder.doubt)
    responder.settled = tuple(map(wordless, responder.settled))
    responder.note = "" if is_theirs else erase.text(responder.note)
    responder.heading_to = "" if is_theirs else erase.text(responder.heading_to)
    if not is_theirs:
        if responder.bound_for:
            responder.bound_for = (responder.bound_for[0], erase.text(responder.bound_for[1]))
        return
    known = responder.person
    responder.person = Person(
        *alias_of(responder),
        known.roles,
        phone=known.phone and alias(known.phone),
        email=known.email and alias(known.email),
        organisation=known.organisation,
        other_phones=tuple(map(alias, known.other_phones)),
        landlines=tuple(map(alias, known.landlines)),
        issi=known.issi and alias(known.issi),
        pager=known.pager and alias(known.pager),
        push=known.push and alias(known.push),
    )
    responder.bound_for, responder.readdressed, responder.interrupted = None, None, ()
    responder.unsigned_on = responder.unsigned_on and alias(responder.unsigned_on)
    responder.voices = tuple(map(alias, responder.voices))
    responder.unreachable = responder.unreachable and erase.text(responder.unreachable)
    responder.unreachable_said = responder.unreachable_said and erase.sentence(responder.unreachable_said)


def _erase_alarm(alarm: Alarm, erase: Eraser, now: float) -> None:
    is_theirs = erase.everyone or alarm.responder in erase.responders
    words, _ = alarm.words_and_quotes()
    alarm.quotes = () if is_theirs else tuple(map(erase.quote, alarm.quotes))
    if isinstance(words, str):
        words = erase.text(words.partition(": “")[0] if alarm.quotes else words.partition("“")[0])
    else:
        words = erase.sentence(words)
    alarm.reword(words, with_quotes=bool(alarm.quotes))
    alarm.subject = erase.text(alarm.subject) if alarm.is_from_strangers else alarm.subject
    alarm.unit = erase.text(alarm.unit)
    alarm.acknowledged_by = alarm.acknowledged_by and _gone(alarm.acknowledged_by, erase)
    if is_theirs:
        alarm.cleared_at = alarm.cleared_at or now


def _gone(text: str, erase: Eraser) -> str:
    """For a field that is likely to be a name, which may be of someone whom no list has."""
    return REMOVED if text and erase.everyone else erase.text(text)


def _nameless(situation: Situation, erase: Eraser) -> Situation:
    places = tuple((key, erase.text(address)) for key, address in situation.places)
    return structs.replace(situation, text=erase.text(situation.text), places=places)
