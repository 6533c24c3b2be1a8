"""Starting communications tests, by hand and on the plans' schedules."""

import asyncio
import math
from contextlib import suppress

import structlog

from config.channels import PERSONAL_CHANNELS
from config.refusals import Conflict, Refusal, Unavailable
from config.sentences import sentence
from dispatcher.commands.activations import new_overview, open_record
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from policies.operations import comms_test
from policies.plan.schedule import next_time
from policies.plan.schema import TestScope
from policies.plan.situation import Situation
from policies.state.incident import Incident
from policies.state.overview import CommsTest

LOOK_EVERY = 900  # seconds: a plan may have been loaded by another process
TOO_LATE_AFTER = 3600  # after downtime, a test planned for the evening must not wake people at night
NOT_REPEATED_WITHIN = 86400  # seconds; a clock set back by less than this does not repeat a test

logger = structlog.get_logger()


async def start_test(work: UnitOfWork, stored: StoredPlan, scope: TestScope) -> Incident:
    if live := [incident.overview.ref for incident in work.state.active() if not incident.overview.drill]:
        raise Conflict(sentence("Incident {ref} is live, and a test now could be mistaken for it", ref=live[0]))
    overview = await new_overview(work, stored, Situation(next(iter(stored.plan.stages))), drill=True)
    overview.test = CommsTest(work.now + scope.answer_within)
    wanted = scope.channels if "channels" in scope.model_fields_set else PERSONAL_CHANNELS
    channels = [channel for channel in wanted if channel in work.channels] or wanted
    incident = comms_test.start(overview, stored.plan, work.moment, scope.roles, channels)
    await open_record(work, incident)
    return incident


async def keep_schedule(engine: Engine) -> None:
    while True:
        due_at = math.inf
        with suppress(Unavailable):
            due_at = min(await engine.run(_start_those_due), default=math.inf)
        await engine.clock.wait(asyncio.Event(), due_at, until_elapsed=engine.clock.elapsed() + LOOK_EVERY)


async def _start_those_due(work: UnitOfWork) -> list[float]:
    """Starts the tests that are due, and returns when each is next due. Stored times stop two nodes starting one."""
    due_before, due_now = work.state.shared.tests_due, {}
    for stored in await work.state.plans.latest(work.tx):
        for name, test in stored.plan.tests.items():
            key = f"{stored.plan.id} {name} {test.day} {test.at} {stored.plan.timezone}"
            due = due_before.get(key) or next_time([test.at], stored.plan.timezone, stored.loaded_at, test.day)
            due = min(due, next_time([test.at], stored.plan.timezone, work.now + NOT_REPEATED_WITHIN, test.day))
            if 0 <= work.now - due <= TOO_LATE_AFTER:
                try:
                    await start_test(work, stored, test)
                except Unavailable:
                    raise
                except Refusal as refusal:
                    logger.warning("A scheduled test was skipped", plan=stored.plan.id, reason=str(refusal))
            if due <= work.now:
                due = next_time([test.at], stored.plan.timezone, work.now, test.day)
            due_now[key] = due
    work.state.shared.tests_due = due_now
    return list(due_now.values())
