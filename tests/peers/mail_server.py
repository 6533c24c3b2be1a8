"""A real SMTP server (aiosmtpd) that keeps what it is given."""

import asyncio
import base64
import email
import email.policy
from typing import NamedTuple

from aiosmtpd.smtp import SMTP, AuthResult

from adapters.smtp.settings import SmtpSettings
from tests.peers.loopback import HOST, Certificates, Server, free_port, until

HANG_UP, STALL = "hang up", "stall"


class Mail(NamedTuple):
    recipients: list[str]
    message: email.message.EmailMessage
    raw: bytes
    encrypted: bool

    @property
    def text(self):
        return self.message.get_body(["plain"]).get_content().replace("\r\n", "\n")

    @property
    def html(self):
        return self.message.get_body(["html"]).get_content().replace("\r\n", "\n")


class MailServer(Server):
    """Runs while entered. `tls` needs a folder for its certificates; `login` is a username and password."""

    def __init__(self, folder=None, *, tls="none", login=None, utf8=False):
        self.port = free_port()
        self.mails = []
        self.connections = []
        self._tls, self._login, self._utf8 = tls, login, utf8
        self._certificates = None if tls == "none" else Certificates(folder)
        self._faults = {"MAIL": [], "RCPT": [], "DATA": []}

    def settings(self, **changes):
        settings = {"host": HOST, "port": self.port, "sender": "tocsin@example.org", "tls": self._tls}
        if self._certificates:
            settings["ca_file"] = self._certificates.ca_file
        if self._login:
            settings["username"], settings["password"] = self._login
        return SmtpSettings(**settings | changes)

    async def start(self):
        context = self._certificates and self._certificates.server_context()

        def connect():
            session = SMTP(
                self,
                hostname="localhost",
                enable_SMTPUTF8=self._utf8,
                tls_context=context if self._tls == "starttls" else None,
                authenticator=self._authenticate,
                auth_require_tls=self._tls == "starttls",
            )
            self.connections.append(session)
            return session

        implicit = context if self._tls == "implicit" else None
        self._server = await asyncio.get_running_loop().create_server(connect, HOST, self.port, ssl=implicit)

    async def stop(self):
        self._server.close()
        self.drop_connections()
        await asyncio.sleep(0)

    def drop_connections(self):
        for session in self.connections:
            if session.transport:
                session.transport.abort()

    def fail_next(self, command, reply):
        """Meet the next MAIL, RCPT or DATA with this reply, HANG_UP or STALL. The last two still keep DATA's mail."""
        self._faults[command].append(reply)

    def to(self, address):
        return [mail for mail in self.mails if address in mail.recipients]

    async def mail_to(self, address, number=1):
        return (await until(lambda: self.to(address)[number - 1 :], f"mail {number} to {address}"))[0]

    async def handle_MAIL(self, server, session, envelope, address, _options):  # noqa: N802
        if self._login and not session.authenticated:
            return "530 5.7.0 Log in first"
        if fault := await self._fault("MAIL", server):
            return fault
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, _session, envelope, address, _options):  # noqa: N802
        if fault := await self._fault("RCPT", server):
            return fault
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, _session, envelope):  # noqa: N802
        if self._faults["DATA"][:1] in ([], [HANG_UP], [STALL]):
            message = email.message_from_bytes(envelope.content, policy=email.policy.default)
            encrypted = server.transport.get_extra_info("ssl_object") is not None
            self.mails.append(Mail(envelope.rcpt_tos, message, envelope.content, encrypted))
        return await self._fault("DATA", server) or "250 OK"

    async def _fault(self, command, server):
        fault = self._faults[command].pop(0) if self._faults[command] else None
        if fault == HANG_UP:
            server.transport.abort()
        if fault in (HANG_UP, STALL):
            await asyncio.Future()  # aiosmtpd cancels this when the connection goes
        return fault

    async def auth_XOAUTH2(self, _server, arguments):  # noqa: N802
        """The login's password serves as the token."""
        expected = "user={}\1auth=Bearer {}\1\1".format(*self._login)
        return AuthResult(success=base64.b64decode(arguments[1]).decode() == expected, handled=False)

    def _authenticate(self, _server, _session, _envelope, _mechanism, given):
        return AuthResult(success=(given.login.decode(), given.password.decode()) == self._login, handled=False)
