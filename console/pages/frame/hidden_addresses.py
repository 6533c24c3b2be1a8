"""Takes phone numbers and mail and device addresses out of a finished page, wherever they were typed."""

import re
from collections.abc import Iterable, Set
from functools import lru_cache

from config.handsets import OTHER_THAN_PHONES
from dispatcher.engine.live_state import LiveState
from policies.record.subject import versions_of
from rosters.person import Person
from rosters.roster import Roster

HIDDEN = "…"
SHORTEST_ALONE = 4  # a shorter device address would be taken for a count, so it goes only after its channel's name

_TAG = re.compile(r"(<[^>]*>)")
_MAIL = r"(?<![\w.+%-])(?:[\w.+%-]|&#39;)+(?:@|%40)[\w-]+(?:\.[\w-]+)+"
_INTERNATIONAL = r"(?:\+|%2B)\d(?:[ ().\xa0-]{0,2}\d){6,}"
_DEVICE = rf"\b(?:{'|'.join(OTHER_THAN_PHONES)})(?:[ :]|%3A)\+?\d+\b"
_ANYWHERE = re.compile(f"{_MAIL}|{_INTERNATIONAL}|{_DEVICE}")
# Seven digits or more, unless they are a date, or part of a time or a position.
_NATIONAL = re.compile(r"(?<![\w-])(?<!\d[.,:])(?!\d{4}-\d\d-\d\d(?!\d))\(?\d(?:[ )/\xa0-]{0,2}\d){6,}(?![.,:]?\d)")
_WORD = re.compile(r"[\w-]+(?:\.[\w-]+)*")
_SPOKEN_ATTRIBUTE = re.compile(r'((?:title|aria-label|alt)=")([^"]*)')


def without_addresses(html: str, state: LiveState) -> str:
    called = (one for incident in state.active() for one in incident.muster.everyone)
    devices = _on_roster(state.roster) | _devices(person for one in called for person in versions_of(one))

    def in_tag(tag: str) -> str:
        return _SPOKEN_ATTRIBUTE.sub(lambda found: found[1] + _in_text(found[2], devices), _ANYWHERE.sub(HIDDEN, tag))

    return "".join(in_tag(part) if part.startswith("<") else _in_text(part, devices) for part in _TAG.split(html))


def _in_text(text: str, devices: Set[str]) -> str:
    text = _NATIONAL.sub(HIDDEN, _ANYWHERE.sub(HIDDEN, text))
    return _WORD.sub(lambda word: HIDDEN if word[0] in devices else word[0], text)


@lru_cache(1)
def _on_roster(roster: Roster) -> set[str]:
    return _devices(roster.people.values())


def _devices(people: Iterable[Person]) -> set[str]:
    return {one.lstrip("+") for person in people for one in person.devices.values() if len(one) >= SHORTEST_ALONE}
