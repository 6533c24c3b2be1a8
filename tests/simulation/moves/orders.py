"""Orders that change, places that move, a first report that grows, and shifts that end."""

from tests.simulation.moves.administration import recruit
from tests.simulation.moves.operators import change, some_incident, some_role
from tests.simulation.world.callouts import ORDERS
from tests.simulation.world.plans import AXES, CALLED

LONGEST_WAIT = 900  # for a shift


async def step_stage(world, dice):
    incident, stages = some_incident(world, dice), AXES["stage"]
    at = stages.index(incident.situation["stage"]) + dice.choice([1, 1, -1])
    await change(world, dice, incident, {"stage": stages[at if 0 <= at < 3 else 1]})


async def set_order(world, dice):
    incident = some_incident(world, dice)
    role = some_role(incident, dice) if dice.random() < 0.8 else dice.choice(CALLED)
    body = {"role": role, "order": dice.choice([*ORDERS, "go", None]), "need": dice.choice([None] * 5 + [2])}
    body |= {"text": dice.choice([None, None, "Use the stairs"]), "go_to": dice.choice([None] * 3 + ["berth", "Shed"])}
    if await world.request("add role", incident, **body):
        await world.did("add role", incident, **body)


async def move_place(world, dice):
    incident, places = some_incident(world, dice), {dice.choice(["muster", "berth"]): dice.choice(["Yard", "Pier", ""])}
    if await world.request("change", incident, places=places):
        before, incident.moved_places = incident.places, incident.moved_places | places
        await world.did("amend", incident, is_news=incident.places != before)


async def complete_report(world, dice):
    incident, field = some_incident(world, dice), dice.choice(["hazards", "hazards", "caller"])
    report = {field: dice.choice(["Chlorine", "Diesel", ""]) if field == "hazards" else "Purser"}
    if await world.request("change", incident, first_report=report):
        before, incident.hazards = incident.hazards, report.get("hazards", incident.hazards)
        await world.did("amend", incident, is_news=incident.hazards != before)


async def wait_for_a_shift(world, dice):
    """Until a relief is called, or is due."""
    times = [
        view.shift_ends_at.timestamp() - dice.choice([0, 1, 1]) * incident.plan.notice(view.post)
        for incident in world.active
        for view in incident.view.people
        if view.shift_ends_at
    ]
    await _wait_until(world, times, dice.choice([0, 5, 100]))


async def change_shift(world, dice):
    """Seen through, since chance alone seldom gets as far as a handover."""
    incident = some_incident(world, dice)
    going = [view for view in incident.view.roles if view.order == "go" and view.state != "released"]
    if not (incident.active and (with_shifts := [view for view in going if incident.plan.shift(view.role)])):
        return
    call = dice.choice(with_shifts)
    waiting = [view.id for view in incident.view.people if call.role in view.roles and view.state == "waiting"]
    for key in waiting[: max(0, call.need - call.have)]:
        await world.people.enter(world.roster.people[key], incident, dice.choice(["coming", "arrived"]))
    ends = [
        view.shift_ends_at.timestamp() for view in incident.view.people if view.post == call.role and view.shift_ends_at
    ]
    await _wait_until(world, [at - incident.plan.notice(call.role) for at in ends], dice.choice([0, 5, 100]))
    for _ in ends[:2]:
        await recruit(world, dice, {call.role: 1})
    asked = [view for view in incident.view.people if view.relieves_at and dice.random() < 0.9]
    for view in dice.sample(asked, min(len(asked), 3)):
        await world.people.say(world.roster.people[view.id], incident, dice.choice(["coming", *["arrived"] * 3]))
    if dice.random() < 0.8:
        await _wait_until(world, [view.relieves_at.timestamp() for view in asked], dice.choice([0, 5, 100]))


async def _wait_until(world, times, longer):
    if waits := [at - world.clock.time for at in times if 0 < at - world.clock.time <= LONGEST_WAIT]:
        await world.wait(min(waits) + longer + 0.01)  # the board's times are rounded


MOVES = {change_shift: 9, step_stage: 8, set_order: 5, move_place: 3, complete_report: 1.5, wait_for_a_shift: 3}
