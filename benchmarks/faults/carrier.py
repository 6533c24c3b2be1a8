# mypy: allow-untyped-calls
"""The Twilio imitation, slowed so that sends are in flight, and watched so that a fault can be aimed at one."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from aiohttp import web

from tests.peers.twilio import Twilio
from tests.peers.twilio_api import Item

LATENCY = 0.1  # seconds on the way in, and as much on the way out


@dataclass(frozen=True, eq=False)
class Send:
    phone: str
    node_url: str


@dataclass
class Spoiler:
    """Spoils the next `left` sends, each to another phone."""

    status: int | str
    left: int
    taken: Callable[[], bool]
    phones: set[str] = field(default_factory=set)


class Carrier(Twilio):
    def __init__(self) -> None:
        super().__init__()
        self.in_flight: set[Send] = set()
        self.asked_about: dict[str, list[float]] = {}  # when each phone was sent to or looked up
        self.spoilers: list[Spoiler] = []
        self.finds_nothing = False  # as when Twilio's list lags: every doubt then ends in a second send
        self.on_text: Callable[[Item], None] = lambda _: None
        self._sends = 0
        self._awaited: list[tuple[int, asyncio.Future[Send]]] = []

    def send_number(self, number: int) -> asyncio.Future[Send]:
        """Done as that many more sends have begun."""
        self._awaited.append((self._sends + number, asyncio.get_running_loop().create_future()))
        return self._awaited[-1][1]

    def forget_before(self, unix_time: float) -> None:
        """The imitation searches all its items for every list."""
        self.items[:] = [item for item in self.items if item.created >= unix_time]
        self.requests.clear()

    async def _serve(self, request: web.Request) -> Any:
        if request.method == "GET":
            if "To" in request.query and "From" in request.query:
                self._note(request.query["To"])
                if self.finds_nothing:
                    return web.json_response({"messages": [], "next_page_uri": None})
            return await super()._serve(request)
        form = await request.post()
        send = Send(str(form["To"]), str(form["StatusCallback"]).partition("/webhooks/")[0])
        self._begin(send)
        try:
            await asyncio.sleep(LATENCY)
            self._spoil(send.phone)
            response = await super()._serve(request)
            await asyncio.sleep(LATENCY)
            return response
        finally:
            self.in_flight.remove(send)

    def add(self, kind: str, form: Any, **state: Any) -> Item:
        item: Item = super().add(kind, form, **state)
        if item.direction != "inbound":
            self.on_text(item)
        return item

    def _note(self, phone: str) -> None:
        self.asked_about.setdefault(phone, []).append(time.monotonic())

    def _begin(self, send: Send) -> None:
        self._note(send.phone)
        self.in_flight.add(send)
        self._sends += 1
        for number, begun in self._awaited:
            if number == self._sends and not begun.done():
                begun.set_result(send)

    def _spoil(self, phone: str) -> None:
        waiting = (one for one in self.spoilers if one.left and phone not in one.phones)
        if spoiler := min(waiting, key=lambda one: len(one.phones), default=None):
            spoiler.left -= 1
            spoiler.phones.add(phone)
            self.fail_next(spoiler.status, to=phone, taken=spoiler.taken())
