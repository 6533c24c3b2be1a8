"""Matching delivery reports to what was sent. A report has only an address and a reference of one byte."""

import re
import secrets
from collections import defaultdict
from dataclasses import dataclass

from adapters.tetra import outcomes
from adapters.tetra.pdus import Report
from dispatcher.engine.live_state import LiveState
from policies.exchange.outcomes import Receipt

REFERENCES = 256


@dataclass
class _Sent:
    attempt: str
    unreported: set[int]


class Reports:
    """Each address has its own references, so that one is used again only after 256 parts to the same radio."""

    def __init__(self) -> None:
        self._sent: defaultdict[str, dict[int, _Sent]] = defaultdict(dict)
        self._last: dict[str, int] = {}

    def forget(self) -> None:
        """For when another node has the radio, and uses references that this one does not see."""
        self._sent.clear()
        self._last.clear()

    def has_sent_to(self, address: str) -> bool:
        return address in self._last

    def expect(self, address: str, attempt: str, parts: int) -> list[int]:
        """Returns the reference of each part."""
        last = self._last.get(address, secrets.randbelow(REFERENCES))
        references = [(last + step) % REFERENCES for step in range(1, parts + 1)]
        self._note(address, attempt, references)
        return references

    def recall(self, state: LiveState, address: str) -> None:
        """Learns from the stored provider ids what went to an address before a restart, or from another node."""
        if address in self._last:
            return
        messages = (one for incident in state.incidents.values() for one in incident.outbox.messages)
        ours = [one for one in messages if one.address == address and one.provider == "tetra"]
        for message in sorted(ours, key=lambda one: one.handed_over_at or 0):
            if found := re.fullmatch(r"(.+)/((?:[0-9a-f]{2})+)", message.provider_id or ""):
                self._note(address, found[1], list(bytes.fromhex(found[2])))

    def receipt(self, address: str, report: Report) -> Receipt | None:
        """A text is delivered when all its parts are, and has failed when one has."""
        sent = self._sent.get(address, {}).get(report.reference)
        if not sent or report.reference not in sent.unreported:
            return None
        receipt = outcomes.receipt(sent.attempt, report.status)
        is_partial = receipt and receipt.status == "delivered" and len(sent.unreported) > 1
        return Receipt(sent.attempt, "sent") if is_partial else receipt

    def note_stored(self, address: str, report: Report) -> None:
        """Until then the report may be tried again, and must give the same receipt."""
        if report.status in outcomes.DELIVERED and (sent := self._sent.get(address, {}).get(report.reference)):
            sent.unreported.discard(report.reference)

    def _note(self, address: str, attempt: str, references: list[int]) -> None:
        self._sent[address] |= dict.fromkeys(references, _Sent(attempt, set(references)))
        self._last[address] = references[-1]


def provider_id(attempt: str, references: list[int]) -> str:
    return f"{attempt}/{bytes(references).hex()}"
