"""Changing when someone is away. Every change ends in `store`."""

import re
import secrets
from collections.abc import Sequence

from msgspec.structs import replace

from config.refusals import Invalid, NotFound, TooLarge
from config.sentences import Sentence, sentence
from dispatcher.commands.duty import home_zone
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import audit
from dispatcher.store.roster import set_facts
from rosters.absences import DAYS, MINUTES_IN_A_DAY, Absences, Spell, Weekly
from rosters.person import Person
from rosters.wall_clock import instant, read_time, shown

LONGEST_ABSENCE_DAYS = 366
MAX_SPELLS = 20
MAX_WEEKLY = 14

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])|24:00")


async def set_away(work: UnitOfWork, actor: str, person: Person, until: str | None) -> float | None:
    """Marks the person as away from now, in place of any spell that has begun, or as back if `until` is None."""
    if until is None:
        back = absences_of(work, person).after_coming_back(work.now)
        await store(work, actor, person, back, sentence("{person} is back", person=person.id))
        return None
    return (await add_spell(work, actor, person, None, until)).end


async def add_spell(work: UnitOfWork, actor: str, person: Person, start: str | None, until: str) -> Spell:
    zone = await home_zone(work, person)
    absences, spell, words = with_spell(absences_of(work, person), person, zone, work.now, start, until)
    await store(work, actor, person, absences, words)
    return spell


def with_spell(
    absences: Absences, person: Person, zone: str, now: float, start: str | None, until: str
) -> tuple[Absences, Spell, Sentence]:
    """With no start, it begins now and replaces any spell that has begun."""
    begins = max(instant(read_time("from", start), zone), now) if start else now
    ends = instant(read_time("until", until), zone)
    if not now < ends <= now + LONGEST_ABSENCE_DAYS * 86400:
        raise Invalid(
            "until", sentence("An absence must end in the future, and within {days} days", days=LONGEST_ABSENCE_DAYS)
        )
    if ends <= begins:
        raise Invalid("until", sentence("An absence must end after it starts"))
    kept = [one for one in absences.spells if start or one.start > now]
    same = (one for one in absences.spells if (max(one.start, now), one.end) == (begins, ends))
    spell = next(same, None) or Spell(secrets.token_hex(6), begins, ends)
    spells = tuple(sorted(dict.fromkeys([*kept, spell]), key=lambda one: one.start))
    if sum(one.start > now for one in spells) > MAX_SPELLS or (start and len(spells) > MAX_SPELLS + 1):
        raise TooLarge(sentence("A person has at most {count} coming absences", count=MAX_SPELLS))
    words = sentence("{person} is away until {time} UTC", person=person.id, time=shown(ends, "UTC"))
    if begins > now:
        words = sentence(
            "{person} is away from {start} until {time} UTC",
            person=person.id,
            start=shown(begins, "UTC"),
            time=shown(ends, "UTC"),
        )
    return replace(absences, spells=spells), spell, words


async def add_weekly(work: UnitOfWork, actor: str, person: Person, days: Sequence[str], start: str, end: str) -> Weekly:
    absences, new, words = with_weekly(
        absences_of(work, person), person, await home_zone(work, person), days, start, end
    )
    await store(work, actor, person, absences, words)
    return new


def with_weekly(
    absences: Absences, person: Person, zone: str, days: Sequence[str], start: str, end: str
) -> tuple[Absences, Weekly, Sentence]:
    """Hours that end no later than they start run into the next day."""
    if not days or not set(days) <= set(DAYS):
        raise Invalid("days", sentence("Choose at least one day of the week"), DAYS)
    numbers = tuple(sorted(set(map(DAYS.index, days))))
    new = Weekly(secrets.token_hex(6), numbers, _minutes("from", start), _minutes("to", end), zone)
    same = (one.id for one in absences.weekly if replace(one, id=new.id, paused_until=0.0) == new)
    new = replace(new, id=next(same, new.id))
    absences = replace(absences, weekly=tuple({one.id: one for one in (*absences.weekly, new)}.values()))
    if len(absences.weekly) > MAX_WEEKLY:
        raise TooLarge(sentence("A person has at most {count} weekly absences", count=MAX_WEEKLY))
    if absences.fills_the_week:
        raise Invalid("days", sentence("Weekly absences must leave some of the week free"))
    hours = f"{','.join(DAYS[day] for day in numbers)} {'-'.join(new.hours)} {new.timezone}"
    return absences, new, sentence("{person} is away every week: {hours}", person=person.id, hours=hours)


def owner_of(work: UnitOfWork, absence_id: str) -> Person:
    roster = work.state.roster
    for person_id, absences in roster.away.items():
        if absence_id in absences.ids and person_id in roster.people:
            return roster.people[person_id]
    raise NotFound(sentence("There is no absence {id}", id=repr(absence_id[:40])))


async def remove_absence(work: UnitOfWork, actor: str, person: Person, absence_id: str) -> None:
    """Does nothing if the person has no such absence."""
    await store(
        work, actor, person, absences_of(work, person).without(absence_id), removal_in_words(person, absence_id)
    )


def removal_in_words(person: Person, absence_id: str) -> Sentence:
    return sentence("{person} no longer has the absence {id}", person=person.id, id=absence_id)


def absences_of(work: UnitOfWork, person: Person) -> Absences:
    """Leaves out the spells that are over."""
    stored = work.state.roster.away.get(person.id, Absences())
    return replace(stored, spells=tuple(one for one in stored.spells if one.end > work.now))


def _minutes(field: str, text: str) -> int:
    if not (found := _TIME_OF_DAY.fullmatch(text.strip())):
        raise Invalid(field, sentence("{text} is not a time of day; write it like 08:00", text=repr(text[:40])))
    return (int(found[1] or 24) * 60 + int(found[2] or 0)) % MINUTES_IN_A_DAY


async def store(work: UnitOfWork, actor: str, person: Person, absences: Absences, words: Sentence) -> None:
    if absences != absences_of(work, person):  # a change has every node read the whole roster again
        await set_facts(work.tx, "away", {person.id: absences if absences.ids else None})
        await audit(work.tx, work.now, person.id if actor == person.name else actor, "duty", words)
        await work.state.refresh_roster(work.tx)
