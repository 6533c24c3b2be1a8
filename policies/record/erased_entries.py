"""A log entry without the people that an eraser covers."""

import re

from msgspec import structs

from config.sentences import Sentence
from policies.record.erasers import Eraser
from policies.record.patterns import REMOVED
from policies.state.log import Details, LogEntry
from rosters.mentions import people_in

_QUOTED = re.compile("“(.*)”", re.DOTALL)


def erased_entry(entry: LogEntry, erase: Eraser) -> LogEntry:
    """Returns the entry as it is stored if it has nothing of theirs."""
    attributed = erase.last_holders.in_entry(entry)
    erased = _erased(attributed, erase)
    return entry if erased == attributed else erased


def _erased(entry: LogEntry, erase: Eraser) -> LogEntry:
    """A responder's own words go altogether, since they may hold anything."""
    details, is_theirs = entry.details or Details(), erase.is_author(entry)
    if entry.kind == "reply":
        text, said = REMOVED if is_theirs or erase.everyone else erase.text(entry.text), None
    else:
        text, said = _erased_words(entry, details, erase)
    if details.by:
        by, actor = erase.person((details.by, entry.actor))
    else:
        by, actor = "", erase.text(entry.actor)
        actor = REMOVED if is_theirs and actor == entry.actor else actor
    details = structs.replace(
        details,
        said=said,
        by=by,
        quoted=tuple(key for key in details.quoted if not erase.covers(key)),
        why=erase.text(details.why),
        unit=erase.text(details.unit),
    )
    return structs.replace(entry, actor=actor, text=text, details=entry.details and details)


def _erased_words(entry: LogEntry, details: Details, erase: Eraser) -> tuple[str, Sentence | None]:
    said = details.said if details.said and entry.text.startswith(str(details.said)) else None
    start = str(said or "")
    rest, said = entry.text[len(start) :], said and erase.sentence(said)
    has_fields = bool(details.quoted or (said and people_in(said)))
    if any(map(erase.covers, details.quoted)):
        rest = rest and f": “{REMOVED}”"
    elif entry.kind == "message" and (erase.everyone or not details.quoted) and _may_quote(rest, erase):
        rest = f"{rest.partition(':')[0]}: {REMOVED}"
    rest = _QUOTED.sub(lambda found: f"“{erase.quote(found[1])}”", rest)
    text = str(said or "") + erase.text(rest)
    if entry.kind in ("activation", "first_report") and erase.everyone:
        text = text.partition("\n")[0]  # the later lines are the caller and the first report
    if not has_fields and (erase.everyone or erase.mentions(entry.text)):
        text = _without_own_words(entry.kind, text)
    return text, said if said and text.startswith(str(said)) else None


def _may_quote(message: str, erase: Eraser) -> bool:
    """A message that names someone may go on to quote them, cut short or respelt to fit its channel."""
    return ":\n" in message and erase.mentions(message.partition(":\n")[2])


def _without_own_words(kind: str, text: str) -> str:
    """For entries from before quotations were stored as fields."""
    start, colon, _ = text.partition(": ")
    return f"{start}: {REMOVED}" if colon and kind == "status" else _QUOTED.sub(f"“{REMOVED}”", text)
