"""One provider's sender: its own queue, rate and concurrency, so that a dead mail server never delays an SMS."""

import asyncio
import math

import structlog

from channels.provider import HasDevice, HoldsCalls, Provider
from config.sentences import sentence
from dispatcher.delivery import busy_lines, claims, recording
from dispatcher.delivery.claims import Claim
from dispatcher.delivery.composer import Wordings
from dispatcher.delivery.failover import HANGS_AFTER, Route
from dispatcher.delivery.lane_statistics import LaneStatistics
from dispatcher.delivery.probing import Prober, crashed
from dispatcher.engine.clock import sleep
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery.attempts import LEASE
from policies.exchange.outcomes import Accepted, Outcome, Unknown

RENEW_EVERY = LEASE / 4
PAUSE_AFTER_FAILURE = 0.5
WORDINGS_KEPT = 1000

logger = structlog.get_logger()


class Lane:
    """Claims, sends and records one provider's messages. Waits use elapsed time; stored times use the wall clock."""

    def __init__(self, engine: Engine, provider: Provider, public_url: str, channel_routes: list[Route]) -> None:
        self.provider = provider
        self.statistics = LaneStatistics()
        self.route = Route(engine.state, provider, channel_routes, lambda: self._wake.set())
        self._prober = Prober(engine, provider, self.route)
        self.failing_since = math.inf  # since when it has been unable to write to the database
        self._engine = engine
        self._public_url = public_url
        # With no rate limit, twice as many are claimed as can be sent, so that no connection waits for a commit.
        self._window = provider.concurrency * (1 if provider.rate else 2)
        self._calls = provider if isinstance(provider, HoldsCalls) else None
        self._device = provider if isinstance(provider, HasDevice) else None
        self._held: dict[str, Claim] = {}  # claimed and not yet recorded
        self._ahead: asyncio.Queue[Claim] = asyncio.Queue()
        self._started: dict[str, float] = {}  # oldest first
        self._outcomes: list[tuple[Claim, Outcome | None]] = []
        self._senders: list[asyncio.Task[None]] = []
        self._wordings = Wordings()
        self._renew_at = math.inf
        self._wake = asyncio.Event()
        self._draining = False

    @property
    def in_flight(self) -> int:
        return len(self._held)

    def drain(self) -> None:
        """Start nothing more; `run` returns once the sends in flight are recorded."""
        self._draining = True
        self._wake.set()

    async def run(self) -> None:
        self._start_senders()
        prober = asyncio.create_task(self._prober.run())
        try:
            with self._engine.watching() as self._wake:
                while self._held or not self._draining:
                    await self._step()
        finally:
            for task in (*self._senders, prober):
                task.cancel()
            self._engine.own_attempts.difference_update(self._held)

    def _start_senders(self) -> None:
        self._senders = [asyncio.create_task(self._send_forever()) for _ in range(self.provider.concurrency)]

    def _room(self) -> int:
        window = self._calls.free_lines if self._calls else self._window
        return 0 if self._draining or self._stands_by() else window - len(self._held)

    def _stands_by(self) -> bool:
        return self._device is not None and self._device.stands_by

    def _full(self) -> HoldsCalls | None:
        """The provider, if every line of its is busy."""
        return self._calls if self._calls and self._calls.free_lines <= 0 and not self._draining else None

    async def _step(self) -> None:
        clock = self._engine.clock
        self._wake.clear()
        self._prober.reconsider()
        now, elapsed = clock.now(), clock.elapsed()
        hangs_at = self.route.hangs_at(next(iter(self._started.values()), math.inf))
        if elapsed >= hangs_at:
            self._abandon()
        state, send_at = self._engine.state, math.inf
        if self._room() > 0:
            send_at = claims.next_send_at(state, self.provider, now, self.route)
        elif full := self._full():
            send_at = busy_lines.next_pass_at(state, full, now, self.route)
            if send_at > now and busy_lines.is_help_waiting(state, full, now, self.route):
                full.make_room()
        if send_at > now and self._renew_at > elapsed and not self._outcomes:
            await clock.wait(self._wake, send_at, until_elapsed=min(self._renew_at, hangs_at))
            return
        try:
            await self._exchange()
            self.failing_since = math.inf
        except Exception:  # the engine has logged it; the outcomes are kept for the next try
            self.failing_since = min(self.failing_since, elapsed)
            await sleep(clock, PAUSE_AFTER_FAILURE)

    def _abandon(self) -> None:
        name, seconds = self.provider.name.capitalize(), f"{HANGS_AFTER:g}"
        outcome = Unknown(
            sentence("{provider} did not answer within {seconds} s", provider=name, seconds=seconds), True
        )
        for sender in self._senders:
            sender.cancel()
        for attempt in list(self._started):
            self._finish(self._held[attempt], outcome)
        self._start_senders()

    async def _exchange(self) -> None:
        """Record what has finished and claim more, in one commit."""
        recorded: list[tuple[Claim, Outcome | None]] = []
        renewed = False

        async def exchange(work: UnitOfWork) -> list[Claim]:
            nonlocal renewed
            recorded[:] = self._outcomes
            await recording.record_outcomes(work, recorded)
            if renewed := self._engine.clock.elapsed() >= self._renew_at:
                await claims.renew(work, list(self._held.values()))
            work.review()
            room = 0 if self._draining or self._stands_by() else self._room() + len(recorded)
            if room <= 0 and (full := self._full()):
                busy_lines.pass_on(work, full, self.route)
            return claims.claim(work, self.provider, room, self._public_url, self._wordings, self.route)

        claimed = await self._engine.run(exchange)
        del self._outcomes[: len(recorded)]
        for done, _ in recorded:
            self._held.pop(done.outgoing.attempt, None)
            self._engine.own_attempts.discard(done.outgoing.attempt)
        if renewed or not self._held:
            self._renew_at = self._engine.clock.elapsed() + RENEW_EVERY if self._held or claimed else math.inf
        if not (self._held or claimed) or len(self._wordings) > WORDINGS_KEPT:
            self._wordings.clear()
        for claim in claimed:
            self._held[claim.outgoing.attempt] = claim
            self._engine.own_attempts.add(claim.outgoing.attempt)
            self._ahead.put_nowait(claim)

    async def _send_forever(self) -> None:
        while True:
            claim = await self._ahead.get()
            self._started[claim.outgoing.attempt] = self._engine.clock.elapsed()
            self._finish(claim, await self._attempt(claim))

    def _finish(self, claim: Claim, outcome: Outcome | None) -> None:
        del self._started[claim.outgoing.attempt]
        if outcome is not None:
            self.statistics.note(outcome, self._engine.clock.now())
        if isinstance(outcome, Accepted):
            self.route.answered_at = self._engine.clock.elapsed()
        elif outcome is not None:
            lane = claims.lane_name(self.provider)
            logger.warning("send_failed", lane=lane, attempt=claim.outgoing.attempt, reason=str(outcome.reason))
        self._outcomes.append((claim, outcome))
        self._wake.set()

    async def _attempt(self, claim: Claim) -> Outcome | None:
        try:
            if claim.in_doubt and (proof := await self.provider.find(claim.outgoing)):
                return proof
            return await self.provider.send(claim.outgoing) if self._may_send(claim) else None
        except Exception as error:
            return Unknown(crashed(self.provider, error))

    def _may_send(self, claim: Claim) -> bool:
        """Whether the claim holds. A stand-down or a receipt may have come, or another node may have taken over."""
        if self._draining or (
            self._engine.state.shared.outages and self.route.is_bypassed and not claim.despite_outage
        ):
            return False
        now, incident = self._engine.clock.now(), self._engine.state.incidents.get(claim.incident_id)
        if incident is None:  # the copy was dropped after a failure
            return now < claim.leased_until
        message = incident.outbox[claim.number]
        is_ours = message.state == "sending" and message.tries == claim.attempt and now < message.due_at
        return is_ours and not message.withdrawn
