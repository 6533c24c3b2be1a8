"""The `[twilio]` section of the settings."""

import re
from pathlib import Path
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, SecretStr, field_validator, model_validator

from adapters.adapter import ProviderSection, Speed
from adapters.twilio.reachability import is_private
from config.channels import Channel
from config.languages.fields import KnownLanguage
from config.sections import Concurrency, Rate, Seconds, Sender, web_address


class TwilioSettings(ProviderSection):
    account_sid: str
    auth_token: SecretStr = Field(min_length=1)
    api_key: str | None = None
    api_secret: SecretStr | None = None
    from_number: Sender
    proxy: SecretStr | None = None  # it may hold a password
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

    @field_validator("api_key")
    @classmethod
    def _key(cls, sid: str | None) -> str | None:
        if sid and not re.fullmatch(r"SK[0-9A-Za-z]+", sid.strip()):
            raise ValueError("must be an API key's SID, which starts with SK")
        return sid.strip() if sid else None

    @field_validator("proxy")
    @classmethod
    def _http_proxy(cls, proxy: SecretStr | None) -> SecretStr | None:
        if not proxy:
            return None
        try:
            parts = urlsplit(proxy.get_secret_value())
            web_address(f"http://{parts.netloc.rpartition('@')[2]}")
            if parts.scheme == "http" and parts.path in ("", "/") and not (parts.query or parts.fragment):
                return proxy
        except ValueError:
            pass  # its words may quote the password
        raise ValueError("must look like http://user:password@proxy.example.org:3128, with the login percent-encoded")

    @model_validator(mode="after")
    def _key_has_its_secret(self) -> Self:
        if bool(self.api_key) != bool(self.api_secret):
            raise ValueError("needs both api_key and api_secret, or neither")
        return self

    @property
    def login(self) -> str:
        return f"{self.api_key or self.account_sid}:{(self.api_secret or self.auth_token).get_secret_value()}"

    @property
    def sender_is_a_number(self) -> bool:
        return bool(re.fullmatch(r"\+[0-9]+", self.from_number))

    def shown_sender(self, channel: Channel) -> str | None:
        return self.from_number if channel == "sms" or self.sender_is_a_number else None

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.segments_per_second if channel == "sms" else self.calls_per_second, self.concurrency)

    def warnings(self, public_url: str) -> list[str]:
        if is_private(public_url):
            return [f"Twilio cannot reach public_url, a private address, so key presses would be lost: {public_url}"]
        return []
