"""What the daemon and the SIP process tell each other, over a socket that is the process's standard input."""

import asyncio
from typing import Any, Literal

from msgspec import Struct, msgpack

RATE = 8000  # samples a second; only G.711 is offered
BYTES_A_SECOND = 2 * RATE


class Frame(Struct, tag=True):
    pass


class Start(Frame):
    """The first command. The password comes this way so that it is on no command line."""

    server: str
    transport: Literal["udp", "tcp"]
    username: str
    auth_username: str | None
    password: str
    display_name: str | None
    host: str  # ours
    port: int  # 0 is any
    registers: bool
    most_incoming: int


class OfCall(Frame):
    call: str


class Dial(OfCall):
    uri: str
    headers: dict[str, str]


class Answer(OfCall):
    pass


class Play(OfCall):
    """Replaces whatever is being played. There is a pause before a repeat."""

    turn: int
    pcm: bytes
    times: int


class Transfer(OfCall):
    uri: str


class HangUp(OfCall):
    pass


class Alive(Frame):
    """Sent once it can make calls, and then every second."""


class Trouble(Frame):
    """For the diagnostic log. If the process cannot start, this is its last word."""

    what: str


class Incoming(OfCall):
    caller: str  # a URI


class Ringing(OfCall):
    pass


class PickedUp(OfCall):
    pass


class Played(OfCall):
    turn: int


class Key(OfCall):
    digit: str


class Transferred(OfCall):
    pass


class NotTransferred(OfCall):
    """The call goes on, unless the far end has hung up."""

    status: int | None


class Ended(OfCall):
    status: int | None = None  # of the SIP response, if one ended it
    is_lost: bool = False  # the process went, and the call with it


Command = Start | Dial | Answer | Play | Transfer | HangUp
News = Alive | Trouble | Incoming | Ringing | PickedUp | Played | Key | Transferred | NotTransferred | Ended

COMMANDS, NEWS = msgpack.Decoder(Command), msgpack.Decoder(News)


def write(writer: asyncio.StreamWriter, frame: Frame) -> None:
    if not writer.is_closing():
        body = msgpack.encode(frame)
        writer.write(len(body).to_bytes(4) + body)


async def read(reader: asyncio.StreamReader, decoder: "msgpack.Decoder[Any]") -> Frame | None:
    """Returns None once the other end has gone."""
    try:
        frame: Frame = decoder.decode(await reader.readexactly(int.from_bytes(await reader.readexactly(4))))
    except (asyncio.IncompleteReadError, ConnectionError):
        return None
    return frame
