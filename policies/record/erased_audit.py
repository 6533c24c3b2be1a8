"""Removing responders from the audit log. Its entries about them have a few fixed forms, in every stored format."""

import re
from collections.abc import Callable

from msgspec import structs

from policies.record.patterns import REMOVED
from policies.state.log import LogEntry

_ONE_PERSON = re.compile(r"\A(?:Addition|Edit|Removal) of (.*)(?=: [\d,]+ added, )|\ARevoked the links of (.*)")
_LINK = re.compile(r"\ARevoked the link of (.*) to ")
_ABSENCE = re.compile(
    r"\A(.*)(?= is (?:back\Z|away (?:until|every week:) ))|\A(.*)(?= is away from | no longer has the absence )"
)
_LIST = re.compile(r"^(?:Added|Removed|Changed): (.*)$", re.MULTILINE)
_LISTED = re.compile(r"(?:\A|, )(.+?)(?: \([a-z_, ]+\))?(?=, |\Z)")


def people_audited(entry: LogEntry) -> list[str]:
    """Returns ids, and from older entries also names."""
    return [entry.text[start:end] for start, end in _places(entry)]


def erased_audit_entry(entry: LogEntry, goes: Callable[[str], bool]) -> LogEntry:
    text = entry.text
    for start, end in reversed(_places(entry)):
        text = text[:start] + REMOVED + text[end:] if goes(text[start:end]) else text
    if text == entry.text:
        return entry
    actor = REMOVED if entry.kind == "duty" and entry.actor in people_audited(entry) else entry.actor
    return structs.replace(entry, actor=actor, text=text, details=None)


def _places(entry: LogEntry) -> list[tuple[int, int]]:
    if entry.kind not in ("roster", "duty"):
        return []
    first = _LINK.search(entry.text) or (_ONE_PERSON if entry.kind == "roster" else _ABSENCE).search(entry.text)
    places = [first.span(first.lastindex or 0)] if first else []
    for line in _LIST.finditer(entry.text):
        places += [(line.start(1) + one.start(1), line.start(1) + one.end(1)) for one in _LISTED.finditer(line[1])]
    return places
