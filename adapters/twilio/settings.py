"""The `[twilio]` section of the settings."""

import re
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field, SecretStr, field_validator

from adapters.adapter import ProviderSection, Speed
from adapters.twilio.reachability import is_private
from config.channels import Channel
from config.languages.fields import KnownLanguage
from config.sections import Concurrency, Rate, Seconds, Sender, web_address


class TwilioSettings(ProviderSection):
    account_sid: str
    auth_token: SecretStr = Field(min_length=1)
    from_number: Sender
    base_url: Annotated[str, AfterValidator(web_address)] = "https://api.twilio.com"
    segments_per_second: Rate = 10
    calls_per_second: Rate = 1
    concurrency: Concurrency = 50
    timeout_seconds: Seconds = 15
    ring_seconds: int = Field(30, ge=5, le=600)
    poll_seconds: float = Field(15, ge=0)  # 0 turns polling off
    voices: dict[KnownLanguage, str] = Field({})
    ca_file: Path | None = None

    @field_validator("account_sid")
    @classmethod
    def _account(cls, sid: str) -> str:
        if not re.fullmatch(r"AC[0-9A-Za-z]+", sid.strip()):
            raise ValueError("must be the account's SID, which starts with AC")
        return sid.strip()

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.segments_per_second if channel == "sms" else self.calls_per_second, self.concurrency)

    def warnings(self, public_url: str) -> list[str]:
        if is_private(public_url):
            return [f"Twilio cannot reach public_url, a private address, so key presses would be lost: {public_url}"]
        return []
