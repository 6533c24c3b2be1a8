"""A plan as cards to print: one for the operator, and one for each role."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from channels.wording.phrasebook import place_name
from config.languages import FALLBACK
from console.records.writing import printed_page
from console.views.matrix import Column, Condition, Task, columns_of, worded_tasks
from console.web.translations import console_languages, translations
from dispatcher.store.plans import StoredPlan
from policies.plan.directives import NOWHERE
from policies.plan.grid import locations_of
from policies.plan.schema import MUSTER, Plan
from policies.plan.week import timetable
from rosters.person import Person
from rosters.roster import Roster

PEOPLE_PER_CARD = 300

Given = tuple[Task, tuple[Condition, ...]]


@dataclass
class Card:
    number: int
    role: str
    orders: dict[Given, list[Column]]
    places: list[str]  # the keys of the locations' places that its orders name
    relays_to: list[str]
    radio: list[str]
    tiers: dict[int, list[Person]]
    left_out: int
    has_duty_calendar: bool


def cards_as_html(stored: StoredPlan, roster: Roster | None, now: float, *, standalone: bool) -> str:
    """Without a roster, the cards have no call lists."""
    plan = stored.plan
    language = plan.language if plan.language in console_languages() else FALLBACK
    printed = f"{datetime.fromtimestamp(now, ZoneInfo(plan.timezone)):%Y-%m-%d %H:%M}"
    _ = translations(language).gettext
    edition = _("Version %(version)s, printed %(time)s") % {"version": stored.version, "time": printed}
    margins = {"title": plan.title[:200], "mark": edition, "proof": "", "numbering": _("Page %(page)s of %(pages)s")}
    return printed_page(
        "cards/page.html",
        language,
        margins,
        standalone=standalone,
        plan=plan,
        edition=edition,
        cards=[_card(plan, roster or Roster(), number, role) for number, role in enumerate(plan.roles, 1)],
        with_people=roster is not None,
        columns=columns_of(plan),
        locations=locations_of(plan),
        place_of=_place_of,
        place_name=partial(place_name, language),
        timetable=timetable,
    )


def _card(plan: Plan, roster: Roster, number: int, role: str) -> Card:
    orders: dict[Given, list[Column]] = {}
    for column in columns_of(plan):
        for task, conditions in worded_tasks(plan, role, column).items():
            orders.setdefault((task, tuple(conditions)), []).append(column)
    named = {_place_of(task) for task, _ in orders}
    # Paper outlasts a shift or an absence, so these are the roster's own tiers and not today's.
    members = [(held.tier, one) for one in roster.members(role) for held in one.roles if held.role == role]
    tiers: dict[int, list[Person]] = {}
    for tier, person in sorted(members, key=lambda member: member[0])[:PEOPLE_PER_CARD]:
        tiers.setdefault(tier, []).append(person)
    return Card(
        number=number,
        role=role,
        orders=orders,
        places=[key for key in plan.place_keys if key in named and _is_named_somewhere(plan, key)],
        relays_to=[key for key, other in plan.roles.items() if other.via == role],
        radio=list(dict.fromkeys((*plan.radio.initial, *plan.roles[role].radio))),
        tiers=tiers,
        left_out=max(len(members) - PEOPLE_PER_CARD, 0),
        has_duty_calendar=role in roster.duty and roster.duty[role].scheduled,
    )


def _place_of(task: Task) -> str:
    go_to = task.go_to or (MUSTER if task.order == "go" else NOWHERE)
    return "" if go_to.casefold() == NOWHERE else go_to


def _is_named_somewhere(plan: Plan, place: str) -> bool:
    return any(place in location.places for location in plan.locations.values())
