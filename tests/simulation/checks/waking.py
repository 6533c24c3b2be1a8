"""Promise 2: every alarm that needs a person wakes the right one, and goes on until someone acknowledges."""

from dataclasses import dataclass
from itertools import accumulate

from tests.simulation.world.messages import WAKINGS
from tests.simulation.world.plans import RELAYED, WOKEN

NEED_A_PERSON = (
    "role_unfilled",
    "handover_overdue",
    "status_call_missed",
    "patch_unconfirmed",
    "need_help",
    "agency_proposal",
)
WAKE_NOBODY = ("late_eta", "opted_out")
ACKNOWLEDGING = ("acknowledge", "nod", "receipt")
REPEATS = [60 * minutes for minutes in (3, 3, 15, 30, 60, 120, 240)]
FOR_A_COORDINATOR = 60


@dataclass(eq=False)
class Seen:
    incident: object  # None for one of the site's
    view: object
    at: float
    step: int
    is_quiet: bool
    follows: bool  # a proposal that comes just after another, so that a burst of them may share a call
    news_in: int = 0  # the step in which it last got worse
    had_nobody: bool = False  # at some time, so that repeats may have passed unheard

    def __str__(self):
        return f"{self.incident or 'site'} {self.view.kind} {self.view.role or self.view.name or ''}".strip()


def check(checker):
    earlier, checker.alarms = checker.alarms, {}
    shown = [(f"{one.id}-{alarm.id}", one, alarm) for one in checker.world.active for alarm in one.view.alarms]
    shown += [(one.key, checker.world.incidents.get(one.incident), one) for one in checker.world.site_alarms]
    # Each live incident shows a stranger's call for help, and one of them wakes somebody.
    copies = [view for *_, view in shown if view.kind == "need_help" and not (view.person or view.acknowledged_by)]
    copies = sorted(copies, key=lambda view: not (view.woken or view.wakes_at or view.nobody_to_wake))[1:]
    for key, incident, view in shown:
        if key in checker.alarms:
            continue
        seen = checker.alarms[key] = earlier.get(key) or _first_seen(checker, incident, view)
        if view.acknowledged_by and (key not in earlier or not seen.view.acknowledged_by):
            _was_acknowledged(checker, seen)
        elif seen.view.acknowledged_by and not view.acknowledged_by:
            seen.at, seen.step = checker.world.now, checker.world.step
        if _has_got_worse(checker, seen, view):
            checker.require(not view.acknowledged_by, "An acknowledgement covers what was not known", seen)
            seen.news_in, seen.is_quiet = checker.world.step, False
        seen.view = view
        seen.is_quiet |= view.kind == "status_call_missed" and not incident.active
        is_copy = any(view is copy for copy in copies)
        if view.kind in NEED_A_PERSON and not (view.acknowledged_by or seen.is_quiet or is_copy):
            _wakes(checker, seen)
    if checker.did("warning").get("wakes"):
        is_shown = any(checker.world.step in (one.step, one.news_in) for one in checker.alarms.values())
        checker.require(is_shown, "An agency's warning raises no alarm")
    _nobody_is_woken_for_nothing(checker, [*earlier.values(), *checker.alarms.values()])


def _first_seen(checker, incident, view):
    is_quiet = view.kind in WAKE_NOBODY or (view.kind == "agency_proposal" and not checker.did("warning").get("wakes"))
    now = checker.world.now
    follows = view.kind == "agency_proposal" and now < checker.warned_at + FOR_A_COORDINATOR
    checker.warned_at = now if view.kind == "agency_proposal" and not is_quiet else checker.warned_at
    return Seen(incident, view, now, checker.world.step, is_quiet, follows)


def _has_got_worse(checker, seen, view):
    if view.kind == "role_unfilled" and checker.did("add role", seen.incident).get("role") == view.role:
        place = checker.ledgers[seen.incident].places[view.role]
        return place.view.need > place.before.need and place.view.order == place.before.order and view.role != RELAYED
    return view.kind == "agency_proposal" and checker.did("warning").get("is_graver") and view.text != seen.view.text


def _was_acknowledged(checker, seen):
    by_someone = checker.did("acknowledge") or (checker.word and checker.word.meaning in ACKNOWLEDGING)
    is_a_copy = seen.step == checker.world.step and seen.view.kind not in NEED_A_PERSON
    checker.require(by_someone or is_a_copy, "An alarm is acknowledged by nobody", seen)


def _sleepers(world, role, but=None):
    """Those who have something that wakes them, by tier."""
    tiers = {}
    for key, tier in world.roster.tiers(role, world.clock.time).items():
        if world.roster.people[key].devices and key != but:
            tiers.setdefault(tier, set()).add(key)
    return [tiers[tier] for tier in sorted(tiers)]


def _wakes(checker, seen):
    world, view, incident = checker.world, seen.view, seen.incident
    plan = incident.plan if incident else world.plan
    messages = incident.messages if incident else world.network.messages
    rung = [one for one in messages if one.step >= seen.step and one.kind in WAKINGS and one.is_final]
    if not (role := plan.wakes(view.role)) or not (tiers := _sleepers(world, role, view.person)):
        seen.had_nobody = True
        anyone = role and any(_sleepers(world, other, view.person) for other in WOKEN)
        if not (anyone or rung or view.nobody_to_wake):
            checker.owe("The board does not say that nobody can be woken", seen, within=FOR_A_COORDINATOR + 3)
        return
    if not rung:
        by_ladder = view.kind == "role_unfilled" and plan.report_to(view.role) and not plan.roles[view.role].get("via")
        at_once = by_ladder or view.kind == "need_help" or (view.kind == "agency_proposal" and not seen.follows)
        checker.owe("An alarm wakes nobody", seen, within=3 if at_once else FOR_A_COORDINATOR + 3)
        return
    if rung[-1].step < seen.news_in:
        checker.owe("An alarm that has got worse wakes nobody again", seen, within=REPEATS[0] + 3)
    for key in tiers[0] & {woken.person for woken in view.woken}:
        numbers = {one.address for one in rung if one.channel != "email" and key in one.people}
        if numbers and not numbers >= (person := world.roster.people[key]).devices:
            checker.owe("Someone is not woken at their corrected number", seen, person.name, within=REPEATS[0] + 3)
    rounds = _rounds(seen, rung)
    pause = REPEATS[min(rounds, len(REPEATS)) - 1]
    reached = {key for one in rung for key in one.people}
    if incident and (view.role or view.kind == "patch_unconfirmed"):
        if not reached & set().union(*tiers):
            checker.owe("An alarm wakes the wrong role", seen, role, within=pause + 3)
        elif len(tiers) > 1 and not reached & tiers[1] and not incident.drill:
            checker.owe("An alarm never reaches the deputy", seen, within=FOR_A_COORDINATOR + pause + 3)
    if not seen.had_nobody and rounds < (2 if incident and incident.drill else len(REPEATS) + 1):
        checker.owe("An alarm is not repeated", seen, since=rung[-1].at, within=pause + 3)
    for woken in view.woken:
        theirs = (one for one in messages if one.kind in WAKINGS and woken.person in one.people)
        got = (one.arrives or one.fate == "taken" for one in theirs)
        checker.require(not woken.reached or any(got), "Shown as woken, though nothing went", seen, woken.name)


def _rounds(seen, rung):
    """The most that there can have been: several leave as one when a provider holds them up."""
    had_time_for = 1 + sum(total <= rung[-1].at - seen.at for total in accumulate(REPEATS))
    return max(len({one.at for one in rung}), had_time_for)


def _nobody_is_woken_for_nothing(checker, alarms):
    for message in checker.sent:
        if message.kind in WAKINGS:
            is_due = any(not one.is_quiet and not one.view.acknowledged_by for one in alarms)
            checker.require(is_due, "Someone is woken about nothing", message)
