"""A provider that is on: its senders, the webhooks that its service calls, and its background work."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Collection, Coroutine, Sequence
from contextlib import AsyncExitStack
from pkgutil import resolve_name
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from starlette.requests import Request
from starlette.responses import Response

from adapters.adapter import Adapter, ProviderSection
from adapters.settings import Settings
from channels.provider import Channel, Outgoing, Provider
from config.channels import PHONE_CALL
from config.sentences import Words
from dispatcher.delivery.inbound import Inbound
from policies.exchange.outcomes import Accepted

SectionT = TypeVar("SectionT", bound=ProviderSection)
Chore = Callable[[], Coroutine[None, None, None]]


class Webhook(NamedTuple):
    """A route at /webhooks/PROVIDER/NAME. Anyone can call it, so `answer` must check the provider's proof of origin."""

    method: Literal["GET", "POST"]
    name: str
    answer: Callable[[Any, Request], Awaitable[Response]]  # a method of the Connection; it may raise a Refusal


class Connection(ABC, Generic[SectionT]):
    webhooks: Sequence[Webhook] = ()
    inbound: Inbound  # the daemon sets it before `open`; `tocsin doctor` has none

    def __init__(self, section: SectionT, site: Settings) -> None:
        self.section = section
        self.site = site

    @abstractmethod
    async def open(self, stack: AsyncExitStack) -> Sequence[Provider]:
        """Returns a sender for each of its channels. Whatever must be closed goes on the stack."""

    def chores(self) -> Sequence[Chore]:
        """Work that runs for as long as the daemon does, such as polling."""
        return ()

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        """For `tocsin doctor`: why each channel cannot send, or None if it can.

        Override it if `open` needs the inbound port or would disturb a running daemon.
        """
        async with AsyncExitStack() as stack:
            probes = {one.channel: one.probe() for one in await self.open(stack) if one.channel in channels}
            return dict(zip(probes, await asyncio.gather(*probes.values()), strict=True))

    async def ring(self, outgoing: Outgoing) -> Words | None:
        """For `tocsin doctor`: makes one call, and returns why it failed, or None. Override it if `probe` is."""
        async with AsyncExitStack() as stack:
            outcome = await next(one for one in await self.open(stack) if one.channel == PHONE_CALL).send(outgoing)
            return None if isinstance(outcome, Accepted) else outcome.reason


def connection_for(adapter: Adapter, settings: Settings) -> Connection[Any]:
    """Imports the provider's code, and opens nothing."""
    connection: Connection[Any] = resolve_name(adapter.connection)(settings.sections[adapter], settings)
    return connection
