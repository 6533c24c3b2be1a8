"""Every text that has come in, also from unknown numbers."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Response

from console.views.times import when
from console.web.requester import Coordinator, as_response
from console.wiring.hub import Hub
from dispatcher.store.history import read_inbox

router = APIRouter(tags=["Answers"])


@dataclass
class IncomingText:
    at: datetime
    sender: str
    names: list[str]
    text: str
    incident: str | None


@dataclass
class Inbox:
    texts: list[IncomingText]
    next_cursor: str | None


@router.get("/texts", response_model=Inbox)
async def list_texts(
    desk: Coordinator,
    limit: Annotated[int, Query(ge=1, le=1000)] = 200,
    cursor: Annotated[str, Query(pattern=r"^([0-9]{1,12}\.[0-9]{1,9}_[ -~]{1,300})?$")] = "",
) -> Response:
    """Newest first."""
    return as_response(await find_texts(desk.hub, limit, cursor))


async def find_texts(hub: Hub, limit: int, cursor: str = "") -> Inbox:
    at, _, text_id = cursor.partition("_")
    async with hub.engine.database.reading() as tx:
        fetched = await read_inbox(tx, limit + 1, (float(at), text_id) if cursor else None)
    page, on_phone = fetched[:limit], hub.engine.state.roster.on_phone
    texts = [
        IncomingText(
            when(one.received_at), one.sender, [p.name for p in on_phone(one.sender)], one.text, one.incident_id
        )
        for one in page
    ]
    return Inbox(texts, f"{page[-1].received_at!r}_{page[-1].id}" if fetched[limit:] else None)
