"""Each organisation's part of the roster, and when it was last reviewed."""

from collections.abc import Iterable, Mapping

from config.refusals import Invalid
from config.sentences import sentence
from rosters.difference import Difference
from rosters.person import Person


def spellings(people: Iterable[Person]) -> dict[str, str]:
    """The organisations' names, by their case-folded form."""
    return {name.casefold(): name for person in people for name in person.organisations}


def part_of(people: Mapping[str, Person], organisation: str) -> list[Person]:
    """Returns an organisation's people, with only the roles that it gives them."""
    known = spellings(people.values())
    if not (name := known.get(organisation.strip().casefold())):
        raise Invalid(
            "organisation",
            sentence("Unknown organisation {organisation}", organisation=repr(organisation[:80])),
            sorted(filter(None, known.values())),
        )
    return [
        person.listed_as(listing for listing in person.listings if listing.organisation == name)
        for person in people.values()
        if name in person.organisations
    ]


def review_dates(dates: Mapping[str, float], difference: Difference, now: float) -> dict[str, float]:
    """Returns each organisation's review date after an edit. A new or just reviewed one gets the present time."""
    earlier = {name.casefold(): date for name, date in dates.items()}
    return {
        name: now if name == difference.reviews else earlier.get(name.casefold(), now)
        for name in difference.organisations
    }
