"""The mail server, when it is on."""

from contextlib import AsyncExitStack

from adapters.connection import Connection
from adapters.smtp.mail import Smtp
from adapters.smtp.settings import SmtpSettings
from channels.provider import Provider


class SmtpConnection(Connection[SmtpSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        return [await stack.enter_async_context(Smtp(self.section))]
