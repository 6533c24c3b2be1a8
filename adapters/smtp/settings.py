"""The `[smtp]` section of the settings."""

import re
from email.utils import parseaddr
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import SecretStr, field_validator, model_validator

from adapters.adapter import ProviderSection, Speed
from config.channels import Channel
from config.sections import Concurrency, Host, Login, Port, Rate, Seconds, Section, web_address

_MICROSOFT = re.compile(r"smtp(-legacy)?\.office365\.(com|us)\.?", re.IGNORECASE)


class OAuthSettings(Section):
    token_url: str
    client_id: str
    client_secret: SecretStr
    scope: str = "https://outlook.office365.com/.default"

    @field_validator("token_url")
    @classmethod
    def _encrypted(cls, url: str) -> str:
        parts = urlsplit(web_address(url))
        if parts.scheme != "https" and parts.hostname not in ("localhost", "127.0.0.1", "::1"):
            raise ValueError("must begin with https://, since the secret is sent to it")
        return url


class SmtpSettings(Login, ProviderSection):
    host: Host
    port: Port | None = None  # by `tls`: 587, 465 or 25
    sender: str
    oauth: OAuthSettings | None = None
    tls: Literal["starttls", "implicit", "none"] = "starttls"
    ca_file: Path | None = None
    concurrency: Concurrency = 5
    mails_per_second: Rate = 0
    timeout_seconds: Seconds = 30

    @field_validator("sender")
    @classmethod
    def _mailbox(cls, sender: str) -> str:
        if not sender.isprintable() or not re.fullmatch(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)*", parseaddr(sender)[1]):
            raise ValueError("must be a mail address, such as tocsin@example.org or Tocsin <tocsin@example.org>")
        return sender

    @model_validator(mode="after")
    def _one_login(self) -> Self:
        if self.oauth and (self.password or not self.username):
            raise ValueError("with [smtp.oauth], needs the mailbox's address as username, and no password")
        return self

    def warnings(self, public_url: str) -> list[str]:
        if not _MICROSOFT.fullmatch(self.host):
            return []
        found = ["Microsoft 365 is turning off password login for SMTP: set [smtp.oauth]"] if self.password else []
        if not 0 < self.mails_per_second <= 0.5 or self.concurrency > 3:
            found.append(
                "Microsoft 365 takes 30 mails a minute on 3 connections: "
                "set smtp.mails_per_second = 0.5 and smtp.concurrency = 3"
            )
        return found

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.mails_per_second, self.concurrency)
