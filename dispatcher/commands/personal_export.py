"""What is held about one person, with nothing about anybody else."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from msgspec import to_builtins

from dispatcher.commands.erasure import find_subject, incident_ids, read_record, their_texts
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import SITE, entry_of
from dispatcher.store.log_rewriting import log_rows
from policies.record.erased_audit import people_audited
from policies.record.erased_entries import erased_entry
from policies.record.erasers import PersonEraser
from policies.record.patterns import REMOVED, Name, Patterns, words_of
from policies.record.subject import Subject, addresses_of
from policies.state.incident import Incident
from policies.state.log import LogEntry
from rosters.absences import DAYS
from rosters.mentions import people_in, rewritten

DUTY_AHEAD = 366 * 86400
_OF_A_MESSAGE = ("kind", "channel", "address", "state")

Json = dict[str, Any]


async def export_person(work: UnitOfWork, wanted: str) -> Json:
    subject, roster = await find_subject(work, wanted), work.state.roster
    others, erasers, incidents = _others(subject), {}, []
    for incident_id in await incident_ids(work):
        incident, rows, erase = await read_record(work, incident_id, subject)
        entries = [entry for entry in map(entry_of, rows) if erased_entry(entry, erase) != entry]
        if entries or erase.responders:
            erasers[incident_id] = erase
            incidents.append(_part(incident, entries, erase, others))
    ids = subject.ids - {key for key, one in roster.people.items() if one not in subject.versions}
    away = [roster.away[key] for key in sorted(ids & roster.away.keys())]
    audited = map(entry_of, await log_rows(work.tx, SITE))
    return {
        "details": to_builtins(subject.versions),
        "on_roster": not ids.isdisjoint(roster.people),
        "away_until": _time(max(filter(None, (one.back_at(work.now) for one in away)), default=None)),
        "absences": [{"start": _time(one.start or None), "end": _time(one.end)} for own in away for one in own.spells],
        "weekly_absences": [
            {"days": [DAYS[day] for day in one.days], "hours": "-".join(one.hours), "timezone": one.timezone}
            for own in away
            for one in own.weekly
        ],
        "duty": [
            {"role": role, "start": _time(start), "end": _time(end)}
            for role, duty in roster.duty.items()
            for start, end in duty.periods_of(ids, work.now, work.now + DUTY_AHEAD)
        ],
        "opted_out": sorted(subject.addresses & work.state.opted_out),
        "incidents": incidents,
        "texts": [
            {"at": _time(row.received_at), "channel": row.channel, "from": row.sender, "text": others(row.text)}
            for row in await their_texts(work, subject, erasers)
        ],
        "audit": [{"at": _time(one.at), "kind": one.kind} for one in audited if ids.intersection(people_audited(one))],
    }


def _others(subject: Subject) -> Patterns:
    names: dict[Name, str | None] = {words_of(one.name): REMOVED for one in subject.others}
    theirs = set(map(words_of, subject.names))
    parts = {word for name in names for word in name} - {word for name in theirs for word in name}
    addresses = addresses_of(subject.others) - subject.addresses
    return Patterns(names | dict.fromkeys(theirs), parts, addresses, strangers=True)


def _part(incident: Incident, entries: Sequence[LogEntry], erase: PersonEraser, others: Patterns) -> Json:
    part: Json = {"ref": incident.overview.ref, "activated_at": _time(incident.overview.activated_at)}
    for one in erase.responders.values():
        part |= {
            "roles": [*one.roles, *one.former_roles],
            "answer": one.answer,
            "eta_minutes": one.eta_minutes,
            "note": others(one.note),
            **{key: _time(getattr(one, key)) for key in ("asked_at", "answered_at", "checked_in_at", "checked_out_at")},
            "messages": [
                {"at": _time(sent.created_at), **{key: getattr(sent, key) for key in _OF_A_MESSAGE}}
                for sent in incident.outbox.to(one.number, 0)
            ],
        }
    part["log"] = [
        {"seq": entry.seq, "at": _time(entry.at), "kind": entry.kind, "text": _own_text(entry, erase, others)}
        for entry in map(erase.last_holders.in_entry, entries)
    ]
    return part


def _own_text(entry: LogEntry, erase: PersonEraser, others: Patterns) -> str | None:
    """None for an entry that is also about someone else, or that someone else wrote."""
    said = entry.details.said if entry.details else None
    if said and (people := people_in(said)):
        if not all(erase.covers(key) for key, _ in people):
            return None
        return str(rewritten(said, lambda person: person, lambda quote: (quote[0], others(quote[1])), others))
    return others(entry.text) if erase.is_author(entry) else None


def _time(at: float | None) -> str | None:
    return None if at is None else f"{datetime.fromtimestamp(at, UTC):%Y-%m-%dT%H:%M:%SZ}"
