"""The `[imap]` section of the settings."""

import re
from pathlib import Path
from typing import Literal

from pydantic import SecretStr, field_validator

from adapters.adapter import ProviderSection
from config.channels import Channel
from config.sections import Host, Port, Seconds


class ImapSettings(ProviderSection):
    host: Host
    port: Port | None = None  # by `tls`: 993 or 143
    username: str
    password: SecretStr | None = None  # without one, `smtp.oauth` is used
    folder: str = "INBOX"
    tls: Literal["implicit", "starttls", "none"] = "implicit"
    ca_file: Path | None = None
    poll_seconds: Seconds = 5
    timeout_seconds: Seconds = 30

    @field_validator("folder")
    @classmethod
    def _plain(cls, folder: str) -> str:
        if not re.fullmatch(r"[ -~]+", folder):
            raise ValueError("must be a folder's name in ASCII, such as INBOX")
        return folder

    def speed(self, channel: Channel) -> None:
        return None
