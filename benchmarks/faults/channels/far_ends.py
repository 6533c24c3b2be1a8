# mypy: allow-untyped-calls
"""Twilio's imitation, the mail server and the operator, each with people behind it who answer by themselves."""

import asyncio
import re
from contextlib import suppress
from typing import Any

import aiohttp
import httpx
from aiohttp import web

from benchmarks.faults.channels.people import People, Person
from benchmarks.faults.channels.waiting import comes_true
from tests.peers.mail_server import MailServer
from tests.peers.smpp import Operator
from tests.peers.twilio import Twilio
from tests.peers.twilio_api import Item

LATENCY = 0.1  # seconds
SUSPENDED = 30002


class TwilioPhones(Twilio):
    def __init__(self, people: People, public_url: str) -> None:
        super().__init__(public_url)
        self.is_cut_off = self.is_suspended = False
        self.undelivered = 0
        self._people = people

    def add(self, kind: str, form: Any, **state: Any) -> Item:
        item: Item = super().add(kind, form, **state)
        if item.direction != "inbound":
            take = self._take_text if kind == "Messages" else self._take_call
            self._people.start(take(item, self._people.by_phone[item.to]))
        return item

    async def post(self, *request: Any) -> Any:
        if self.is_cut_off:
            raise aiohttp.ClientConnectionError
        return await super().post(*request)

    async def _serve(self, request: web.Request) -> Any:
        await asyncio.sleep(LATENCY)
        return await super()._serve(request)

    async def _take_text(self, text: Item, person: Person) -> None:
        if self.is_suspended:
            self.undelivered += 1
            await self._move(text, "failed", SUSPENDED)
            return
        is_asked = person.reads(text.text, "twilio")
        await self._move(text, "delivered")
        if is_asked and not person.has_answered:
            person.has_answered = True  # if the webhook fails, polling has to find it
            await asyncio.sleep(person.pause)
            with suppress(aiohttp.ClientError):
                await self.text_us(text.to, person.digit)

    async def _take_call(self, call: Item, person: Person) -> None:
        """A key counts only if its webhook was answered. Otherwise the caller is told of an error."""
        call.status = "ringing"
        await asyncio.sleep(person.pause)
        if call.status != "ringing":
            return
        is_asked = person.reads(call.text, "twilio")
        with suppress(aiohttp.ClientError, AssertionError):
            await self.pick_up(call)
            if is_asked:
                await self.press(call, person.digit)
                person.has_answered = True
        await self._move(call, "completed")

    async def _move(self, item: Item, status: str, error_code: int | None = None) -> None:
        with suppress(aiohttp.ClientError):
            await self.report(item, status, error_code)


class Mailboxes(MailServer):
    def __init__(self, people: People) -> None:
        super().__init__()
        self._people, self._read = people, 0

    async def _fault(self, command: str, server: Any) -> Any:
        for mail in self.mails[self._read :]:
            person = self._people.by_phone["+" + mail.recipients[0].partition("@")[0]]
            if person.reads(mail.message["Subject"], "smtp"):
                self._people.start(self._follow(re.findall(r"http://\S+/a/\S+", mail.text)[0], person))
        self._read = len(self.mails)
        await asyncio.sleep(LATENCY)
        return await super()._fault(command, server)

    async def _follow(self, link: str, person: Person) -> None:
        """Someone who sees an error presses the button again."""

        async def is_taken() -> bool:
            with suppress(httpx.TransportError):
                return not (await browser.post(link, data={"answer": person.answer})).is_error
            return False

        await asyncio.sleep(person.pause)
        person.has_answered = True
        async with httpx.AsyncClient(trust_env=False, verify=False) as browser:  # plain HTTP; loading CAs is slow
            await comes_true(is_taken)


class MobileNetwork(Operator):
    def __init__(self, people: People) -> None:
        super().__init__(self._take)
        self._people = people
        self._repliers: list[Person] = []

    def excuse_replies(self) -> None:
        """For a link that stays down. A reply may wait at the operator, so none of them has to be on the board."""
        for person in self._repliers:
            person.has_answered = False

    def _take(self, phone: str, words: str) -> None:
        person = self._people.by_phone[phone]
        if person.reads(words, "kannel") and not person.has_answered:
            person.has_answered = True
            self._repliers.append(person)
            self._people.start(self._reply(phone, person))

    async def _reply(self, phone: str, person: Person) -> None:
        await asyncio.sleep(person.pause)
        self.text_us(phone, person.digit)
