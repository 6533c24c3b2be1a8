"""The log on paper: all of it as the diary, and what a person would have noted as the activity log (ICS 214)."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from config.sentences import Translate
from console.records.sheet import Cell, Entry, Sheet, Table
from console.views.log import EntryView

# The kinds of entry about single messages and answers, which would bury the decisions in the activity log.
_ROUTINE = frozenset(
    {"message", "message_failed", "reply", "answer", "step", "post", "call_back", "unreachable", "alarm_cleared"}
)
_QUOTING = frozenset({"message", "list"})
_PHONE = re.compile(r"\+\d{7,15}")


def diary(entries: list[EntryView], _: Translate) -> Sheet:
    return _sheet(entries, _)


def activity_log(entries: list[EntryView], _: Translate) -> Sheet:
    """Leaves out routine entries, and keeps only the heading of a reissued list."""
    notable = (one for one in entries if one.kind not in _ROUTINE or one.corrected_by)
    return _sheet([_first_line(one) if one.kind == "list" else one for one in notable], _)


def without_phones(entry: EntryView) -> EntryView:
    hide = partial(_PHONE.sub, "+…")
    return replace(
        entry, text=hide(entry.text), local_text=hide(entry.local_text), why=hide(entry.why), actor=hide(entry.actor)
    )


def _first_line(entry: EntryView) -> EntryView:
    return replace(entry, local_text=entry.local_text.partition("\n")[0])


def _sheet(entries: list[EntryView], _: Translate) -> Sheet:
    rows: list[list[Cell]] = [
        [
            one.seq,
            one.at,
            one.local_text,
            one.why,
            _level(one, _),
            one.actor,
            "\n".join(_remarks(one, _)),
            one.happened_at,
        ]
        for one in entries
    ]
    columns = (_("No."), _("Written"), _("What"), _("Why"), _("Level"), _("By whom"), _("Remarks"), _("Happened"))
    return Sheet([Table("", columns, rows)], entries=list(_on_paper(entries, _)))


def _on_paper(entries: list[EntryView], _: Translate) -> Iterator[Entry]:
    """A text that went to many is printed once."""
    first_sent: dict[str, int] = {}
    for one in entries:
        what, _break, quoted = one.local_text.partition("\n") if one.kind in _QUOTING else (one.local_text, "", "")
        if quoted and not one.corrected_by and (first := first_sent.setdefault(quoted, one.seq)) != one.seq:
            quoted = _("The same text as no. %(number)s") % {"number": first}
        yield Entry(
            number=one.seq,
            at=one.at,
            by=one.actor,
            level=_level(one, _),
            what=what,
            quoted=list(filter(None, quoted.split("\n"))),
            why=one.why,
            remarks=list(_remarks(one, _)),
            happened_at=one.happened_at,
            struck=bool(one.corrected_by),
        )


def _level(entry: EntryView, _: Translate) -> str:
    levels = {"personal": _("Personal"), "unit": _("Unit"), "incident": _("Incident")}
    return ": ".join(filter(None, (entry.level and levels[entry.level], entry.unit)))


def _remarks(entry: EntryView, _: Translate) -> Iterator[str]:
    if entry.reconstructed:
        yield _("Reconstructed")
    if entry.corrects:
        yield _("Corrects no. %(number)s") % {"number": entry.corrects}
    if entry.corrected_by:
        yield _("Corrected by no. %(number)s") % {"number": ", ".join(map(str, entry.corrected_by))}
