from datetime import datetime, timedelta
from itertools import product
from zoneinfo import ZoneInfo

from config.example_sites import example_plan
from console.views.matrix import Condition, matrix_of
from policies.plan.directives import directive_of, rules_by_role
from policies.plan.reading import check_plan, read_plan
from policies.plan.situation import Situation
from tests.console.pages.reading import words
from tests.site.site import PLAN

BY_PHASE = PLAN.replace("callouts:", "callouts:\n  - {when: {phase: long, location: sea}, roles: [hospital]}")


ORDERS = """\
other_locations: yes
units: {one: {label: Lifeboat 1, kind: Vessel, call_sign: Rescue 1, roles: boat}}
callouts:
  - {when: {stage: watch}, roles: boat, order: stand-by, text: Wait at the boathouse}
  - {when: {stage: watch, days: [sat, sun], hours: 18:00-06:00}, roles: police, need: 3, go_to: Gate 9}
  - {when: {stage: watch, location: sea}, roles: police, order: inform}
  - {when: {stage: watch, short: boat}, roles: scout}"""
WITH_ORDERS = BY_PHASE.replace("callouts:", ORDERS)


def test_the_matrix_says_what_an_activation_would_do():
    plan = read_plan(WITH_ORDERS)
    matrix, monday = matrix_of(plan), datetime(2026, 1, 5, tzinfo=ZoneInfo(plan.timezone))
    cases = product(enumerate(matrix.columns), matrix.locations, plan.phases, range(0, 7 * 24, 6))
    for (index, column), location, phase, hour in cases:
        marked = [
            (role, task.order, task.go_to)
            for role, marks in matrix.rows.items()
            for task, conditions in marks[index].tasks.items()
            for one in conditions or [Condition()]
            if not task.short
            and location in (one.locations or [location])
            and phase in (one.phases or [phase])
            and (not one.stretches or any(60 * hour in stretch for stretch in one.stretches))
        ]
        at = (monday + timedelta(hours=hour)).timestamp()
        called = rules_by_role(plan, Situation(*column, location, phase), at)
        directives = {role: directive_of(rules) for role, rules in called.items()}
        assert marked == [(role, one.order, one.go_to) for role, one in directives.items()]


async def test_orders_hours_mutual_aid_units_and_shifts_are_spelled_out(site):
    await site.load(WITH_ORDERS.replace("within: 20m", "shift: 12h"))
    shown = await words(await site.browser("viewer"), "/plans/port")
    for expected in (
        "Lifeboat shifts of 12 h · relief called 1 h before",
        "■ Stand by Except: Open sea",
        "Need 3 Sat, Sun 18:00-06:00 Place: Gate 9",
        "Inform Open sea · Mon-Fri; Sat, Sun 06:00-18:00",
        "Mutual aid If unfilled: Lifeboat",
        "Wait at the boathouse Only at: WATCH Lifeboat Stand by",
        "Lifeboat 1 Lifeboat Vessel · Rescue 1",
        "First report Persons on board Not sent",
    ):
        assert expected in shown


def test_gaps_are_marked_unless_another_role_covers():
    def gaps(source):
        matrix = matrix_of(read_plan(source))
        return [(role, matrix.columns[i]) for role, row in matrix.rows.items() for i, one in enumerate(row) if one.gap]

    assert gaps(PLAN) == [("scout", ("alert", "red"))]
    assert gaps(PLAN.replace("need: 2", "need: 2\n    covers: [scout]")) == []


async def test_a_plan_is_shown_with_its_warnings_ladders_and_radio(site):
    viewer = await site.browser("viewer")
    assert "Ferry accident Version 1" in await words(viewer, "/plans")
    shown, (unsent, dropped) = await words(viewer, "/plans/port"), check_plan(PLAN).warnings
    assert unsent.message in shown
    assert dropped.message in shown
    for expected in ("Tier 2: SMS · wait 3 min Report to Duty chief", "VHF 16 Coast guard · Lifeboat"):
        assert expected in shown
    assert (await viewer.get("/plans/other")).status_code == 404


async def test_meetings_and_what_depends_on_a_location_or_phase_are_spelled_out(site):
    await site.load(
        BY_PHASE
        + "meetings: {staff: {title: Staff meeting, at: [06:30, 18:00], roles: [command], when: {phase: long}}}\n"
        + "status_calls: {boats: {title: Boat check, every: 30m, roles: [boat]}}\n"
    )
    shown = await words(await site.browser("viewer"), "/plans/port")
    assert "Hospital 1 ◐ Depends on location, phase or time Open sea · Long response" in shown
    assert "Staff meeting Only at: Long response Command 06:30, 18:00" in shown
    assert "Boat check · Voice Lifeboat Every 30 min" in shown


async def test_who_counts_and_who_is_woken_are_spelled_out(site):
    plan = PLAN.replace("within: 20m", "within: any, check_in: yes").replace("need: 2", "need: 2\n    concurrent: yes")
    plan = plan.replace("    - {report_to: chief}", "    - {repeat: 2}\n    - {report_to: chief}")
    cap = "cap: {rules: [{stage: watch, colour: red, location: sea, wake: no}]}\n"
    await site.load(f"{plan}alarms_to: command\nconfirm_within: 5m\n{cap}")
    shown = await words(await site.browser("viewer"), "/plans/port")
    assert "Lifeboat however late must check in, or answer within 5 min when overdue" in shown
    assert "Police serves several incidents at once" in shown
    assert "Tier 2: SMS · wait 3 min The steps above, 2 more times Report to Duty chief" in shown
    assert "Who is woken Command About every alarm" in shown
    assert "alerts that propose WATCH · RED · Open sea wake nobody" in shown


async def test_a_plan_that_wakes_nobody_says_so_wherever_it_is_checked(site):
    await site.load(PLAN.replace("    - {report_to: chief}\n", ""))
    viewer = await site.browser("viewer")
    for address in ("/plans/port", "/readiness"):
        assert "No alarm would wake anyone. Name a role in the plan with: alarms_to" in await words(viewer, address)


def test_mutual_aid_is_shown_only_where_the_role_that_it_helps_is_called():
    matrix = matrix_of(read_plan(example_plan("town")))
    aided = [bool(mark.tasks) for mark in matrix.rows["neighbours"]]
    stages = {stage for (stage, _), is_aided in zip(matrix.columns, aided, strict=True) if is_aided}
    assert "fire-2" in stages
    assert stages.isdisjoint({"boat-standby", "boat-launch"})
