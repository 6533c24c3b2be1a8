"""The mailbox, when it is on: it is polled, and its replies and bounces go to the engine."""

import asyncio
from collections.abc import Collection
from contextlib import AsyncExitStack
from functools import partial

import structlog

from adapters.connection import Chore, Connection
from adapters.smtp import ADAPTER as SMTP
from adapters.smtp.imap.mailbox import Fetched, Mailbox, Unreadable
from adapters.smtp.imap.reading import read_mail
from adapters.smtp.imap.settings import ImapSettings
from adapters.smtp.oauth import AccessToken
from adapters.smtp.settings import SmtpSettings
from channels.provider import Bounce, Channel, Provider
from config.channels import MAIL
from config.refusals import Invalid, Unavailable
from config.sentences import Words
from dispatcher.delivery import bookmarks
from dispatcher.engine.clock import sleep

FAILURES_FOR_AN_ALARM = 3
LONGEST_PAUSE = 60  # seconds between tries that fail, since servers lock out a login that is tried too often

logger = structlog.get_logger()


class ImapConnection(Connection[ImapSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        self._mailbox = Mailbox(self.section, self._token())
        self._failures, self._failing_since = 0, 0.0
        self._polling = asyncio.Lock()
        stack.callback(self._mailbox.close)
        return []

    def chores(self) -> list[Chore]:
        return [self._keep_polling]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        try:
            async with AsyncExitStack() as stack:
                await self.open(stack)
                await self._mailbox.check()
        except (Unreadable, Invalid) as error:
            return {MAIL: error.reason if isinstance(error, Unreadable) else str(error)}
        return {MAIL: None}

    async def _keep_polling(self) -> None:
        every = self.section.poll_seconds
        while True:
            try:
                await self.poll()
            except Exception as error:  # the bookmark has not moved, so the next round reads the same mails
                logger.warning("poll_failed", provider=self.inbound.provider, error=type(error).__name__)
            doublings = min(max(self._failures - FAILURES_FOR_AN_ALARM, 0), 10)
            await sleep(self.inbound.engine.clock, max(every, min(every * 2**doublings, LONGEST_PAUSE)))

    async def poll(self) -> None:
        async with self._polling:
            await self._read_to_the_end()

    async def _read_to_the_end(self) -> None:
        engine, name, is_all = self.inbound.engine, self.inbound.provider, False
        while not is_all:
            bookmark, began_at = await engine.run(partial(bookmarks.begin_reading, name=name))
            try:
                batch = await self._mailbox.read(bookmark, bookmark.read_at - bookmarks.OVERLAP)
            except Unreadable as error:
                logger.warning("mailbox_unreadable", reason=str(error))
                self._failing_since = self._failing_since if self._failures else began_at
                self._failures += 1
                if self._failures >= FAILURES_FOR_AN_ALARM:
                    note = partial(
                        bookmarks.note_unreadable,
                        name=name,
                        reason=error.reason,
                        since=self._failing_since,
                        every=self.section.poll_seconds,
                    )
                    await engine.run(note)
                return
            self._failures, is_all = 0, batch.is_all
            # A mailbox that is new to us, or rebuilt, also yields old mail.
            news_from = bookmarks.news_from(bookmark) if batch.numbering != bookmark.numbering else 0
            for mail in batch.mails:
                await self._take(mail, is_old=(mail.arrived_at or began_at) < news_from)
            reached = bookmarks.Bookmark(began_at if is_all else bookmark.read_at, batch.numbering, batch.last_number)
            await engine.run(partial(bookmarks.move, name=name, reached=reached))

    async def _take(self, mail: Fetched, is_old: bool) -> None:
        """Old mail is taken only if it has a token, which dates it."""
        try:
            news = await asyncio.to_thread(read_mail, mail.content, mail.arrived_at)
            if isinstance(news, Bounce):
                await self.inbound.bounce(news)
            elif news and (news.tokens or not is_old):
                await self.inbound.mail(news)
        except Unavailable:
            raise
        except Exception:  # one mail must not block all those behind it
            logger.exception("mail_not_read")

    def _token(self) -> AccessToken | None:
        if self.section.password:
            return None
        smtp = self.site.sections.get(SMTP)
        if not (isinstance(smtp, SmtpSettings) and smtp.oauth):
            raise Invalid("imap.password", "imap.password: missing. Set it, or set [smtp.oauth]")
        return AccessToken(smtp.oauth, smtp.ca_file, self.section.timeout_seconds)
