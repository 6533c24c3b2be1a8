"""The simulated network: it takes every message, keeps it for the Phones page, and reports it delivered."""

import secrets
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from adapters.sandbox.settings import CONCURRENCY
from channels.provider import Channel, CodedStatus, Outgoing, Provider
from config.channels import CALL_CHANNELS
from dispatcher.delivery.inbound import Inbound
from policies.exchange.outcomes import Accepted, Outcome, Receipt

KEPT = 5000
RADIO, PAGER, PUSH = "radio", "pager", "push"  # the channels that have a simulated device of their own


@dataclass(slots=True)
class Traffic:
    """One message or call, as the simulated device shows it."""

    id: str
    at: float
    channel: Channel
    address: str
    text: str
    direction: Literal["to_phone", "from_phone"] = "to_phone"
    subject: str = ""
    attempt: str = ""
    takes_keys: bool = False  # a call that is still waiting for a key
    pressed: str = ""
    heard: str = ""  # what a call said after the key
    missed: bool = False  # a call that ended while it rang
    status: CodedStatus | None = None  # what a radio's status button meant

    def hang_up(self) -> None:
        if self.takes_keys:
            self.takes_keys, self.missed = False, not self.pressed


class Sandbox:
    def __init__(self, inbound: Inbound, announce: Callable[[Traffic], None]) -> None:
        self.traffic: deque[Traffic] = deque(maxlen=KEPT)
        self.inbound = inbound
        self._now = inbound.engine.clock.now
        self._announce = announce

    def with_id(self, traffic_id: str) -> Traffic | None:
        return next((item for item in reversed(self.traffic) if item.id == traffic_id), None)

    def text_from(self, address: str, text: str, channel: Channel) -> Traffic:
        self.traffic.append(Traffic(secrets.token_hex(8), self._now(), channel, address, text, "from_phone"))
        return self.traffic[-1]

    async def deliver(self, channel: Channel, outgoing: Outgoing) -> Outcome:
        if outgoing.hang_up:
            if call := self.with_id(outgoing.hang_up):
                call.hang_up()
            return Accepted()
        item = Traffic(secrets.token_hex(8), self._now(), channel, outgoing.address, outgoing.text)
        item.subject, item.attempt = outgoing.subject, outgoing.attempt
        item.takes_keys = channel in CALL_CHANNELS and outgoing.takes_keys
        self.traffic.append(item)
        await self.inbound.receipt(Receipt(outgoing.attempt, "sent" if item.takes_keys else "delivered", item.id))
        self._announce(item)
        return Accepted(item.id)


class SandboxLine(Provider):
    name = "sandbox"
    concurrency = CONCURRENCY

    def __init__(self, sandbox: Sandbox, channel: Channel, rate: float) -> None:
        self.channel = channel
        self.rate = rate
        self._sandbox = sandbox

    async def send(self, outgoing: Outgoing) -> Outcome:
        return await self._sandbox.deliver(self.channel, outgoing)
