"""The sandbox's phones, to read and to answer from."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from fastapi import APIRouter, Request
from starlette.responses import Response

from adapters.sandbox.connection import SandboxConnection
from adapters.sandbox.handset import KEYS, request_in
from adapters.sandbox.network import PAGER, RADIO, Traffic
from config.channels import BROADCAST, CHANNELS, PERSONAL_CHANNELS, PHONE_CALL, PHONE_TEXT
from console.pages.frame.rendering import page
from console.web.access import caller_of, hub_of
from dispatcher.engine.attempt_ids import attempt_named
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.free_text import folded
from rosters.person import Person

PHONES_SHOWN = 120
ITEMS_SHOWN = 8
BROADCASTS_SHOWN = 30

router = APIRouter()


@dataclass
class Phone:
    owner: Person
    roles: list[str]
    items: list[Traffic] = field(default_factory=list)
    keypads: dict[str, str] = field(default_factory=dict)  # the keys that each ringing call accepts
    devices: dict[str, list[Traffic]] = field(default_factory=dict)  # their radio's and pager's messages, by channel

    def take(self, item: Traffic) -> None:
        items = self.devices.setdefault(item.channel, []) if item.channel in (RADIO, PAGER) else self.items
        items.append(item)
        del items[:-ITEMS_SHOWN]

    @property
    def number(self) -> str | None:
        """A reply comes from the mobile that was last texted."""
        texted = (item.address for item in reversed(self.items) if item.channel == PHONE_TEXT)
        return next(texted, self.owner.phone)


@dataclass
class Broadcast:
    item: Traffic
    payload: dict[str, Any]


@router.get("/phones")
async def phones(request: Request, search: str = "") -> Response:
    caller_of(request, "coordinator")
    hub = hub_of(request)
    connection = hub.connection(SandboxConnection)
    traffic = list(connection.sandbox.traffic)
    found, zone = await hub.engine.run(partial(_phones, traffic, folded(search).split()))
    published = (item for item in reversed(traffic) if item.channel == BROADCAST and item.text)
    heard = (item for item in published if not item.address.removeprefix("drill/").startswith("incidents/"))
    return page(
        request,
        "phones.html",
        phones=found[:PHONES_SHOWN],
        total=len(found),
        search=search,
        zone=zone,
        automatic=connection.cast.on,
        by_hand=connection.cast.by_hand,
        own_links=re.compile(re.escape(hub.settings.public_url) + r"(/a/[\w?=-]+)").findall,
        broadcasts=[Broadcast(item, json.loads(item.text)) for item in islice(heard, BROADCASTS_SHOWN)],
    )


async def _phones(traffic: list[Traffic], words: list[str], work: UnitOfWork) -> tuple[list[Phone], str]:
    """Returns the phones in the order that they were first reached, so that none moves, and their time zone."""
    plans = await work.state.plans.latest(work.tx)
    labels = {key: role.label for stored in plans for key, role in stored.plan.roles.items()}
    at_address = defaultdict(list)  # the roster has its own index of phones
    for channel in set(PERSONAL_CHANNELS) - {PHONE_TEXT, PHONE_CALL}:
        for person in work.state.roster.people.values():
            for address in person.addresses(channel):
                at_address[channel, address].append(person)
    everyone: dict[str, Phone] = {}
    for item in traffic:
        is_by_phone = item.channel in (PHONE_TEXT, PHONE_CALL)
        owners = work.state.roster.on_handset(item.address) if is_by_phone else at_address[item.channel, item.address]
        if CHANNELS[item.channel].address == "personal" and len(owners) > 1:
            owners = await _addressees(work, item)
        for owner in owners:
            if owner.id not in everyone:
                everyone[owner.id] = Phone(owner, [labels.get(held.role, held.role) for held in owner.roles])
            everyone[owner.id].take(item)
    found = [phone for phone in everyone.values() if _matches(phone, words)]
    for phone in found[:PHONES_SHOWN]:
        phone.keypads = {item.id: await _keys(work, item) for item in phone.items if item.takes_keys}
    return found, plans[0].plan.timezone if plans else "UTC"


def _matches(phone: Phone, words: list[str]) -> bool:
    roles = folded(" ".join(phone.roles)) if words else ""
    return phone.owner.matches([word for word in words if word not in roles])


async def _addressees(work: UnitOfWork, mail: Traffic) -> list[Person]:
    named = await attempt_named(work, mail.attempt)
    return [named[0].muster[number].person for number in named[1].people] if named else []


async def _keys(work: UnitOfWork, call: Traffic) -> str:
    """Returns the keys that a call accepts. It accepts an answer even if the person has answered another way."""
    named = await attempt_named(work, call.attempt)
    return KEYS.get(request_in(*named[:2]) if named else None, KEYS["answer"])
