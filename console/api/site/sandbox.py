"""The simulated phones. These routes exist only while the sandbox is on."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from adapters.sandbox import handset
from adapters.sandbox.connection import SandboxConnection
from adapters.sandbox.network import RADIO, Traffic
from channels.provider import CodedStatus
from console.bodies.fields import Body
from console.web.requester import Coordinator, as_response

router = APIRouter(prefix="/sandbox", tags=["Sandbox"])


@dataclass
class AllTraffic:
    traffic: list[Traffic]
    responders: bool


class Switch(Body):
    on: StrictBool


class SentText(Body):
    phone: Annotated[str, Field(pattern=r"^\+[0-9]{5,15}$")]
    text: Annotated[str, Field(min_length=1, max_length=1600)]


class FromRadio(Body):
    issi: Annotated[str, Field(pattern=r"^[1-9][0-9]{0,7}$")]


class RadioText(FromRadio):
    text: Annotated[str, Field(min_length=1, max_length=1600)]


class RadioStatus(FromRadio):
    status: CodedStatus


class KeyPress(Body):
    call: str
    digit: Annotated[str, Field(pattern=r"^[0-9*#]$")]


@router.get("", response_model=AllTraffic)
async def list_traffic(requester: Coordinator) -> Response:
    """The last 5,000 messages and calls since the daemon started, oldest first."""
    connection = requester.hub.connection(SandboxConnection)
    return as_response(AllTraffic(list(connection.sandbox.traffic), connection.cast.on))


@router.post("/texts", response_model=Traffic)
async def send_text(requester: Coordinator, body: SentText) -> Response:
    """From then on, this phone's holder does not answer by themselves."""
    connection = requester.hub.connection(SandboxConnection)
    connection.cast.leave_alone(body.phone)
    return as_response(await handset.send_text(connection.sandbox, body.phone, body.text))


@router.post("/radio-texts", response_model=Traffic)
async def send_radio_text(requester: Coordinator, body: RadioText) -> Response:
    """From then on, this radio's holder does not answer by themselves."""
    connection = requester.hub.connection(SandboxConnection)
    connection.cast.leave_alone(body.issi, RADIO)
    return as_response(await handset.send_text(connection.sandbox, body.issi, body.text, RADIO))


@router.post("/radio-statuses", response_model=Traffic)
async def send_radio_status(requester: Coordinator, body: RadioStatus) -> Response:
    """From then on, this radio's holder does not answer by themselves."""
    connection = requester.hub.connection(SandboxConnection)
    connection.cast.leave_alone(body.issi, RADIO)
    return as_response(await handset.send_status(connection.sandbox, body.issi, body.status))


@router.post("/keys", response_model=Traffic)
async def press_key(requester: Coordinator, body: KeyPress) -> Response:
    """From then on, this phone's holder does not answer by themselves."""
    connection = requester.hub.connection(SandboxConnection)
    call = await handset.press(connection.sandbox, body.call, body.digit)
    connection.cast.leave_alone(call.address)
    return as_response(call)


@router.post("/responders", response_model=Switch)
async def switch_responders(requester: Coordinator, body: Switch) -> Response:
    """Whether the simulated people and gateway answer by themselves, until the daemon stops."""
    connection = requester.hub.connection(SandboxConnection)
    connection.cast.switch(body.on)
    return as_response({"on": connection.cast.on})
