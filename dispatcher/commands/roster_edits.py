"""Changing who is on the roster."""

from collections.abc import Iterable

from msgspec.structs import replace

from config.refusals import Conflict
from config.sentences import Sentence, joined, sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit
from dispatcher.store.plans import StoredPlan, role_labels
from dispatcher.store.roster import load_roster, roster_revision, set_facts, store_difference
from rosters.difference import Difference, alterations
from rosters.editing import Edit
from rosters.mentions import rewritten
from rosters.organisations import review_dates
from rosters.roster import Roster

IDS_AUDITED = 50


class Unconfirmed(Conflict):
    def __init__(self, difference: Difference) -> None:
        self.difference = difference
        reasons = joined("; ", difference.drastic)
        super().__init__(
            sentence(
                "Nothing was changed, because {reasons}. Confirm with --yes, or confirm=true in the API",
                reasons=reasons,
            )
        )


async def change_people(
    tx: Transaction, actor: str, now: float, edit: Edit, *, confirmed: bool = False, roster: Roster | None = None
) -> Difference:
    """Applies an edit to the stored roster, and audits it. Pass `roster` only if it is known to be the stored one."""
    roster = roster or await load_roster(tx)
    difference = edit(roster.people)
    if difference.drastic and not confirmed:
        raise Unconfirmed(difference)
    await _begin_tenures(tx, roster, difference)
    await store_difference(tx, difference)
    await audit(tx, now, actor, "roster", _audit_entry(difference))
    dates = review_dates(roster.reviewed, difference, now)
    if dates != roster.reviewed:
        await set_facts(tx, "reviewed", {**dict.fromkeys(roster.reviewed), **dates})
    return difference


async def edit_roster(work: UnitOfWork, edit: Edit, *, confirmed: bool = False) -> Difference:
    """Runs `change_people` inside a daemon's command, and refreshes the daemon's copy of the roster."""
    difference = await change_people(work.tx, work.actor, work.now, edit, confirmed=confirmed, roster=work.state.roster)
    await work.state.refresh_roster(work.tx)
    if difference.newcomers:  # before any command can take one of them for the id's last holder
        work.bring_up_to_date()
    return difference


async def _begin_tenures(tx: Transaction, roster: Roster, difference: Difference) -> None:
    """Someone who is new to an id gets neither the links nor the absences of its last holder. A leaver's go at once."""
    newcomers, revision = difference.newcomers, await roster_revision(tx)
    difference.amend(replace(person, tenure=revision, link_serial=0) for person in newcomers)
    if absences := {person.id: None for person in (*newcomers, *difference.removed) if person.id in roster.away}:
        await set_facts(tx, "away", absences)


def known_roles(loaded: Iterable[StoredPlan]) -> dict[str, set[str]]:
    if labels := role_labels(loaded):
        return labels
    raise Conflict(sentence("No plan is loaded, so no role is known. An administrator must add a plan first"))


def _audit_entry(difference: Difference) -> Sentence:
    """Lists ids and not names, since the audit log is kept for good."""
    added = ", ".join(person.id for person in difference.added[:IDS_AUDITED])
    removed = ", ".join(person.id for person in difference.removed[:IDS_AUDITED])
    changed = ", ".join(
        f"{new.id} ({', '.join(one.field for one in alterations(old, new))})"
        for old, new in difference.changed[:IDS_AUDITED]
    )
    lines = [
        rewritten(difference.summary, lambda person: (person[0], person[0])),
        added and sentence("Added: {ids}", ids=added),
        removed and sentence("Removed: {ids}", ids=removed),
        changed and sentence("Changed: {ids}", ids=changed),
    ]
    return joined("\n", lines)
