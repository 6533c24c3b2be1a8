"""The `[kannel]` section of the settings."""

import re
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, field_validator

from adapters.adapter import ProviderSection, Speed
from config.channels import Channel
from config.sections import Concurrency, Rate, Seconds, Sender, web_address


class KannelSettings(ProviderSection):
    url: str  # of smsbox's sendsms
    username: str = Field(min_length=1)
    password: SecretStr = Field(min_length=1)
    from_number: Sender
    webhook_secret: SecretStr
    status_url: SecretStr | None = None  # of bearerbox; it holds a password
    segments_per_second: Rate = 10
    concurrency: Concurrency = 10
    timeout_seconds: Seconds = 5

    @field_validator("url")
    @classmethod
    def _sendsms(cls, url: str) -> str:
        url = web_address(url)
        return url if urlsplit(url).path else f"{url}/cgi-bin/sendsms"

    @field_validator("webhook_secret")
    @classmethod
    def _fits_in_an_address(cls, secret: SecretStr) -> SecretStr:
        # Kannel would read a percent escape in its addresses as one of its own placeholders.
        if not re.fullmatch(r"[A-Za-z0-9._~-]{8,200}", secret.get_secret_value()):
            raise ValueError("must be 8 to 200 letters, digits or . _ ~ -, such as `openssl rand -hex 16` prints")
        return secret

    @field_validator("status_url")
    @classmethod
    def _status_page(cls, url: SecretStr | None) -> SecretStr | None:
        try:
            if url:
                web_address(url.get_secret_value().partition("?")[0])
        except ValueError:
            raise ValueError("must be an address such as http://127.0.0.1:13000/status.txt?password=...") from None
        return url

    def shown_sender(self, channel: Channel) -> str:
        return self.from_number

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.segments_per_second, self.concurrency)
