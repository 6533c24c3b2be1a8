from itertools import product

from console.pages.matrix import matrix_of
from policies.plan.reading import check_plan, read_plan
from policies.situation import Situation, roles_called
from tests.console.pages.reading import words
from tests.site.site import PLAN

BY_PHASE = PLAN.replace("callouts:", "callouts:\n  - {when: {phase: long, location: sea}, roles: [hospital]}")


def test_the_matrix_says_what_an_activation_would_do():
    plan = read_plan(BY_PHASE)
    matrix = matrix_of(plan)
    for (index, column), location, phase in product(enumerate(matrix.columns), plan.locations, plan.phases):
        marked = [
            role
            for role, marks in matrix.rows.items()
            for one in marks[index].conditions
            if location in (one.locations or plan.locations) and phase in (one.phases or plan.phases)
        ]
        assert marked == roles_called(plan, Situation(*column, location, phase))


def test_gaps_are_marked_unless_another_role_covers():
    def gaps(source):
        matrix = matrix_of(read_plan(source))
        return [(role, matrix.columns[i]) for role, row in matrix.rows.items() for i, one in enumerate(row) if one.gap]

    assert gaps(PLAN) == [("scout", ("alert", "red"))]
    assert gaps(PLAN.replace("need: 2", "need: 2\n    covers: [scout]")) == []


async def test_a_plan_is_shown_with_its_warnings_ladders_and_radio(site):
    viewer = await site.browser("viewer")
    assert "Ferry accident Version 1" in await words(viewer, "/plans")
    shown, (warning,) = await words(viewer, "/plans/port"), check_plan(PLAN).warnings
    for expected in (warning.message, "Tier 2: SMS · wait 3 min Report to Duty chief", "VHF 16 Coast guard · Lifeboat"):
        assert expected in shown
    assert (await viewer.get("/plans/other")).status_code == 404


async def test_meetings_and_what_depends_on_a_location_or_phase_are_spelled_out(site):
    await site.load(
        BY_PHASE
        + "meetings: {staff: {title: Staff meeting, at: [06:30, 18:00], roles: [command], when: {phase: long}}}\n"
        + "status_calls: {boats: {title: Boat check, every: 30m, roles: [boat]}}\n"
    )
    shown = await words(await site.browser("viewer"), "/plans/port")
    assert "Hospital 1 ◐ Depends on location or phase Open sea · Long response" in shown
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
