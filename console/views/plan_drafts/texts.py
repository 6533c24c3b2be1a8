"""The first messages that two plans would send, where they differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import chain, islice, product
from typing import cast
from zoneinfo import ZoneInfo

from config.channels import PERSONAL_CHANNELS, PHONE_TEXT, Channel
from console.views.previews import preview_of
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Transaction
from policies.operations.activation import activate, summary
from policies.plan.call_changes import CallChange, accepts
from policies.plan.grid import UNLISTED
from policies.plan.schema import AXES, Plan
from policies.plan.situation import Situation
from policies.review.incident_review import review
from policies.state.incident import DAEMON
from policies.state.overview import Overview
from rosters.person import Membership, Person
from rosters.roster import Roster

MAX_SITUATIONS = 40
MAX_TEXTS = 30
_NOON = 12 * 60

_Sample = tuple[tuple[str, ...], int]  # a value of each axis, and a minute of the week


@dataclass
class TextChange:
    """A text is empty where the roles get none."""

    situation: str
    roles: list[str]
    channel: Channel
    before: str
    after: str


def text_changes(
    before: Plan | None, after: Plan, calls: Sequence[CallChange], public_url: str, now: float
) -> list[TextChange]:
    """Each change of wording is shown once for a role, in the first situation that has it."""
    zone, found, seen = ZoneInfo(after.timezone), dict[tuple[object, ...], TextChange](), set[object]()
    today = datetime.fromtimestamp(now, zone).date()
    monday = datetime.combine(today - timedelta(days=today.weekday()), time(), zone)
    for values, minute in islice(dict.fromkeys(_samples(before, after, calls)), MAX_SITUATIONS):
        at = (monday + timedelta(minutes=minute)).timestamp()
        old, new = (_texts(plan, values, at, public_url) for plan in (before, after))
        differing = [key for key in old | new if old.get(key) != new.get(key)]
        for role, channel in sorted(differing, key=lambda key: key[1] != PHONE_TEXT):
            was, becomes = old.get((role, channel), ""), new.get((role, channel), "")
            words = frozenset(was.split()) ^ frozenset(becomes.split()) if was and becomes else bool(was)
            if (role, words) not in seen and (role, values, minute) not in seen:
                plan = after if becomes or before is None else before
                change = TextChange(summary(plan, _situation(plan, values)), [], channel, was, becomes)
                found.setdefault((values, channel, was, becomes), change).roles.append(role)
            seen |= {(role, words), (role, values, minute)}
        if len(found) >= MAX_TEXTS:
            break
    return list(found.values())[:MAX_TEXTS]


def _samples(before: Plan | None, after: Plan, calls: Sequence[CallChange]) -> Iterator[_Sample]:
    """A situation for each changed call, and then the gravest one at each location and phase, and each column."""
    options = [list(after.options(axis) or (before or after).options(axis)) or [""] for axis in AXES]
    for scope in (change.scopes[0] for change in calls):
        values = tuple(scope.axes.get(axis, known)[0] for axis, known in zip(AXES, options, strict=True))
        yield values, scope.stretches[0].start if scope.stretches else _NOON
    stages, colours, locations, phases = options
    for values in chain(
        product(stages, colours, locations[:1], phases[:1]),
        product(stages[-1:], colours[-1:], locations, phases[:1]),
        product(stages[-1:], colours[-1:], locations[:1], phases),
    ):
        yield values, _NOON


def _situation(plan: Plan, values: tuple[str, ...]) -> Situation:
    stage, colour, location, phase = values
    where = "…" if location == UNLISTED else location or None
    return Situation(stage, colour if plan.colours else None, where, phase if plan.phases else None)


def _texts(plan: Plan | None, values: tuple[str, ...], at: float, public_url: str) -> dict[tuple[str, Channel], str]:
    """Each role has one stand-in, so that its text shows whoever is on the roster or on duty."""
    if plan is None or not all(accepts(plan, axis, value) for axis, value in zip(AXES, values, strict=True)):
        return {}
    state = LiveState()
    state.roster = Roster(_stand_in(number, role) for number, role in enumerate(plan.roles))
    moment = UnitOfWork(cast(Transaction, None), state, at, PERSONAL_CHANNELS).moment  # rules use no transaction
    overview = Overview("0" * 12, 1, "K47", plan.id, 0, False, _situation(plan, values), at, DAEMON, "", {})
    incident = activate(overview, plan, moment)
    review(incident, moment)
    texts = [text for text in preview_of(incident, moment, public_url, str).texts if text.order and not text.to_group]
    return {(person.id, text.channel): text.text for text in texts for person in text.people}


def _stand_in(number: int, role: str) -> Person:
    phone, email = f"+999{number:08}", f"{number}@example.invalid"
    return Person(role, "N. N.", (Membership(role),), phone, email, issi=str(number + 1), pager=str(number + 1))
