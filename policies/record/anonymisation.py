"""Removing names, addresses and people's own words from a finished incident, while what happened stays readable."""

import re
from collections.abc import Iterable

from msgspec import structs

from config.channels import BROADCAST
from config.sentences import Sentence
from policies.plan.situation import Situation
from policies.state.incident import DAEMON, Incident
from policies.state.log import LogEntry
from policies.state.responder import Doubt
from rosters.person import Person

REMOVED = "[removed]"

_WORD = re.compile(r"[^\W_]+")
_QUOTED = re.compile("“.*”", re.DOTALL)
_EMAIL = re.compile(r"[\w.+'-]{1,64}@[\w-]+(?:\.[\w-]+)+")
# Seven digits or more, however spaced, unless they are a date or a coordinate.
_NUMBER = re.compile(r"(?<![\w.:-])(?!\d{4}-\d\d-\d\d|-?\d{1,3}\.\d{4}\b)\+?\(?\d(?:[ ().-]{0,2}\d){6,}(?![\d:])")
_LONGEST_NAME = 8  # words
_SHORTEST_PART = 2
_SHORTEST_DEVICE = 4  # a shorter address cannot be told from a count
_TOKEN = re.compile(r"[\w+-]+(?:\.[\w-]+)*")


class Eraser:
    """Removes an incident's names, and any number or address, from a text.

    A whole name becomes "Person 3", and a part of one is just removed.
    """

    def __init__(self, incident: Incident, others: Iterable[str]) -> None:
        names = {name: REMOVED for name in others if name != DAEMON}
        self._devices: set[str] = set()
        for responder in incident.muster.everyone:
            for person in filter(None, (responder.person, responder.readdressed)):
                names |= dict.fromkeys(filter(None, (person.call_sign, person.name)), f"Person {responder.number + 1}")
                self._devices.update(address for address in person.devices.values() if len(address) >= _SHORTEST_DEVICE)
        # A post's phone is listed under the post's name, and the plan's own words say nothing about anyone.
        own_words = incident.plan.model_dump_json(include={"roles", "units", "locations", "radio", "title"})
        self._plan_words = set(_words(own_words))
        self._whole = {
            _words(name): alias for name, alias in names.items() if not self._plan_words.issuperset(_words(name))
        }
        self._parts = {word for name in self._whole for word in name if word.isalpha() and len(word) >= _SHORTEST_PART}
        self._parts -= self._plan_words

    def __call__(self, text: str) -> str:
        text = _NUMBER.sub(REMOVED, _EMAIL.sub(REMOVED, text))
        if self._devices:
            text = _TOKEN.sub(lambda token: REMOVED if token[0] in self._devices else token[0], text)
        found = list(_WORD.finditer(text))
        words, pieces, kept_from, index = [word[0].casefold() for word in found], [], 0, 0
        while index < len(found):
            length, alias = self._name_at(words[index : index + _LONGEST_NAME], found[index][0])
            if alias:
                pieces += [text[kept_from : found[index].start()], alias]
                kept_from = found[index + length - 1].end()
            index += length
        return "".join(pieces) + text[kept_from:]

    def _name_at(self, words: list[str], written: str) -> tuple[int, str | None]:
        for length in range(len(words), 0, -1):
            if (alias := self._whole.get(tuple(words[:length]))) and (length > 1 or not written.islower()):
                return length, alias
        return 1, REMOVED if words[0] in self._parts and not written.islower() else None


def anonymous_entry(entry: LogEntry, erase: Eraser) -> LogEntry:
    """Returns a log entry without its names. A responder's own words go altogether, since they may hold anything."""
    text, details = _QUOTED.sub(f"“{REMOVED}”", entry.text), entry.details
    if entry.kind in ("activation", "first_report"):  # their later lines are the caller and the first report
        text = text.partition("\n")[0]
    text, actor = REMOVED if entry.kind == "reply" else erase(text), erase(entry.actor)
    if details:
        said = _erased_sentence(text, details.said, erase)
        details = structs.replace(details, said=said, why=erase(details.why), unit=erase(details.unit))
    return structs.replace(
        entry,
        actor=REMOVED if actor == entry.actor != DAEMON else actor,
        text=text,
        details=details,
    )


def anonymise(incident: Incident, erase: Eraser, now: float) -> None:
    """Removes the names from all of an incident but its log, which the store holds."""
    overview, aliases = incident.overview, dict[str, str]()

    def alias(address: str) -> str:
        return aliases.setdefault(address, f"[address {len(aliases) + 1}]")

    overview.anonymised_at, overview.activated_by, overview.requested_by = (
        now,
        REMOVED,
        overview.requested_by and REMOVED,
    )
    overview.first_report = dict.fromkeys(overview.first_report, REMOVED)
    overview.situation = _nameless(overview.situation, erase)
    for call in overview.roles.values():
        given = call.directive
        call.directive = structs.replace(given, text=erase(given.text), go_to=erase(given.go_to))
        if call.relayed_as:
            order, text, place = call.relayed_as
            call.relayed_as = (order, erase(text), erase(place))
    overview.ticks = [structs.replace(tick, by=REMOVED) for tick in overview.ticks]
    for unit in overview.units.values():
        unit.label, unit.kind, unit.call_sign = erase(unit.label), erase(unit.kind), erase(unit.call_sign)
    if overview.test:
        overview.test.confirmed = overview.test.silent = ()
    for check in overview.checks.values():
        check.title = erase(check.title)
    for responder in incident.muster.everyone:
        known, number = responder.person, responder.number + 1
        responder.person = Person(
            f"person-{number}",
            f"Person {number}",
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
        responder.note, responder.doubt = "", responder.doubt and _wordless(responder.doubt)
        responder.settled = tuple(map(_wordless, responder.settled))
        responder.bound_for = None
        responder.readdressed, responder.voices = None, tuple(map(alias, responder.voices))
        incident.muster.save(responder)
    for message in incident.outbox.messages:
        message.address = message.address if message.channel == BROADCAST else alias(message.address)
        message.text = message.note = ""
        message.provider_id = None  # the provider could still turn it into a number
        message.subjects = () if message.kind == "hang_up" else message.subjects
        incident.outbox.save(message)
    for alarm in incident.alarms.all:
        alarm.text, alarm.quotes = erase(alarm.text.partition("“")[0]), ()
        alarm.said, alarm.unit = _erased_sentence(alarm.text, alarm.said, erase), erase(alarm.unit)
        alarm.cleared_at = alarm.cleared_at or now
        alarm.acknowledged_by = alarm.acknowledged_by and REMOVED
        incident.alarms.save(alarm)
    for sitting in incident.sittings.all:
        sitting.title, sitting.agenda = erase(sitting.title), tuple(map(erase, sitting.agenda))
        incident.sittings.save(sitting)
    for bulletin in incident.bulletins.all:
        bulletin.situation = _nameless(bulletin.situation, erase)
        bulletin.note = erase(bulletin.note)
        incident.bulletins.save(bulletin)


def _erased_sentence(text: str, said: Sentence | None, erase: Eraser) -> Sentence | None:
    """Returns the sentence with its values erased, or None if it then says more than the erased text does."""
    said = said and said.with_text(erase)
    return said if said and text.startswith(str(said)) else None


def _nameless(situation: Situation, erase: Eraser) -> Situation:
    places = tuple((key, erase(address)) for key, address in situation.places)
    return structs.replace(situation, text=erase(situation.text), places=places)


def _wordless(doubt: Doubt) -> Doubt:
    return structs.replace(doubt, texts=(REMOVED,))


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(text.casefold()))
