"""A responder, as a scenario speaks of them."""

import re
from functools import partial
from uuid import uuid4

from adapters.sandbox import handset
from channels.provider import Incoming
from dispatcher.commands.incoming_texts import receive_text
from dispatcher.commands.phone_calls import press_key, ring_back
from policies.exchange.outcomes import Receipt


class Phone:
    def __init__(self, site, person):
        self.site = site
        self.id, self.name, self.email = person.id, person.name, person.email
        self.number = next(iter(person.phones), None)

    def gets_sms(self, *words):
        """Their next unread SMS, which must hold these words."""
        return self._next("sms", self.number, words)

    def gets_call(self, *words):
        return self._next("voice", self.number, words)

    def gets_mail(self, *words):
        return self._next("email", self.email, words)

    def is_woken(self, *words):
        """By a call and an SMS, which is returned."""
        self.gets_call("Press 7")
        return self.gets_sms(*words)

    def gets_nothing(self):
        unread = [s.text for s in self.site.unread() if s.outgoing.address == self.number]
        assert not unread, f"{self.name} got {unread}"

    async def replies(self, text, *, sent_at=None, text_id=None):
        if sent_at or text_id:
            incoming = Incoming(text_id or f"{self.number} {sent_at}", self.number, text, sent_at)
            await self.site.run(partial(receive_text, provider="sandbox", incoming=incoming))
        else:
            await handset.send_text(self.site.sandbox, self.number, text)
            await self.site.settle()

    async def rings_back(self):
        return RangBack(self.site, await self.site.run(partial(ring_back, caller=self.number)))

    async def state(self, incident=None):
        return (await self.record(incident))["state"]

    async def record(self, incident=None):
        people = (await self.site.read(incident))["people"]
        return next((person for person in people if person["id"] == self.id), {"state": None})

    def _next(self, channel, address, words):
        unread = [sent for sent in self.site.carrier.to(channel, address) if not sent.read]
        assert unread, f"{self.name} got nothing by {channel}"
        for word in words:
            assert word in unread[0].text, f"{self.name} got {unread[0].text!r}"
        unread[0].read = True
        return Received(self, unread[0])


class RangBack:
    def __init__(self, site, speech):
        self.text, self.keys_for, self._site = speech.text, speech.keys_for, site

    async def presses(self, digit):
        return await self._site.run(partial(press_key, attempt=self.keys_for, press_id=uuid4().hex, digits=digit))


class Received:
    def __init__(self, phone, sent):
        self.text, self.at, self.outgoing = sent.text, sent.at, sent.outgoing
        self.replies = phone.replies
        self._site, self._sent, self._presses = phone.site, sent, 0

    @property
    def link(self):
        return re.search(r"/a/[\w-]+", self.text)[0]

    async def presses(self, digit):
        """Returns what the call says in answer."""
        self._presses += 1
        attempt = self.outgoing.attempt
        press = partial(press_key, attempt=attempt, press_id=f"{attempt} {self._presses}", digits=digit)
        return await self._site.run(press)

    async def is_reported(self, status, **details):
        await self._site.inbound.receipt(Receipt(self.outgoing.attempt, status, self._sent.id, **details))
        await self._site.settle()
