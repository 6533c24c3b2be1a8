"""Putting a sheet in the place of the whole roster, or of one organisation's part."""

from collections.abc import Mapping, Set

from msgspec.structs import replace

from config.sentences import Sentence, sentence
from rosters.difference import Difference
from rosters.identity import with_lasting_ids
from rosters.organisations import spellings
from rosters.person import Listing, Person
from rosters.sheets.problems import Problem, RosterRefused
from rosters.sheets.reading import Sheet


class SheetImport:
    """An edit that remembers its result, so that comparing long lists can be done before taking the write lock."""

    def __init__(self, sheet: Sheet, with_shifts: Set[str] = frozenset()) -> None:
        """`with_shifts` holds the ids that have duty to come."""
        self._sheet, self._with_shifts = sheet, with_shifts
        self._difference: Difference | None = None

    def __call__(self, everyone: Mapping[str, Person]) -> Difference:
        if self._difference is None or self._difference.before != everyone:
            name = self._sheet.organisation
            self._difference = _one_part(self._sheet, everyone, name) if name else _whole(self._sheet, everyone)
            self._difference.warnings += [*self._heirs(self._difference), *self._sheet.warnings]
            self._difference.columns += self._sheet.columns
        return self._difference

    def _heirs(self, difference: Difference) -> list[Problem]:
        ids = self._with_shifts & self._sheet.given_ids
        return [
            Problem(
                0,
                "id",
                one.id,
                sentence(
                    "{name} inherits the duty shifts of this id. If they should not, give them another id",
                    name=repr(one.name),
                ),
            )
            for one in difference.newcomers
            if one.id in ids
        ]


def _whole(sheet: Sheet, everyone: Mapping[str, Person]) -> Difference:
    difference = Difference(
        everyone, with_lasting_ids(sheet, everyone, everyone), sentence("Import of the roster"), reviews=""
    )
    difference.drastic += _mass_removal(len(difference.removed), len(everyone))
    return difference


def _one_part(sheet: Sheet, everyone: Mapping[str, Person], name: str) -> Difference:
    name = spellings(everyone.values()).get(name.casefold(), name)
    part = {key: person for key, person in everyone.items() if name in person.organisations}
    listed = {person.id: person for person in with_lasting_ids(sheet, everyone, part)}
    _check_ids(listed, everyone, part)
    after = dict(everyone)
    for key in part | listed:
        after[key] = _relisted(everyone.get(key) or listed[key].listed_as(()), listed.get(key), name)
    difference = Difference(
        everyone, (one for one in after.values() if one.roles), sentence("Import for {name}", name=name), reviews=name
    )
    difference.drastic += _mass_removal(len(part.keys() - listed.keys()), len(part), name)
    return difference


def _check_ids(listed: Mapping[str, Person], everyone: Mapping[str, Person], part: Mapping[str, Person]) -> None:
    """Refuses ids held in another organisation, so that two which both count from 1 do not overwrite each other."""
    problems = [
        Problem(
            0,
            "id",
            key,
            sentence("{name}, who is not in this organisation, has this id. Choose another", name=repr(holder.name)),
        )
        for key, person in listed.items()
        if key not in part and (holder := everyone.get(key)) and holder.name.casefold() != person.name.casefold()
    ]
    if problems:
        raise RosterRefused(problems)


def _relisted(old: Person, new: Person | None, organisation: str) -> Person:
    """Returns the person with this organisation's listings replaced by `new`'s, and other organisations' kept."""
    tiers = {held.role: held.tier for held in new.roles} if new else {}
    # Listings keep their places, so that the same list changes nothing. A role held through nobody is adopted.
    kept = [
        Listing(role, tiers.get(role, tier), lister or (organisation if role in tiers else ""))
        for role, tier, lister in old.listings
        if lister != organisation or role in tiers
    ]
    listings = [*kept, *(Listing(role, tier, organisation) for role, tier in tiers.items())]
    if new and any(listing.organisation != organisation for listing in kept):
        new = _completed(new, old)
    return (new or old).listed_as(listings)


def _completed(new: Person, old: Person) -> Person:
    """Fills the blanks in `new` from `old`, whose details may have come from another organisation's list."""
    mobiles = new.mobiles
    if set(mobiles) <= set(old.mobiles):
        mobiles = tuple(phone for phone in old.mobiles if phone not in new.landlines)
    return replace(
        new,
        phone=mobiles[0] if mobiles else None,
        other_phones=mobiles[1:],
        landlines=tuple(phone for phone in new.landlines or old.landlines if phone not in mobiles),
        email=new.email or old.email,
        language=new.language or old.language,
        call_sign=new.call_sign or old.call_sign,
        **(old.devices | new.devices),
    )


def _mass_removal(leaving: int, present: int, organisation: str | None = None) -> list[Sentence]:
    """Gives a reason to ask for confirmation if over half of the people would be removed."""
    if leaving <= present / 2:
        return []
    if organisation:
        return [
            sentence(
                "it removes {leaving} of the {present} people in {organisation}",
                leaving=f"{leaving:,}",
                present=f"{present:,}",
                organisation=organisation,
            )
        ]
    return [
        sentence(
            "it removes {leaving} of the {present} people in the roster", leaving=f"{leaving:,}", present=f"{present:,}"
        )
    ]
