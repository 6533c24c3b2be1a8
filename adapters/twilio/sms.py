"""SMS through Twilio."""

from functools import lru_cache
from urllib.parse import quote_plus

from adapters.twilio.account import TwilioAccount
from adapters.twilio.sender import TwilioSender
from channels.provider import Channel, Incoming, Outgoing
from policies.exchange.outcomes import Outcome

SHORTEST_VALIDITY, LONGEST_VALIDITY = 6, 36_000  # seconds; Twilio advises more than 5


class TwilioSms(TwilioSender):
    channel: Channel = "sms"
    collection = "Messages"

    def __init__(self, account: TwilioAccount) -> None:
        super().__init__(account)
        self.rate = account.settings.segments_per_second

    async def send(self, outgoing: Outgoing) -> Outcome:
        validity = min(max(int(outgoing.valid_for), SHORTEST_VALIDITY), LONGEST_VALIDITY)
        return await self._create(outgoing, f"Body={_form_value(outgoing.text)}&ValidityPeriod={validity}")

    async def replies_since(self, since: float) -> list[Incoming]:
        """Texts to our number from that second on, oldest first, whether or not their webhooks arrived."""
        since = int(since)
        replies: dict[str, Incoming] = {}
        async for items in self._pages_back_to(since, 200, To=self._account.settings.from_number):
            for item in items:
                # One still `receiving` may lack part of its text, and would then never be read in full.
                whole = item.direction == "inbound" and item.status != "receiving"
                if whole and item.sender and (item.created_at or since) >= since:
                    replies[item.sid] = Incoming(item.sid, item.sender, item.body or "", item.created_at)
        oldest_first = list(replies.values())[::-1]  # within one second, only Twilio's order tells
        return sorted(oldest_first, key=lambda reply: reply.sent_at or since)


@lru_cache(maxsize=256)  # a call-out sends the same few texts to everyone
def _form_value(text: str) -> str:
    return quote_plus(text, errors="replace")
