"""One Twilio account: its connections, and the addresses at which it calls us back."""

from contextlib import AsyncExitStack
from typing import Self
from urllib.parse import quote

from adapters.twilio.reachability import can_call_back
from adapters.twilio.rest import Rest
from adapters.twilio.settings import TwilioSettings
from adapters.twilio.twiml import spoken
from config.languages import Language

# Left alone, Twilio retries a webhook once, and only if it could not connect.
RETRY_OVERRIDES = "#rc=3&rp=all"


class TwilioAccount:
    """Enter it before its senders. Leaving it closes whatever they have left open."""

    def __init__(self, settings: TwilioSettings, public_url: str) -> None:
        self.settings = settings
        self.path = f"/2010-04-01/Accounts/{settings.account_sid}"
        self.gets_webhooks = can_call_back(settings.base_url, public_url)
        self._webhooks = public_url.rstrip("/") + "/webhooks/twilio"
        self._pools = AsyncExitStack()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._pools.aclose()

    def open_pool(self) -> Rest:
        rest = Rest(self.settings)
        self._pools.push_async_callback(rest.close)
        return rest

    def status_url(self, attempt: str) -> str:
        return f"{self._webhooks}/status?attempt={quote(attempt, safe='')}{RETRY_OVERRIDES}"

    def say(self, text: str, language: Language, *, attempt: str | None = None, turn: int = 1) -> str:
        """TwiML that speaks the text once and hangs up or, given an attempt, twice while waiting for one key."""
        keys_url = attempt and f"{self._webhooks}/keys?attempt={quote(attempt, safe='')}&turn={turn}{RETRY_OVERRIDES}"
        return spoken(text, language, self.settings.voices, keys_url=keys_url, twice=bool(attempt))
