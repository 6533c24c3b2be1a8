"""Sending a page."""

import asyncio

from adapters.snpp.dialogue import Dialogue, Garbled, Rejected, Step
from adapters.snpp.outcomes import failure
from adapters.snpp.settings import ONE_WORD, SnppSettings
from channels.provider import Outgoing, Provider
from channels.wording.seven_bits import seven_bits
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Outcome, Refused


class Pages(Provider):
    name = "snpp"
    channel = "pager"

    def __init__(self, settings: SnppSettings) -> None:
        self._settings = settings
        self.rate, self.concurrency = settings.speed(self.channel)

    async def send(self, outgoing: Outgoing) -> Outcome:
        if not ONE_WORD.fullmatch(outgoing.address):
            return Refused(sentence("The pager id has a space or a character outside ASCII"), recipient_fault=True)
        # A line break would start a new command, so the text is made one line here too, whoever worded it.
        return await self._converse(("PAGE", outgoing.address), ("MESS", seven_bits(outgoing.text)), ("SEND",))

    async def probe(self) -> Words | None:
        outcome = await self._converse()
        return None if isinstance(outcome, Accepted) else outcome.reason

    async def _converse(self, *commands: tuple[Step, *tuple[str, ...]]) -> Outcome:
        settings, dialogue = self._settings, Dialogue()
        try:
            async with asyncio.timeout(settings.timeout_seconds):
                await dialogue.open(settings.host, settings.port)
                if settings.login:
                    await dialogue.command("LOGI", *settings.login)
                for command in commands:
                    await dialogue.command(*command)
        except (OSError, Rejected, Garbled) as error:
            return failure(error, dialogue.step)
        finally:
            await dialogue.close()
        return Accepted()
