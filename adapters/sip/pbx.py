"""Asks the PBX whether it is there and takes our login, from a port of its own. Nothing that is asked changes anything.

baresip can do neither: it does not report a "100 Trying", and its REGISTER would replace the running daemon's.
"""

import asyncio
import math
import re
import secrets
import socket
from contextlib import closing
from itertools import count
from typing import NamedTuple

from adapters.sip import digest
from adapters.sip.outcomes import NO_ANSWER_FROM_PBX, login_refused
from adapters.sip.settings import Address, SipSettings, address_of
from config.sentences import Sentence, sentence

PATIENCE = 2.5  # seconds
REPEAT_EVERY = 0.5  # over UDP
FRESH_FOR = 1.0


class Response(NamedTuple):
    status: int
    head: str


class Pbx:
    def __init__(self, settings: SipSettings) -> None:
        self._settings = settings
        self._asking: asyncio.Task[bool] | None = None
        self._answered_at = -math.inf

    @property
    def has_ever_answered(self) -> bool:
        return self._answered_at > -math.inf

    async def answers(self) -> bool:
        """Any response counts. Calls that ask together share one request."""
        if asyncio.get_running_loop().time() - self._answered_at < FRESH_FOR:
            return True
        if not self._asking or self._asking.done():
            self._asking = asyncio.create_task(self._answers())
        return await asyncio.shield(self._asking)

    async def login_trouble(self) -> Sentence | None:
        """A REGISTER with no Contact only lists the account's registrations (RFC 3261, 10.2.3)."""
        registers = self._settings.registers
        status = await self._ask("REGISTER" if registers else "OPTIONS", logs_in=True)
        if status is None:
            return NO_ANSWER_FROM_PBX
        if status in (401, 407) or (registers and status in (403, 404)):
            return login_refused(status)
        return sentence("The PBX is out of service (SIP {status})", status=status) if status == 503 else None

    async def _answers(self) -> bool:
        if is_there := await self._ask("OPTIONS", logs_in=False) is not None:
            self._answered_at = asyncio.get_running_loop().time()
        return is_there

    async def _ask(self, method: str, *, logs_in: bool) -> int | None:
        """Returns the final status, or None if there was none."""
        settings = self._settings
        try:
            async with asyncio.timeout(PATIENCE):
                with closing(await _connect(settings, settings.transport)) as link:
                    dialogue = _Dialogue(link, settings, method)
                    response = await dialogue.ask()
                    if logs_in and response.status in (401, 407):
                        login = settings.auth_username or settings.username, settings.secret
                        if proof := digest.answer(response.head, method, dialogue.uri, *login):
                            response = await dialogue.ask(proof)
                    return response.status
        except OSError:
            return None


class _Dialogue:
    def __init__(self, link: socket.socket, settings: SipSettings, method: str) -> None:
        self._link, self._settings, self._method = link, settings, method
        self.uri = f"sip:{settings.server}"
        self._id, self._numbers = secrets.token_hex(12), count(1)
        self._unread = b""

    async def ask(self, *more_headers: str) -> Response:
        settings, loop, branch = self._settings, asyncio.get_running_loop(), f"z9hG4bK{secrets.token_hex(8)}"
        account = f"<sip:{settings.username}@{settings.server}>"
        lines = (
            f"{self._method} {self.uri} SIP/2.0",
            f"Via: SIP/2.0/{settings.transport.upper()} {Address(*self._link.getsockname()[:2])};branch={branch};rport",
            "Max-Forwards: 70",
            f"From: {account};tag={self._id[:10]}",
            f"To: {account}",
            f"Call-ID: {self._id}",
            f"CSeq: {next(self._numbers)} {self._method}",
            *more_headers,
            "Content-Length: 0",
        )
        while True:
            await loop.sock_sendall(self._link, "\r\n".join((*lines, "", "")).encode())
            try:
                async with asyncio.timeout(REPEAT_EVERY if settings.transport == "udp" else None):
                    return await self._final_response(branch)
            except TimeoutError:
                continue

    async def _final_response(self, branch: str) -> Response:
        while True:
            while b"\r\n\r\n" not in self._unread:
                if not (more := await asyncio.get_running_loop().sock_recv(self._link, 65535)):
                    raise ConnectionResetError
                self._unread += more
            raw, _, self._unread = self._unread.partition(b"\r\n\r\n")
            head = raw.decode(errors="replace")  # it may start with the body of the response before it
            if (status := re.search(r"SIP/2\.0 ([2-6][0-9]{2})", head)) and branch in head:
                return Response(int(status[1]), head)


async def own_address(settings: SipSettings) -> Address:
    """Where to listen. The PBX is told this address, so it cannot be "any"."""
    host, port = address_of(settings.listen) if settings.listen else ("0.0.0.0", 0)
    if host in ("0.0.0.0", "::"):
        with closing(await _connect(settings, "udp")) as link:  # which sends nothing
            host = link.getsockname()[0]
    return Address(host, port)


async def _connect(settings: SipSettings, transport: str) -> socket.socket:
    loop, kind = asyncio.get_running_loop(), socket.SOCK_STREAM if transport == "tcp" else socket.SOCK_DGRAM
    ours = address_of(settings.listen).host if settings.listen else None
    wanted = socket.AF_UNSPEC if ours is None else socket.AF_INET6 if ":" in ours else socket.AF_INET
    found = await loop.getaddrinfo(*address_of(settings.server), family=wanted, type=kind)
    family, *_, server = min(found, key=lambda one: one[0] != socket.AF_INET)
    link = socket.socket(family, kind)
    try:
        link.setblocking(False)
        if ours:
            link.bind((ours, 0))
        await loop.sock_connect(link, server)
    except BaseException:
        link.close()
        raise
    return link
