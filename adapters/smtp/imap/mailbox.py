"""Reading an IMAP folder without changing it. `imaplib` blocks, so it runs in a thread, under a time limit."""

import asyncio
import imaplib
import re
import socket
import ssl
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime
from typing import Any, NamedTuple, TypeVar

from adapters.smtp.imap.settings import ImapSettings
from adapters.smtp.oauth import AccessToken, NoToken
from config.sentences import Sentence, sentence
from dispatcher.delivery.bookmarks import Bookmark

LARGEST_MAIL = 512 * 1024  # bytes that are read of one mail
MAILS_AT_ONCE = 50
DAY = 86400

_T = TypeVar("_T")


class Unreadable(Exception):
    """The server's own words are not passed on, because they may quote the login."""

    def __init__(self, reason: Sentence) -> None:
        super().__init__(str(reason))
        self.reason = reason


class _LoginRefused(Unreadable):
    pass


class Fetched(NamedTuple):
    content: bytes
    arrived_at: float | None


class Batch(NamedTuple):
    mails: list[Fetched]
    numbering: str
    last_number: int
    is_all: bool


class Mailbox:
    def __init__(self, settings: ImapSettings, token: AccessToken | None) -> None:
        self._settings, self._token = settings, token
        self._tls = ssl.create_default_context(cafile=settings.ca_file)
        self._client: imaplib.IMAP4 | None = None

    async def check(self) -> None:
        await self._run(self._examine)

    async def read(self, bookmark: Bookmark, since: float) -> Batch:
        """Returns the mails after the bookmark, oldest first. If its numbers are void, those that came `since`."""
        return await self._run(lambda client: self._read(client, bookmark, since))

    def close(self) -> None:
        """Also ends the wait of a thread that is still reading."""
        client, self._client = self._client, None
        if client:
            with suppress(OSError):
                client.socket().shutdown(socket.SHUT_RDWR)
            with suppress(OSError):
                client.shutdown()

    async def _run(self, action: Callable[[imaplib.IMAP4], _T]) -> _T:
        if self._client:
            with suppress(Unreadable):  # servers drop old connections, and those whose token has expired
                return await self._step(action, self._client)
        try:
            client = await self._connect()
        except _LoginRefused:
            if not self._token:
                raise
            client = await self._connect()  # with a new token
        return await self._step(action, client)

    async def _connect(self) -> imaplib.IMAP4:
        try:
            token = await self._token.get() if self._token else ""
        except NoToken as error:
            raise Unreadable(error.reason) from None
        client = self._client = await self._step(self._open)
        try:
            await self._step(self._log_in, client, token)
        except _LoginRefused:
            if self._token:
                self._token.refused(token)
            raise
        return client

    async def _step(self, action: Callable[..., _T], *arguments: object) -> _T:
        try:
            async with asyncio.timeout(self._settings.timeout_seconds):
                return await asyncio.to_thread(action, *arguments)
        except (Unreadable, imaplib.IMAP4.error, OSError, ValueError) as error:
            self.close()
            raise (error if isinstance(error, Unreadable) else Unreadable(_reason(error))) from None

    def _open(self) -> imaplib.IMAP4:
        settings, timeout = self._settings, self._settings.timeout_seconds
        if settings.tls == "implicit":
            return imaplib.IMAP4_SSL(settings.host, settings.port or 993, ssl_context=self._tls, timeout=timeout)
        return imaplib.IMAP4(settings.host, settings.port or 143, timeout)

    def _log_in(self, client: imaplib.IMAP4, token: str) -> None:
        settings = self._settings
        if settings.tls == "starttls":
            client.starttls(self._tls)
        user, password = settings.username, settings.password.get_secret_value() if settings.password else ""
        try:
            if token:
                # A refusal comes as a second challenge, which takes an empty answer.
                answers = iter([f"user={user}\1auth=Bearer {token}\1\1".encode()])
                client.authenticate("XOAUTH2", lambda _: next(answers, b""))
            elif "AUTH=PLAIN" in client.capabilities:  # unlike LOGIN, it carries any letters
                client.authenticate("PLAIN", lambda _: f"\0{user}\0{password}".encode())
            else:
                client.login(_quoted(user), password)
        except imaplib.IMAP4.abort:
            raise
        except (imaplib.IMAP4.error, UnicodeError):
            raise _LoginRefused(sentence("The mailbox refused our username, password or token")) from None

    def _examine(self, client: imaplib.IMAP4) -> tuple[str, int]:
        """Opens the folder, and returns a name for its present numbering, and the count of its mails."""
        settings = self._settings
        status, counts = client.select(_quoted(settings.folder), readonly=True)
        if status != "OK":
            raise Unreadable(sentence("The mailbox has no folder that we may read by the name in imap.folder"))
        validity = client.response("UIDVALIDITY")[1][-1] or b""
        return f"{settings.host} {settings.username} {settings.folder} {validity.decode()}", int(counts[-1] or 0)

    def _read(self, client: imaplib.IMAP4, bookmark: Bookmark, since: float) -> Batch:
        numbering, count = self._examine(client)
        last = bookmark.last_number if numbering == bookmark.numbering else _last_before(client, count, since)
        # `99:*` also finds the last mail if its number is lower.
        waiting = [uid for uid in _search(client, "UID", f"{last + 1}:*") if uid > last]
        mails, started = [], datetime.now(UTC)
        for uid in waiting[:MAILS_AT_ONCE]:
            mails += _fetch(client, uid)
            last = uid
            if (datetime.now(UTC) - started).total_seconds() > self._settings.timeout_seconds / 3:
                break  # on a slow line, a whole batch would never be in time
        return Batch(mails, numbering, last, is_all=not waiting or last == waiting[-1])


def _last_before(client: imaplib.IMAP4, count: int, since: float) -> int:
    """Returns the number after which to read: all since then, and one batch at least, in case a clock is wrong."""
    firsts = _search(client, f"{max(count - MAILS_AT_ONCE + 1, 1)}:*")[:1] if count else [1]
    # A search knows only days, in the server's zone.
    day = "-".join(format_datetime(datetime.fromtimestamp(since - DAY, UTC)).split()[1:4])
    if recent := _search(client, "SINCE", day):
        for line in _answer(client.uid("FETCH", f"{recent[0]}:*", "(UID INTERNALDATE)")):
            if (uid := re.search(rb"UID (\d+)", line or b"")) and (_arrival(line) or since) >= since:
                firsts.append(int(uid[1]))
    return min(firsts, default=1) - 1


def _search(client: imaplib.IMAP4, *criteria: str) -> list[int]:
    return sorted(int(uid) for line in _answer(client.uid("SEARCH", *criteria)) for uid in (line or b"").split())


def _fetch(client: imaplib.IMAP4, uid: int) -> list[Fetched]:
    """Returns nothing for a mail that has been deleted meanwhile."""
    parts = _answer(client.uid("FETCH", str(uid), f"(INTERNALDATE BODY.PEEK[]<0.{LARGEST_MAIL}>)"))
    facts = b" ".join(part[0] if isinstance(part, tuple) else part or b"" for part in parts)
    return [Fetched(part[1], _arrival(facts)) for part in parts if isinstance(part, tuple)]


def _arrival(facts: bytes) -> float | None:
    if found := re.search(rb'INTERNALDATE " ?(\d+)-(\w+)-([^"]+)"', facts):
        with suppress(ValueError):
            return parsedate_to_datetime(b" ".join(found.groups()).decode()).timestamp()
    return None


def _answer(response: tuple[str, list[Any]]) -> list[Any]:
    if response[0] != "OK":
        raise imaplib.IMAP4.error
    return response[1]


def _quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def _reason(error: Exception) -> Sentence:
    if isinstance(error, ssl.SSLCertVerificationError):
        return sentence("The mailbox's certificate is not trusted; see imap.ca_file")
    if isinstance(error, OSError) and not isinstance(error, ssl.SSLError):
        return sentence("The mailbox takes no connection or does not answer; check imap.host and imap.port")
    return sentence("The mailbox hung up or refused a command; check imap.tls and imap.port")
