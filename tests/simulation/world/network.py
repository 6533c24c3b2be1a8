"""Providers that fail, stall, delay and reorder, and the record of all that they were given."""

import asyncio
import re
from collections import defaultdict
from functools import partial

from policies.exchange.outcomes import Accepted, Deferred, Receipt, Refused, Unknown
from tests.simulation.world.messages import Message, banner_of, written

# What the daemon is told at once, the message's fate, and whether it arrives.
FAULTS = {
    "suspended": (Refused("The account is suspended", provider_fault=True), "dropped", False),
    "down": (Deferred("No connection", provider_fault=True), "deferred", False),
    "busy": (Deferred("Too many requests"), "deferred", False),
    "busy for minutes": (Deferred("Too many requests", retry_after=150), "deferred", False),
    "refusing": (Refused("No such address", recipient_fault=True), "refused", False),
    "timing out": (Unknown("Timed out"), "unknown", False),
    "timing out, but delivering": (Unknown("Timed out"), "unknown", True),
    "stalling": (None, "taken", True),
    "slow": (None, "taken", True),
    "failing later": (None, "taken", False),
    "finding the phone off": (None, "taken", False),
    "losing it later": (None, "taken", False),
    "rejecting it later": (None, "taken", False),  # with a code that does not say whose fault it is
    None: (None, "taken", True),
}
REPORTED_LATER = [fault for fault, (_, fate, arrives) in FAULTS.items() if fate == "taken" and not arrives]
LONGEST_BACKOFF = 32
RETRY_IF_OFF = 60
STALL = 6
TRIAL = 5  # how long a text by a distrusted provider may wait for its receipt
DELAYS = [2, 20, 70]
_LINK = re.compile(r"http\S+/a/([\w-]+)")


def _has_no_receipt(message):
    """Not even of a failure, so whatever goes wrong is said at once."""
    return message.channel in ("pager", "push") or message.is_for_group


class Provider:
    concurrency = 4

    def __init__(self, network, name, channel, rate=0):
        self.name, self.channel, self.rate = name, channel, rate
        self.fault, self.fault_ends = None, 0
        self.has_lost_some = False
        self.send = partial(network.send, self)
        self._world = network.world

    @property
    def trouble(self):
        return self.fault if self._world.now < self.fault_ends else None

    async def probe(self):
        return "No connection" if self.trouble == "down" else None

    async def find(self, outgoing):
        return None


class Network:
    def __init__(self, world, dice):
        self.world = world
        self.receipts = dice.random() < 0.8  # whether deliveries are reported
        rate = 0.5 if dice.random() < 0.15 else 0
        self.providers = [Provider(self, "carrier", "sms", rate)]
        if dice.random() < 0.2:
            self.providers.append(Provider(self, "spare", "sms", rate))
        self.senders_of_sms = list(self.providers)
        self.providers += [Provider(self, "exchange", "voice", rate), Provider(self, "post", "email")]
        self.providers += [Provider(self, "mast", "radio", rate), Provider(self, "terminal", "pager")]
        self.providers.append(Provider(self, "app", "push"))
        self.has_broker = dice.random() < 0.15
        if self.has_broker:
            self.providers.append(Provider(self, "broker", "mqtt"))
        self.spoilt = defaultdict(list)  # the faults that await the next sends to a channel and address
        self.messages, self.arrivals = [], []
        self.in_transit = 0
        self.has_news = False  # more than a prompt delivery, which is not worth a look of its own

    def mend(self):
        self.spoilt.clear()
        for provider in self.providers:
            provider.fault = None

    async def send(self, provider, outgoing):
        world = self.world
        if provider.channel == "mqtt":
            return Accepted()
        if outgoing.hang_up:
            next(one for one in self.messages if one.attempt == outgoing.hang_up).hung_up = True
            return Accepted()
        message, waiting = self._record(provider, outgoing), self.spoilt[provider.channel, outgoing.address]
        is_known = message.people or message.is_for_group
        fault = provider.trouble or (waiting.pop(0) if waiting else None if is_known else "refusing")
        if _has_no_receipt(message) and fault in REPORTED_LATER:
            fault = "refusing" if fault in ("failing later", "finding the phone off") else "suspended"
        message.provider, message.fault = provider, fault
        outcome, message.fate, message.arrives = FAULTS[fault]
        world.tell(f"  {message}" + (f"  [{provider.name} is {fault}]" if fault else ""))
        if provider.rate:
            world.hinder(5 / provider.rate)
        if message.fate in ("deferred", "unknown"):
            world.hinder(getattr(outcome, "retry_after", None) or LONGEST_BACKOFF)
        if len(self.senders_of_sms) > 1 and provider.channel == "sms" and provider.has_lost_some:
            world.hinder(TRIAL)
        if fault == "stalling":
            world.hinder(STALL + LONGEST_BACKOFF * (len(self.senders_of_sms) > 1))  # a failover leaves it unknown
            message.fate, message.arrives = "unknown", False  # should the daemon not wait for it
            ends_at = world.now + STALL
            while world.now < ends_at:  # a step of the clock ends a wait early
                await world.clock.wait(asyncio.Event(), world.clock.now() + ends_at - world.now)
            message.fate, message.arrives = "taken", True
        if fault == "slow":
            self.in_transit += 1
            world.after(world.dice("delay", message.address).choice(DELAYS), partial(self._arrive_late, message))
        elif message.arrives:
            self._arrive(message)
        elif message.fate == "taken":
            self.in_transit += 1
            world.after(5, partial(self._fail, message, fault))
        return outcome or Accepted(outgoing.attempt)

    def _record(self, provider, outgoing):
        world, text = self.world, written(f"{outgoing.subject}\n{outgoing.text}".strip())
        people = [person.id for person in world.roster.at(outgoing.address)]
        incident = world.incidents.get(outgoing.attempt.partition("-")[0])
        where = (provider.channel, outgoing.address, people)
        message = Message(outgoing.attempt, world.step, world.now, *where, incident, banner_of(text), text)
        if link := _LINK.search(outgoing.text):
            message.link, message.text = link[1], _LINK.sub("(link)", text)
        message.is_for_group = bool(incident) and (provider.channel, outgoing.address) in incident.plan.groups
        self.messages.append(message)
        if incident:
            (incident.to_groups if message.is_for_group else incident.messages).append(message)
        return message

    async def _arrive_late(self, message):
        self.in_transit, self.has_news = self.in_transit - 1, True
        if not message.hung_up:
            self.world.tell(f"  only now arrives the {message}")
            self._arrive(message)

    def _arrive(self, message):
        message.arrived_at = self.world.now
        self.arrivals += [] if message.is_for_group else [message]
        self.has_news |= message.fate != "taken"
        self.world.people.notice(message)
        if self.receipts and message.channel != "email" and not _has_no_receipt(message):
            self.world.receipts.append(Receipt(message.attempt, "delivered", message.attempt))

    async def _fail(self, message, fault):
        by_provider, is_off = fault == "losing it later", fault == "finding the phone off"
        is_theirs = not by_provider and fault != "rejecting it later"
        message.provider.has_lost_some |= not is_theirs
        if is_off:
            self.world.hinder(RETRY_IF_OFF)
        self.in_transit -= 1
        message.fate, self.has_news = "dropped" if by_provider else "undelivered", True
        self.world.tell(f"  reported as {message.fate}: the {message}")
        receipt = Receipt(
            message.attempt,
            "failed",
            message.attempt,
            "Undelivered",
            is_off,
            provider_fault=by_provider,
            recipient_fault=is_theirs,
        )
        self.world.receipts.append(receipt)
