"""The PBX, when it is on."""

import asyncio
from collections.abc import Collection
from contextlib import AsyncExitStack

from adapters.connection import Connection
from adapters.sip import outcomes
from adapters.sip.settings import SipSettings
from adapters.sip.trial import ring_once, why_no_calls
from adapters.sip.voice import SipVoice
from adapters.speech.speaker import Speaker
from channels.provider import Channel, Outgoing, Provider
from config.sentences import Words
from dispatcher.delivery.live_calls import follow_hang_ups, keep_leases


class SipConnection(Connection[SipSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        engine = self.inbound.engine
        self.voice = SipVoice(self.section, self._speaker(), self.inbound)
        # These are not chores, since those end before the calls have drained.
        stack.callback(asyncio.create_task(keep_leases(engine, self.voice, outcomes.CUT_OFF)).cancel)
        stack.callback(asyncio.create_task(follow_hang_ups(engine, self.voice)).cancel)
        return [await stack.enter_async_context(self.voice)]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        return {channel: await why_no_calls(self.section, self._speaker()) for channel in channels}

    async def ring(self, outgoing: Outgoing) -> Words | None:
        return await ring_once(self.section, self._speaker(), outgoing)

    def _speaker(self) -> Speaker:
        return Speaker(self.site.speech.command)
