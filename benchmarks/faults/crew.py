# mypy: allow-untyped-calls
"""The people of one call-out: what their phones receive, and the answers that they give."""

import asyncio
import random
import uuid
from collections import Counter
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

import aiohttp
import aiomqtt

from benchmarks.faults.carrier import LATENCY
from benchmarks.faults.rig import PHONES, Rig, call_sign
from tests.peers.twilio_api import OUR_NUMBER, Item

DIGITS = {"coming": "1", "declined": "2", "limited": "3"}
WEBHOOK_PATIENCE = 15  # seconds, as Twilio's
SHARE_WITH_RECEIPT = 0.3  # the other receipts are left for polling to find


class Crew:
    def __init__(self, rig: Rig, chance: random.Random) -> None:
        self.texts: Counter[str] = Counter()  # call-outs, by phone
        self.summonses: Counter[str] = Counter()  # to those who answered "only if needed"
        self.stood_down: set[str] = set()
        self.answers: dict[str, str] = {}  # those that must not be lost, by phone
        self.ways: Counter[str] = Counter()
        self.incident: asyncio.Future[dict[str, Any]] = asyncio.get_running_loop().create_future()
        self._rig = rig
        self._chances = {phone: random.Random(chance.random()) for phone in PHONES}
        self._tasks: list[asyncio.Task[None]] = []

    def receive(self, text: Item) -> None:
        text.status = "delivered"
        if "STAND" in text.text.upper():
            self.stood_down.add(text.to)
            return
        if text.text.startswith("YOU ARE NEEDED"):
            self.summonses[text.to] += 1
            return
        self.texts[text.to] += 1
        if self.texts[text.to] == 1:
            self._start(self._react(text, self._chances[text.to]))

    async def finish_answering(self) -> None:
        await asyncio.gather(*self._tasks)

    def _start(self, act: Coroutine[None, None, None]) -> None:
        self._tasks.append(asyncio.create_task(act))

    async def _react(self, text: Item, chance: random.Random) -> None:
        await asyncio.sleep(chance.uniform(2 * LATENCY, 1))
        if chance.random() < SHARE_WITH_RECEIPT:
            with suppress(aiohttp.ClientError, TimeoutError):
                await asyncio.wait_for(self._rig.carrier.report(text), WEBHOOK_PATIENCE)
        answer, node = chance.choice(list(DIGITS)), chance.choice(self._rig.nodes)
        way: str | None
        if chance.random() < 0.5:
            way = await self._text_back(text.to, answer, node.url)
        else:
            way = await self._radio(text.to, answer)
        if way:
            self.answers[text.to] = answer
            self.ways[way] += 1

    async def _text_back(self, phone: str, answer: str, node_url: str) -> str:
        """A reply that the webhook took is kept off Twilio's list, where polling would cover up its loss."""
        carrier, sid = self._rig.carrier, f"SM{uuid.uuid4().hex}"
        form = {"From": phone, "To": OUR_NUMBER, "Body": f"{(await self.incident)['ref']} {DIGITS[answer]}"}
        with suppress(aiohttp.ClientError, TimeoutError):
            posting = carrier.post(f"{node_url}/webhooks/twilio/sms", form | {"MessageSid": sid})
            if 200 <= (await asyncio.wait_for(posting, WEBHOOK_PATIENCE)).status < 300:
                return "webhook"
        carrier.add("Messages", form, direction="inbound", status="received").sid = sid
        return "polling"

    async def _radio(self, phone: str, answer: str) -> str | None:
        """It is published once: a gateway that tried again would cover up a loss."""
        incident = await self.incident
        report = {"id": uuid.uuid4().hex, "incident": incident["id"], "call_sign": call_sign(phone), "answer": answer}
        try:
            await self._rig.broker.publish("tocsin/in/answer", report, timeout=3)
        except aiomqtt.MqttError:
            return None
        return "MQTT"
