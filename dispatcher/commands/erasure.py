"""Erasing one person from the roster and from every finished record."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

import msgspec
from sqlalchemy import select, update

from config.refusals import Conflict, NotFound
from config.sentences import Sentence, sentence
from dispatcher.commands.roster_edits import edit_roster
from dispatcher.engine.idempotency import forget_results
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import schema
from dispatcher.store.incidents import load_incident
from dispatcher.store.log_chain import SITE, audit, entry_of
from dispatcher.store.log_rewriting import log_rows, rewrite
from dispatcher.store.opt_outs import hide_opt_outs
from dispatcher.store.roster import set_facts
from policies.record.anonymisation import anonymise
from policies.record.erased_audit import erased_audit_entry, people_audited
from policies.record.erased_entries import erased_entry
from policies.record.erasers import Eraser, PersonEraser
from policies.record.patterns import REMOVED, Patterns, words_of
from policies.record.subject import ROSTER, Subject, identify, versions_of
from policies.state.incident import Incident
from policies.state.log import Details
from policies.state.message import PENDING
from policies.state.responder import Responder
from rosters.editing import remove_person
from rosters.person import Person

_decode_responder = msgspec.json.Decoder(Responder).decode


class Erased(msgspec.Struct):
    incidents: list[str]  # the refs of those that were changed
    left_roster: bool
    emptied_roles: list[str]
    opt_out_kept: bool
    file_wiped: bool = False  # set once the database has been asked to, after the commit


async def find_subject(work: UnitOfWork, wanted: str) -> Subject:
    """Looks on the roster, then in the incidents, and last in the audit log."""
    await work.save()  # an earlier command of this commit may have called them
    seen: defaultdict[Person, set[str]] = defaultdict(set)
    for person in work.state.roster.people.values():
        seen[person].add(ROSTER)
    for incident_id, data in await work.tx.fetch(select(schema.responders.c.incident_id, schema.responders.c.data)):
        for person in versions_of(_decode_responder(data)):
            seen[person].add(incident_id)
    if subject := identify(wanted, seen):
        return subject
    for entry in map(entry_of, await log_rows(work.tx, SITE)):
        if wanted != REMOVED and wanted in (audited := people_audited(entry)):
            is_name = len(audited) == 2 and audited[1] != wanted and f" of {wanted}: " in entry.text
            return Subject([Person(audited[1], wanted) if is_name else Person(wanted, "")], list(seen))
    raise NotFound(sentence("No record has anybody with the id or name {person}", person=repr(wanted[:80])))


async def read_record(work: UnitOfWork, incident_id: str, subject: Subject) -> tuple[Incident, Any, PersonEraser]:
    """Returns a copy of the incident that the daemon does not keep, its log's rows, and their eraser."""
    incident, rows = await load_incident(work.tx, work.state.plans, incident_id), await log_rows(work.tx, incident_id)
    assert incident
    return incident, rows, PersonEraser(incident, subject, map(entry_of, rows))


async def incident_ids(work: UnitOfWork) -> list[str]:
    query = select(schema.incidents.c.id).where(~schema.incidents.c.anonymised).order_by(schema.incidents.c.number)
    return [key for (key,) in await work.tx.fetch(query)]


async def their_texts(work: UnitOfWork, subject: Subject, erasers: dict[str, PersonEraser]) -> list[Any]:
    """Returns inbox rows. Of those from a shared phone, only the ones that were taken to be theirs."""
    found = []
    for row in await work.tx.fetch(select(schema.inbox).order_by(schema.inbox.c.received_at)):
        erase, sender = erasers.get(row.incident_id), row.sender.casefold()
        is_theirs_alone = sender in subject.addresses - (erase.shared if erase else subject.shared)
        if is_theirs_alone or (erase and sender in subject.addresses and row.text in erase.words):
            found.append(row)
    return found


async def erase_person(work: UnitOfWork, wanted: str) -> Erased:
    subject = await find_subject(work, wanted)
    await _require_finished(work, subject)
    erasers, refs = {}, []
    for incident_id in await incident_ids(work):
        incident, rows, erase = await read_record(work, incident_id, subject)
        if _is_in(rows, erase):
            erasers[incident_id] = erase
            refs.append(incident.overview.ref)
            await erase_from(work, incident, rows, erase, "erasure", sentence("A person's data was erased"))
    names = {words_of(name): REMOVED for name in subject.names if not subject.has_namesake}
    patterns = Patterns(names, (), subject.addresses - subject.shared, strangers=False)
    await _erase_texts(work, subject, erasers, patterns)
    await forget_results(work.tx, lambda text: text in erasers or text in subject.ids or patterns(text) != text)
    _erase_acknowledgements(work, subject)
    if opted_out := (subject.addresses - subject.shared) & work.state.opted_out:
        await hide_opt_outs(work.tx, work.state.secret, opted_out)
    leavers = [one for one in work.state.roster.people.values() if one in subject.versions]
    await _erase_from_roster(work, subject, leavers)
    emptied = [held.role for one in leavers for held in one.roles if not work.state.roster.members(held.role)]
    return Erased(refs, bool(leavers), emptied, bool(opted_out))


async def erase_from(
    work: UnitOfWork, incident: Incident, rows: Sequence[Any], erase: Eraser, kind: str, note: Sentence
) -> None:
    """Stores the incident without those whom the eraser covers, and ends its log with the note."""
    seals = await rewrite(work.tx, rows, partial(erased_entry, erase=erase))
    anonymise(incident, erase, work.now)
    incident.log(work.moment, kind, note, details=Details(resealed=seals))
    await work.state.store_anew(work.tx, incident, work.now)


def _is_in(rows: Sequence[Any], erase: PersonEraser) -> bool:
    return bool(erase.responders) or any(erased_entry(entry, erase) != entry for entry in map(entry_of, rows))


async def _require_finished(work: UnitOfWork, subject: Subject) -> None:
    for incident in work.state.incidents.values():
        ref, theirs = (
            incident.overview.ref,
            {one.number for one in incident.muster.everyone if subject.took_part_as(one)},
        )
        # An erasure reads every record, and holds up all other commands meanwhile.
        if incident.live or (incident.active and _is_in(*(await read_record(work, incident.overview.id, subject))[1:])):
            raise Conflict(sentence("Nothing was erased, since {ref} is active. Try again when it has ended", ref=ref))
        is_owed = any(one.state in PENDING for number in theirs for one in incident.outbox.to(number, 0))
        if is_owed or any(
            one.responder in theirs and one.of_site and one.needs_attention for one in incident.alarms.all
        ):
            raise Conflict(
                sentence("Nothing was erased, since a message to them or an alarm about them waits in {ref}", ref=ref)
            )


async def _erase_texts(
    work: UnitOfWork, subject: Subject, erasers: dict[str, PersonEraser], patterns: Patterns
) -> None:
    """The rows stay, since a provider that is polled would otherwise bring the texts back."""
    inbox, theirs = schema.inbox, {row.id for row in await their_texts(work, subject, erasers)}
    for row in await work.tx.fetch(select(inbox)):
        erase = erasers[row.incident_id].text if row.incident_id in erasers else patterns
        sender, text = (REMOVED, REMOVED) if row.id in theirs else (row.sender, erase(row.text))
        if (sender, text) != (row.sender, row.text):
            await work.tx.execute(update(inbox).where(inbox.c.id == row.id).values(sender=sender, text=text))


def _erase_acknowledgements(work: UnitOfWork, subject: Subject) -> None:
    shared = work.state.shared
    faults = (fault for one in shared.gateways.values() for fault in (one.fault, one.impairment) if fault)
    for outage in shared.outages.values():
        outage.acknowledged_by = REMOVED if outage.acknowledged_by in subject.names else outage.acknowledged_by
    for fault in faults:
        fault.acknowledged_by = REMOVED if fault.acknowledged_by in subject.names else fault.acknowledged_by


async def _erase_from_roster(work: UnitOfWork, subject: Subject, leavers: list[Person]) -> None:
    for leaver in leavers:
        await edit_roster(work, partial(remove_person, leaver.id), confirmed=True)
    roster = work.state.roster
    ids = subject.ids - roster.people.keys()  # one that has a new holder is theirs
    await set_facts(work.tx, "away", dict.fromkeys(ids))
    await set_facts(work.tx, "duty", {role: duty.without(ids) for role, duty in roster.duty.items()})
    await work.state.refresh_roster(work.tx)
    goes = ids | subject.names
    seals = await rewrite(work.tx, await log_rows(work.tx, SITE), partial(erased_audit_entry, goes=goes.__contains__))
    await audit(
        work.tx, work.now, work.actor, "erasure", sentence("A person's data was erased"), Details(resealed=seals)
    )
