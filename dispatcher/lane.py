"""One provider's sender: its own queue, rate and concurrency, so that a dead mail server never delays an SMS."""

import asyncio
import math

import structlog

from channels.provider import Provider
from dispatcher import sending
from dispatcher.engine import Engine
from dispatcher.sending import Claim
from dispatcher.work import Work
from policies.outcomes import Accepted, Outcome, Unknown
from policies.rules.delivery import LEASE

RENEW_EVERY = LEASE / 4
PAUSE_AFTER_FAILURE = 0.5

logger = structlog.get_logger()


class Lane:
    def __init__(self, engine: Engine, provider: Provider, public_url: str) -> None:
        self.provider = provider
        self._engine = engine
        self._public_url = public_url
        # With no rate to keep, a second helping is claimed ahead so that no connection waits for a commit.
        self._window = provider.concurrency * (1 if provider.rate else 2)
        self._held: dict[str, Claim] = {}  # claimed and not yet recorded
        self._ahead: asyncio.Queue[Claim] = asyncio.Queue()
        self._outcomes: list[tuple[Claim, Outcome | None]] = []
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
        senders = [asyncio.create_task(self._send_forever()) for _ in range(self.provider.concurrency)]
        try:
            with self._engine.watching() as self._wake:
                while self._held or not self._draining:
                    await self._step()
        finally:
            for sender in senders:
                sender.cancel()
            self._engine.in_hand.difference_update(self._held)

    async def _step(self) -> None:
        clock = self._engine.clock
        self._wake.clear()
        now = clock.now()
        due = now if self._outcomes else self._renew_at
        if not self._draining and len(self._held) < self._window:
            due = min(due, sending.next_send_at(self._engine.site, self.provider, now))
        if due > now:
            await clock.wait(self._wake, due)
            return
        try:
            await self._exchange()
        except Exception:  # the engine has logged it; the outcomes are kept for the next try
            await clock.wait(asyncio.Event(), clock.now() + PAUSE_AFTER_FAILURE)

    async def _exchange(self) -> None:
        """Record what has finished and claim more, in one commit."""
        recorded: list[tuple[Claim, Outcome | None]] = []
        renewed = False

        async def exchange(work: Work) -> list[Claim]:
            nonlocal renewed
            recorded[:] = self._outcomes
            await sending.record(work, recorded)
            if renewed := work.now >= self._renew_at:
                await sending.renew(work, list(self._held.values()))
            work.review()
            room = 0 if self._draining else self._window - len(self._held) + len(recorded)
            return sending.claim(work, self.provider, room, self._public_url)

        claims = await self._engine.run(exchange)
        del self._outcomes[: len(recorded)]
        for done, _ in recorded:
            self._held.pop(done.outgoing.attempt, None)
            self._engine.in_hand.discard(done.outgoing.attempt)
        if renewed or not self._held:
            self._renew_at = self._engine.clock.now() + RENEW_EVERY if self._held or claims else math.inf
        for claim in claims:
            self._held[claim.outgoing.attempt] = claim
            self._engine.in_hand.add(claim.outgoing.attempt)
            self._ahead.put_nowait(claim)

    async def _send_forever(self) -> None:
        while True:
            claim = await self._ahead.get()
            outcome = await self._attempt(claim)
            if outcome is not None and not isinstance(outcome, Accepted):
                lane = sending.lane_name(self.provider)
                logger.warning("send_failed", lane=lane, attempt=claim.outgoing.attempt, reason=outcome.reason)
            self._outcomes.append((claim, outcome))
            self._wake.set()

    async def _attempt(self, claim: Claim) -> Outcome | None:
        try:
            if claim.in_doubt and (proof := await self.provider.find(claim.outgoing)):
                return proof
            return await self.provider.send(claim.outgoing) if self._still_ours(claim) else None
        except Exception as error:
            logger.exception("provider_crashed", lane=sending.lane_name(self.provider))
            return Unknown(f"The {self.provider.name} adapter failed with {type(error).__name__}")

    def _still_ours(self, claim: Claim) -> bool:
        """A stand-down or a receipt may have come since the claim."""
        incident = self._engine.site.incidents.get(claim.incident_id)
        if self._draining or incident is None:
            return not self._draining
        message = incident.outbox[claim.number]
        return message.state == "sending" and message.tries == claim.attempt and not message.withdrawn
