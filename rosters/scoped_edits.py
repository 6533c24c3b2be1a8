"""Keeps an edit of the roster within one organisation, whether it comes from a form or a file."""

from collections.abc import Mapping

from config.refusals import Conflict, Forbidden
from config.sentences import sentence
from rosters.difference import Difference
from rosters.duty.directory import Directory
from rosters.editing import Edit
from rosters.person import Person
from rosters.roster import Roster
from rosters.scope import Scope
from rosters.sheets.problems import RosterRefused


def own_person(scope: Scope, roster: Roster, id_or_name: str) -> Person:
    """Finds someone whom the scope may change. Other organisations' people seem not to exist."""
    person = roster.people[Directory(scope.part_of(roster)).find("person", id_or_name).id]
    scope.check_people([person])
    return person


def within(scope: Scope, edit: Edit) -> Edit:
    def checked(everyone: Mapping[str, Person]) -> Difference:
        try:
            difference = edit(everyone)
        except (Conflict, RosterRefused):  # its words may name another organisation's people
            raise Conflict(sentence("Someone on the roster already has that id, or that name and phone")) from None
        scope.check_people((*difference.added, *difference.removed))
        for old, new in difference.changed:
            if not (scope.covers(old) and _as_others_list(scope, old) == _as_others_list(scope, new)):
                scope.check_people((old, new))
        _check_roles(scope, difference)
        _check_addresses(scope, difference)
        return difference

    return edit if scope.organisation is None else checked


def _as_others_list(scope: Scope, person: Person) -> Person:
    return person.listed_as(one for one in person.listings if not scope.is_own(one.organisation))


def _check_roles(scope: Scope, difference: Difference) -> None:
    """Joining a role that only others hold would bring the organisation their call-outs."""
    listings = {
        (one.role, scope.is_own(one.organisation)) for old in difference.before.values() for one in old.listings
    }
    for person in (*difference.added, *(new for _, new in difference.changed)):
        for role, _, organisation in person.listings:
            if scope.is_own(organisation) and (role, False) in listings and (role, True) not in listings:
                raise Forbidden(
                    sentence(
                        "Only other organisations hold the role {role}, "
                        "so this needs an administrator of the whole site",
                        role=role,
                    )
                )


def _check_addresses(scope: Scope, difference: Difference) -> None:
    """Taking the phone of another organisation's person would confuse whose replies come from it."""
    taken = {one for old in difference.before.values() if not scope.owns(old) for one in _addresses(old)}
    for old, new in (*((None, new) for new in difference.added), *difference.changed):
        if (_addresses(new) - (_addresses(old) if old else set())) & taken:
            raise Forbidden(
                sentence(
                    "Another organisation lists a phone or address of {name}, "
                    "so this needs an administrator of the whole site",
                    name=new.name,
                )
            )


def _addresses(person: Person) -> set[str]:
    return {*person.handsets, *filter(None, (person.email and person.email.casefold(), person.push))}
