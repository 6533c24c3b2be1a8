"""The simulated phones. These routes exist only while the sandbox is on."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import Field

from adapters.sandbox import Traffic
from console import simulation
from console.api.bodies import Body
from console.api.desk import Coordinator, as_response

router = APIRouter(prefix="/sandbox", tags=["Sandbox"])


@dataclass
class AllTraffic:
    traffic: list[Traffic]


class SentText(Body):
    phone: Annotated[str, Field(pattern=r"^\+[0-9]{5,15}$")]
    text: Annotated[str, Field(min_length=1, max_length=1600)]


class KeyPress(Body):
    call: str
    digit: Annotated[str, Field(pattern=r"^[0-9*#]$")]


@router.get("", response_model=AllTraffic)
async def list_traffic(desk: Coordinator) -> Response:
    """The last 5,000 texts, calls and mails since the daemon started, oldest first."""
    assert desk.hub.sandbox
    return as_response(AllTraffic(list(desk.hub.sandbox.traffic)))


@router.post("/texts", response_model=Traffic)
async def send_text(desk: Coordinator, body: SentText) -> Response:
    return as_response(await simulation.send_text(desk.hub, body.phone, body.text))


@router.post("/keys", response_model=Traffic)
async def press_key(desk: Coordinator, body: KeyPress) -> Response:
    return as_response(await simulation.press(desk.hub, body.call, body.digit))
