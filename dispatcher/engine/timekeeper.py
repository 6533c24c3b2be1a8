"""Fires timers, and takes back messages whose sender has gone."""

import asyncio
import math
from functools import partial

from config.refusals import Unavailable
from config.sentences import sentence
from dispatcher.engine.attempt_ids import attempt_id
from dispatcher.engine.clock import sleep
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import alarms
from policies.delivery import attempts
from policies.review import incident_review
from policies.state.incident import Incident
from policies.state.message import Message
from policies.state.timers import TimerKind

PAUSE_AFTER_FAILURE = 0.5
POSTPONE_FAILED_TIMER = 30
MAX_TIMERS_PER_COMMAND = 200


class Timekeeper:
    patrol_every = 5.0  # so that a new roster is in memory before an activation needs it

    def __init__(self, engine: Engine) -> None:
        self.last_round_at, self.failing_since = -math.inf, math.inf  # in elapsed time
        self._engine = engine

    async def run(self) -> None:
        clock = self._engine.clock
        with self._engine.watching() as wake:
            while True:
                wake.clear()
                incidents = self._engine.state.incidents.values()
                due = {incident.overview.id: self._due_at(incident) for incident in incidents}
                first, patrol_at = (
                    min([self._engine.state.next_wake, *due.values()]),
                    self.last_round_at + self.patrol_every,
                )
                now, elapsed = clock.now(), clock.elapsed()
                if first > now and patrol_at > elapsed and not self._engine.suspects_step:
                    await clock.wait(wake, first, until_elapsed=patrol_at)
                    continue
                try:
                    await asyncio.gather(
                        self._engine.ping(), *(self._serve_incident(key) for key in due if due[key] <= now)
                    )
                    self.last_round_at, self.failing_since = elapsed, math.inf
                except Exception:  # the engine has logged it
                    self.failing_since = min(self.failing_since, elapsed)
                    await sleep(clock, PAUSE_AFTER_FAILURE)

    def _due_at(self, incident: Incident) -> float:
        engine, timer = self._engine, incident.timers.first()
        if incident_review.is_out_of_date(incident, engine.state.moment(engine.clock.now(), engine.channels)):
            return -math.inf
        lease = min((message.due_at for message in incident.outbox.sending.values()), default=math.inf)
        if lease <= self._engine.clock.now():  # only an expired lease is worth checking for its owner
            lease = min((message.due_at for message in self._held_by_others(incident)), default=math.inf)
        return min(lease, timer.due_at if timer and timer.due_at is not None else math.inf)

    def _held_by_others(self, incident: Incident) -> list[Message]:
        own_attempts = self._engine.own_attempts
        return [
            message for message in incident.outbox.sending.values() if attempt_id(incident, message) not in own_attempts
        ]

    async def _serve_incident(self, incident_id: str) -> None:
        firing: list[tuple[TimerKind, str]] = []
        try:
            await self._engine.run(partial(self._fire_due, incident_id, firing))
        except Unavailable:
            raise
        except Exception:
            if not firing:
                raise
            await self._engine.run(partial(_postpone, incident_id, *firing[-1]))

    async def _fire_due(self, incident_id: str, firing: list[tuple[TimerKind, str]], work: UnitOfWork) -> None:
        incident = work.edit(await work.incident(incident_id))
        for message in self._held_by_others(incident):
            if message.due_at <= work.now:
                attempts.lease_ended(incident, work.moment, message)
        for _ in range(MAX_TIMERS_PER_COMMAND):
            timer = incident.timers.first()
            if timer is None or timer.due_at is None or timer.due_at > work.now:
                return
            firing.append((timer.kind, timer.subject))
            incident_review.fire(work.edit(incident), work.moment, timer)
            work.review()


async def _postpone(incident_id: str, kind: TimerKind, subject: str, work: UnitOfWork) -> None:
    """Puts off a timer that failed, so that the incident's other timers can fire, and raises an alarm about it."""
    incident = await work.incident(incident_id)
    incident.timers.set(kind, subject, work.now + POSTPONE_FAILED_TIMER)
    step = f"{kind} {subject}"
    words = sentence(
        "Tocsin failed to carry out a timed step ({step}) and will try again. Follow it up by hand", step=step
    )
    alarms.raise_alarm(incident, work.moment, "internal_error", step, words)
