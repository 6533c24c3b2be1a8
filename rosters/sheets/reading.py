"""From the bytes of a roster file to its people."""

import csv
import hashlib
import io
from collections.abc import Callable, Collection, Mapping

from msgspec.structs import replace

from rosters.person import Membership, Person
from rosters.sheets.problems import Problem, RosterRefused

__all__ = ["MAX_BYTES", "Problem", "RosterRefused", "read_roster"]

MAX_BYTES = 20 * 1024 * 1024


def read_roster(
    source: bytes,
    roles: Mapping[str, Collection[str]],
    *,
    region: str | None = None,
    encoding: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Person]:
    people: dict[str, Person] = {}
    for number, row in enumerate(csv.DictReader(io.StringIO(source.decode(encoding or "utf-8-sig"))), 2):
        if row["role"] not in roles:
            raise RosterRefused([Problem(number, "role", row["role"], "No loaded plan has this role")])
        key = row.get("id") or hashlib.sha256(f"{row['name']}\n{row.get('phone')}".encode()).hexdigest()[:12]
        details = {field: row.get(field) or None for field in ("phone", "email", "organisation", "call_sign")}
        person = people.get(key) or Person(key, row["name"], **details)  # type: ignore[arg-type]
        people[key] = replace(person, roles=(*person.roles, Membership(row["role"], int(row.get("tier") or 1))))
    return list(people.values())
