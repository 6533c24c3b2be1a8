"""Email through a pool of reused SMTP connections."""

import asyncio
import socket
import ssl
import time
from email.utils import parseaddr
from typing import Self

import aiosmtplib

from adapters.smtp.mime import compose, wire_address
from adapters.smtp.oauth import AccessToken, NoToken
from adapters.smtp.outcomes import failure
from adapters.smtp.settings import SmtpSettings
from channels.provider import Channel, Outgoing
from config.refusals import Invalid
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Outcome, Refused

PORTS = {"starttls": 587, "implicit": 465, "none": 25}
LONGEST_IDLE = 60  # seconds; after that a firewall may have dropped the connection without a word
SMTP_ERRORS = (aiosmtplib.SMTPException, OSError, NoToken)
BAD_ADDRESS = Refused(sentence("The mail address is not valid"), recipient_fault=True)


class Smtp:
    name = "smtp"
    channel: Channel = "email"

    def __init__(self, settings: SmtpSettings) -> None:
        self.rate = settings.mails_per_second
        self.concurrency = settings.concurrency
        self._settings = settings
        self._sender_name, sender = parseaddr(settings.sender)
        try:
            self._sender = wire_address(sender)
        except ValueError:
            raise Invalid("smtp.sender", "smtp.sender: must be a mail address, such as tocsin@example.org") from None
        self._tls = None if settings.tls == "none" else ssl.create_default_context(cafile=settings.ca_file)
        self._token = settings.oauth and AccessToken(settings.oauth, settings.ca_file, settings.timeout_seconds)
        self._slots = asyncio.Semaphore(settings.concurrency)
        self._idle: list[tuple[aiosmtplib.SMTP, float]] = []
        # Strict servers want a full name, and looking ours up can hang while the network is down.
        host = socket.gethostname()
        self._greeting_name = host if "." in host and host.isascii() else self._sender.rpartition("@")[2]

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        idle, self._idle = self._idle, []
        await asyncio.gather(*(connection.quit(timeout=1) for connection, _ in idle), return_exceptions=True)
        for connection, _since in idle:
            connection.close()

    async def find(self, outgoing: Outgoing) -> Accepted | None:
        return None  # SMTP has no way to ask

    async def probe(self) -> Words | None:
        """Begins a mail to ourselves, since Postfix refuses a client or a sender only once a recipient is named."""
        connection = self._new_connection()
        try:
            async with asyncio.timeout(self._settings.timeout_seconds):
                await self._connect(connection)
                await connection.mail(self._sender, encoding="utf-8")
                await connection.rcpt(self._sender, encoding="utf-8")
                await connection.quit()
        except SMTP_ERRORS as error:
            outcome = failure(error, content_sent=False)
            if outcome.provider_fault or not isinstance(error, aiosmtplib.SMTPRecipientRefused):
                return outcome.reason  # the sender need not be an address that takes mail
        finally:
            connection.close()
        return None

    async def send(self, outgoing: Outgoing) -> Outcome:
        try:
            recipient = wire_address(outgoing.address)
        except ValueError:
            return BAD_ADDRESS
        async with self._slots:
            return await self._deliver(recipient, compose(outgoing, self._sender_name, self._sender, recipient))

    async def _deliver(self, recipient: str, mail: bytes) -> Outcome:
        options = [] if (self._sender + recipient).isascii() else ["SMTPUTF8"]
        connection = self._idle_connection() or self._new_connection()
        content_sent = reusable = False
        try:
            async with asyncio.timeout(self._settings.timeout_seconds):
                if not await self._resumed(connection, options):
                    connection = self._new_connection()
                    await self._connect(connection)
                    if options and not await _takes_utf8(connection):
                        return Refused(
                            sentence("The mail server cannot take an address with such letters before the @"),
                            recipient_fault=True,
                        )
                    await connection.mail(self._sender, options=options, encoding="utf-8")
                await connection.rcpt(recipient, encoding="utf-8")
                content_sent = True
                await connection.data(mail)
            reusable = True
            return Accepted()
        except SMTP_ERRORS as error:  # first, because a certificate error is also a ValueError
            return failure(error, content_sent=content_sent)
        except ValueError:
            return BAD_ADDRESS
        finally:
            # After a failure or a cancellation, its answers may be out of step with our commands.
            if reusable:
                self._idle.append((connection, time.monotonic()))
            else:
                connection.close()

    async def _connect(self, connection: aiosmtplib.SMTP) -> None:
        await connection.connect()  # a password login is part of it
        if self._token:
            try:
                await self._present_token(connection, self._token)
            except aiosmtplib.SMTPAuthenticationError:  # it may have been revoked before its time
                connection.close()
                await connection.connect()
                await self._present_token(connection, self._token)

    async def _present_token(self, connection: aiosmtplib.SMTP, source: AccessToken) -> None:
        token = await source.get()
        try:
            await connection.auth_xoauth2(self._settings.username or "", token)
        except aiosmtplib.SMTPAuthenticationError:
            source.refused(token)
            raise

    async def _resumed(self, connection: aiosmtplib.SMTP, options: list[str]) -> bool:
        """Begin a mail on a used connection. Servers drop idle ones, and limit the mails on each."""
        if connection.is_connected:
            try:
                patience = self._settings.timeout_seconds / 4
                await connection.mail(self._sender, options=options, encoding="utf-8", timeout=patience)
                return True
            except SMTP_ERRORS:
                connection.close()
        return False

    def _idle_connection(self) -> aiosmtplib.SMTP | None:
        while self._idle:
            connection, since = self._idle.pop()
            if connection.is_connected and time.monotonic() - since < LONGEST_IDLE:
                return connection
            connection.close()
        return None

    def _new_connection(self) -> aiosmtplib.SMTP:
        settings = self._settings
        return aiosmtplib.SMTP(
            hostname=settings.host,
            port=settings.port or PORTS[settings.tls],
            username=None if settings.oauth else settings.username or None,
            password=settings.password.get_secret_value() if settings.password else None,
            local_hostname=self._greeting_name,
            use_tls=settings.tls == "implicit",
            start_tls=settings.tls == "starttls",
            tls_context=self._tls,
            timeout=None,
        )


async def _takes_utf8(connection: aiosmtplib.SMTP) -> bool:
    if connection.is_ehlo_or_helo_needed:
        await connection.ehlo()
    return connection.supports_extension("smtputf8")
