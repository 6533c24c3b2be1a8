"""People and changes to the roster, as the API and the pages show them."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from console.views.paging import Window
from console.wiring.hub import Hub
from dispatcher.commands.roster_edits import known_roles
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.column_choices import load_layouts
from rosters.column_choices import Layout
from rosters.difference import Difference, alterations
from rosters.editing import Edit
from rosters.importing import SheetImport
from rosters.person import Person
from rosters.roster import Roster
from rosters.scope import Scope
from rosters.scoped_edits import within
from rosters.sheets.columns import Basis, Column
from rosters.upload import Upload

PEOPLE_SHOWN = 1000  # of those added, of those removed and of those changed


@dataclass
class ListingView:
    role: str
    tier: int
    organisation: str | None


@dataclass
class RosterPersonView:
    id: str
    name: str
    phone: str | None
    email: str | None
    roles: list[ListingView]
    other_phones: list[str]
    landlines: list[str]
    language: str | None
    organisation: str | None
    call_sign: str | None
    issi: str | None
    pager: str | None
    push: str | None


@dataclass
class RosterPage:
    people: list[RosterPersonView]
    next_cursor: str | None


@dataclass
class AlterationView:
    field: str
    old: str
    new: str


@dataclass
class ChangedPersonView:
    id: str
    name: str
    changes: list[AlterationView]


@dataclass
class LeftOutView:
    row: int
    column: str
    value: str
    message: str


@dataclass
class ColumnView:
    letter: str
    heading: str
    meaning: str
    basis: Basis
    sample: str
    key: str


@dataclass
class DifferenceView:
    summary: str
    applied: bool
    drastic: bool
    reasons: list[str]
    warnings: list[LeftOutView]
    columns: list[ColumnView]
    added: list[RosterPersonView]
    removed: list[RosterPersonView]
    changed: list[ChangedPersonView]
    added_total: int
    removed_total: int
    changed_total: int
    unchanged_total: int


def roster_person_view(person: Person) -> RosterPersonView:
    return RosterPersonView(
        id=person.id,
        name=person.name,
        phone=person.phone,
        email=person.email,
        roles=[ListingView(role, tier, organisation or None) for role, tier, organisation in person.listings],
        other_phones=list(person.other_phones),
        landlines=list(person.landlines),
        language=person.language,
        organisation=person.organisation,
        call_sign=person.call_sign,
        issi=person.issi,
        pager=person.pager,
        push=person.push,
    )


def roster_page(roster: Roster, window: Window, search: str = "", role: str = "", organisation: str = "") -> RosterPage:
    words, lister = search.casefold().split(), organisation.strip().casefold()

    def is_wanted(person: Person) -> bool:
        return person.matches(words) and any(
            role in ("", listing.role) and lister in ("", listing.organisation.casefold())
            for listing in person.listings
        )

    remaining = islice(enumerate(roster.people.values()), 0 if window.after is None else window.after + 1, None)
    found = islice(((place, person) for place, person in remaining if is_wanted(person)), window.fetch)
    page, cursor = window.cut(list(found), lambda entry: entry[0])
    return RosterPage([roster_person_view(person) for _, person in page], cursor)


def column_views(columns: Iterable[Column]) -> list[ColumnView]:
    return [ColumnView(one.letter, one.heading, one.meaning, one.basis, one.sample[:200], one.key) for one in columns]


def difference_view(difference: Difference, *, applied: bool) -> DifferenceView:
    return DifferenceView(
        summary=str(difference.summary),
        applied=applied,
        drastic=bool(difference.drastic),
        reasons=list(map(str, difference.drastic)),
        warnings=[
            LeftOutView(row, column, value, str(message))
            for row, column, value, message in difference.warnings[:PEOPLE_SHOWN]
        ],
        columns=column_views(difference.columns),
        added=[roster_person_view(person) for person in difference.added[:PEOPLE_SHOWN]],
        removed=[roster_person_view(person) for person in difference.removed[:PEOPLE_SHOWN]],
        changed=[
            ChangedPersonView(new.id, new.name, [AlterationView(*one) for one in alterations(old, new)])
            for old, new in difference.changed[:PEOPLE_SHOWN]
        ],
        added_total=len(difference.added),
        removed_total=len(difference.removed),
        changed_total=len(difference.changed),
        unchanged_total=difference.unchanged,
    )


async def current_roster(hub: Hub) -> Roster:
    """A roster is replaced and never altered, so the result is safe to read outside the command."""

    async def command(work: UnitOfWork) -> Roster:
        return work.state.roster

    return await hub.engine.run(command)


async def roster_within(hub: Hub, scope: Scope) -> Roster:
    return await asyncio.to_thread(scope.part_of, await current_roster(hub))


async def prepare_import(hub: Hub, upload: Upload, scope: Scope) -> tuple[Edit, Difference]:
    """Reads a roster file. Returns the edit to pass to `edit_roster`, and the difference that it would make now."""

    async def known(work: UnitOfWork) -> tuple[dict[str, set[str]], list[Layout]]:
        return known_roles(await work.state.plans.latest(work.tx)), await load_layouts(work.tx, upload)

    roles, layouts = await hub.engine.run(known)
    upload = upload._replace(region=upload.region or hub.settings.region)
    sheet, roster = await asyncio.to_thread(upload.read, roles, layouts), await current_roster(hub)
    edit = within(scope, SheetImport(sheet, roster.with_shifts(hub.engine.clock.now())))
    return edit, await asyncio.to_thread(edit, roster.people)
