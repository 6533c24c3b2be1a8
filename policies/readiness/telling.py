"""Telling a plan's `readiness.tell` role when a shortfall appears, and when it ends."""

from collections.abc import Mapping
from itertools import islice

from msgspec.structs import replace

from config.channels import PHONE_TEXT
from policies.plan.schema import Plan
from policies.readiness.demands import Demands
from policies.readiness.shortfalls import LOOK_AHEAD, Conditions, RoleGap
from policies.state.told_shortfall import ToldShortfall
from rosters.person import Person
from rosters.wall_clock import shown

MOST_TOLD = 20
FREE_TEXTS = 3  # about one role, after which only bad news goes at once
QUIET_AFTER = 3600
HELD_FOR = 900
LOOK_AGAIN_WITHIN = 3600

Gaps = Mapping[str, RoleGap]  # by role; `at` is 0 for one that has begun


def whom_to_tell(plan: Plan, conditions: Conditions) -> list[Person]:
    """Those in the role's first tier that has anyone who is not away and can be texted."""
    role = plan.readiness.tell
    for tier in conditions.roster.tiers(role, conditions.now).values() if role else ():
        if people := list(islice((one for one in tier if PHONE_TEXT in conditions.routes(one)), MOST_TOLD)):
            return people
    return []


def next_change(plan: Plan, conditions: Conditions) -> float:
    """When time alone may next change the plan's shortfalls: something happens, or comes within a week."""
    demands, waits = Demands(plan), [float(LOOK_AGAIN_WITHIN)]
    for start in (conditions.now, conditions.now + LOOK_AHEAD):
        # From a moment earlier, since a change exactly a week ahead is not yet seen.
        since, end = start - 1e-3 * (start > conditions.now), start + LOOK_AGAIN_WITHIN
        changes = (at for role in plan.roles for at in conditions.roster.changes(role, since, end))
        waits += [at - start for at in (*changes, *demands.changes(since, end))]
    return conditions.now + (min(waits) if min(waits) > 0 else 1.0)


def follow(
    plan: Plan, told: Mapping[str, ToldShortfall], gaps: Gaps, now: float
) -> tuple[dict[str, ToldShortfall], list[str]]:
    """Returns what will have been told, and the lines of the text that tells it."""
    after, lines = {}, []
    for role in plan.roles:
        last, gap = told.get(role) or ToldShortfall(None, 0.0), gaps.get(role)
        if last.start and last.start <= now:
            last = replace(last, start=0.0)
        start, texts = gap.at if gap else None, last.texts if now < last.told_at + QUIET_AFTER else 0
        is_bad_news = start is not None and (last.start is None or start == 0)
        if start == last.start:
            last = replace(last, held_at=None)
        elif texts >= FREE_TEXTS and not is_bad_news and now < (last.held_at or now) + HELD_FOR:
            last = replace(last, held_at=last.held_at or now)
        else:
            lines += _lines(plan, role, last, gap)
            last = ToldShortfall(start, now, texts + 1)
        if last.start is not None or now < last.told_at + QUIET_AFTER:
            after[role] = last
    return after, lines


def _lines(plan: Plan, role: str, last: ToldShortfall, gap: RoleGap | None) -> list[str]:
    """Each line is the key of an `alarm` phrase, and then what it is about."""
    label = plan.roles[role].label
    if gap is None:
        return [f"enough_again {label}"]
    strength = f"{label} {gap.available}/{gap.need}"
    if not gap.at:
        return [f"too_few {strength}"]
    return [f"enough_again {label}"] * (last.start == 0) + [f"too_few_later {shown(gap.at, plan.timezone)} {strength}"]
