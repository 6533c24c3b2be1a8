"""The inbound port: how a provider tells the engine anything, whether it heard by webhook, by polling or on a line."""

from functools import partial

from channels.provider import Bounce, CodedStatus, Incoming, MailReply
from channels.replies.keywords import Keywords
from config.channels import PHONE_TEXT, Channel
from config.sentences import Words
from dispatcher.commands.gateway_presence import call_roll, lose_touch, receive_announcement
from dispatcher.commands.gateway_reports import receive_report
from dispatcher.commands.incoming_mails import receive_mail
from dispatcher.commands.incoming_statuses import receive_status
from dispatcher.commands.incoming_texts import receive_text
from dispatcher.commands.phone_calls import Speech, note_transfer, press_key, ring_back
from dispatcher.delivery.bounces import take_bounce
from dispatcher.delivery.dispatcher import republish
from dispatcher.delivery.recording import take_receipts
from dispatcher.engine.transactions import Engine
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention.strangers import note_wrong_address
from policies.exchange.outcomes import Receipt
from policies.state.gateway import Hearing

__all__ = ["Inbound", "Speech"]


class Inbound:
    """One provider's port. Each method returns once its news is stored, and raises Unavailable if it cannot be."""

    def __init__(self, engine: Engine, provider: str, region: str | None, keywords: Keywords) -> None:
        self.engine = engine  # for polling and simulated people, which also read the state
        self.provider = provider
        self._region = region
        self._keywords = keywords

    async def text(self, incoming: Incoming, channel: Channel = PHONE_TEXT, *, overheard: bool = False) -> None:
        """Somebody sent us a text. One whose id has been seen before is ignored.

        One that was `overheard` was sent to a group and not to us, and is no answer.
        """
        await self.engine.run(
            lambda work: receive_text(work, self.provider, incoming, self._region, channel, self._keywords, overheard)
        )

    async def status(
        self, incoming: Incoming, channel: Channel, meaning: CodedStatus | None, *, overheard: bool = False
    ) -> None:
        """Somebody sent a coded status. Its text is the code, and its meaning None if the site has given it none."""
        await self.engine.run(lambda work: receive_status(work, self.provider, incoming, channel, meaning, overheard))

    async def wrong_address(self, setting: str, address: str) -> None:
        """Answers turn out to come to another address than the one in this setting."""

        async def command(work: UnitOfWork) -> None:
            note_wrong_address([work.edit(one) for one in work.state.active()], work.moment, setting, address)

        await self.engine.run(command)

    async def mail(self, reply: MailReply) -> None:
        """Somebody sent us a mail. One that has been seen before is ignored."""
        await self.engine.run(partial(receive_mail, provider=self.provider, mail=reply))

    async def bounce(self, bounce: Bounce) -> None:
        await self.engine.run(partial(take_bounce, provider=self.provider, bounce=bounce))

    async def receipt(self, *receipts: Receipt) -> None:
        """News of messages that the provider had accepted."""
        await self.engine.run(partial(take_receipts, receipts=receipts))

    async def key(self, attempt: str, press_id: str, digits: str, *, transfers: bool = False) -> Speech:
        """A key was pressed in a call. A repeated report has the same `press_id`. Returns what to say next.

        With `transfers`, nobody has joined a conference until `transfer` says so.
        """
        press_id = f"{self.provider} {press_id}"
        return await self.engine.run(lambda work: press_key(work, attempt, press_id, digits, transfers))

    async def transfer(self, attempt: str, trouble: Words | None) -> Speech | None:
        """A call was transferred to its conference, or why not. Returns what to say if it was not."""
        return await self.engine.run(partial(note_transfer, attempt=attempt, trouble=trouble))

    async def call(self, caller: str) -> Speech:
        """Somebody rang our number. Returns what to say."""
        return await self.engine.run(partial(ring_back, caller=caller, region=self._region))

    async def report(self, topic: str, payload: bytes) -> None:
        """A gateway's report, with its topic below the site's prefix."""
        await self.engine.run(partial(receive_report, topic=topic, payload=payload))

    async def announcement(self, name: str, payload: bytes, hearing: Hearing) -> None:
        """What a gateway says of itself."""
        await self.engine.run(partial(receive_announcement, name=name, payload=payload, hearing=hearing))

    async def roll_call(self) -> None:
        """Gateways can be heard again, and those that stay silent are absent."""
        await self.engine.run(call_roll)

    async def out_of_touch(self) -> None:
        """Gateways can no longer be heard."""
        await self.engine.run(lose_touch)

    def line_freed(self) -> None:
        """A provider that `HoldsCalls` has room for another."""
        self.engine.wake_watchers()

    async def reconnected(self) -> None:
        """The far end may have lost its retained state, which is therefore published again."""
        await self.engine.run(republish)
