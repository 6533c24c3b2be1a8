"""Sending a text as short data."""

import re

from adapters.tetra import outcomes
from adapters.tetra.arrivals import Arrivals
from adapters.tetra.outcomes import InDoubt, Trouble
from adapters.tetra.pdus import TEXT_HEADER_BYTES, text_pdu
from adapters.tetra.radio import Radio
from adapters.tetra.reports import Reports, provider_id
from adapters.tetra.settings import HIGHEST_ADDRESS, TetraSettings
from adapters.tetra.splitting import in_latin_1, split
from channels.provider import Channel, Outgoing, Provider
from config.sentences import Words, sentence
from dispatcher.engine.live_state import LiveState
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused, Unknown

MOST_PARTS = 99


class Tetra(Provider):
    name = "tetra"
    channel: Channel = "radio"

    def __init__(
        self, settings: TetraSettings, radio: Radio, reports: Reports, arrivals: Arrivals, state: LiveState
    ) -> None:
        self.rate, self.concurrency = settings.parts_per_second, 1
        self.stands_by = True  # until it is known that no other node has the radio
        self._radio, self._reports, self._arrivals, self._state = radio, reports, arrivals, state

    async def probe(self) -> Words | None:
        return None if self.stands_by else await self._radio.check()

    async def send(self, outgoing: Outgoing) -> Outcome:
        address = outgoing.address
        if not is_address(address):
            return Refused(outcomes.NOT_AN_ADDRESS, recipient_fault=True)
        if trouble := await self._radio.check():
            return Deferred(trouble, provider_fault=True)
        parts = split(in_latin_1(outgoing.text), self._radio.longest - TEXT_HEADER_BYTES) or [""]
        if len(parts) > MOST_PARTS:
            return Refused(sentence("The text is too long for a radio"), recipient_fault=True)
        self._arrivals.asked(address)
        self._reports.recall(self._state, address)
        references = self._reports.expect(address, outgoing.attempt, len(parts))
        for already_sent, (reference, part) in enumerate(zip(references, parts, strict=True)):
            if failure := await self._send_part(address, text_pdu(reference, part, outgoing.to_group)):
                return Unknown(failure.reason, failure.provider_fault) if already_sent else failure
        return Accepted(provider_id(outgoing.attempt, references))

    async def _send_part(self, address: str, pdu: bytes) -> Deferred | Refused | Unknown | None:
        try:
            error = await self._radio.transmit(address, pdu)
        except InDoubt as doubt:
            return Unknown(doubt.reason, provider_fault=True)
        except Trouble as trouble:
            return Deferred(trouble.reason, provider_fault=True)
        return outcomes.refusal(error) if error else None


def is_address(address: str) -> bool:
    return re.fullmatch(r"[1-9][0-9]{0,7}", address) is not None and int(address) <= HIGHEST_ADDRESS
