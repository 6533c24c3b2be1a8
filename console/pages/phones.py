"""The sandbox's phones, to read and to answer from."""

import re
from dataclasses import dataclass, field

from fastapi import APIRouter, Request
from starlette.responses import Response

from adapters.sandbox import Traffic
from console.pages.rendering import page
from console.web.access import caller_of, hub_of
from policies.situation import folded
from rosters.person import Person

PHONES_SHOWN = 120
ITEMS_SHOWN = 8

router = APIRouter()


@dataclass
class Phone:
    owner: Person
    items: list[Traffic] = field(default_factory=list)
    link: str = ""  # the owner's own page, from their latest mail


@router.get("/phones")
async def phones(request: Request, search: str = "") -> Response:
    caller_of(request, "coordinator")
    hub = hub_of(request)
    assert hub.sandbox
    await hub.engine.ping()
    roster, words = hub.engine.site.roster, folded(search).split()
    mailboxes = {person.email: person for person in roster.people.values()}
    own_link = re.compile(re.escape(hub.settings.public_url) + r"(/a/[\w-]+)")
    found: dict[str, Phone] = {}
    for item in hub.sandbox.traffic:
        owner = next(iter(roster.on_phone(item.address)), None) or mailboxes.get(item.address)
        if owner and owner.matches(words):
            phone = found.setdefault(owner.id, Phone(owner))
            phone.items = [*phone.items[1 - ITEMS_SHOWN :], item]
            phone.link = next(iter(own_link.findall(item.text)), phone.link)
    return page(request, "phones.html", phones=list(found.values())[:PHONES_SHOWN], total=len(found), search=search)
