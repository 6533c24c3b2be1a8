"""The settings that belong to no provider. adapters/settings.py adds the providers' sections to them."""

import json
import re
import shlex
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

import phonenumbers
from pydantic import Field, SecretStr, field_validator, model_validator
from pydantic_settings import BaseSettings, NoDecode, PydanticBaseSettingsSource

from config.cap_settings import CapSettings
from config.languages.fields import LanguageFolders
from config.oidc_settings import OidcSettings
from config.sections import Section, web_address

SQLITE = "sqlite:///"


class SpeechSettings(Section):
    command: Annotated[tuple[str, ...] | None, NoDecode] = Field(None, repr=False)  # it may hold a key

    @field_validator("command", mode="before")
    @classmethod
    def _program_and_arguments(cls, command: object) -> object:
        if isinstance(command, str):
            try:
                command = json.loads(command) if command.lstrip().startswith("[") else shlex.split(command)
            except ValueError:
                raise ValueError("has a quote or bracket that is not closed") from None
        if not command:
            return None
        if not isinstance(command, list | tuple) or not command[0] or any("\0" in str(word) for word in command):
            raise ValueError('must be a program and its arguments, such as ["/usr/local/bin/say", "{language}"]')
        if {"|", ">", "<", "&&"} & set(map(str, command)):
            raise ValueError("is not run by a shell: put a pipe or a redirection in a script")
        return command


class SiteSettings(BaseSettings, extra="forbid", hide_input_in_errors=True):
    """Built directly, it holds only what it is given: a demo or a test cannot pick up a real account."""

    database_url: str = Field(SQLITE + "tocsin.db", repr=False)
    listen: str = "127.0.0.1:8112"
    public_url: str = ""  # never ends in a slash
    region: str | None = None
    language_folders: LanguageFolders = []
    retention_days: int | None = Field(None, ge=7, le=36500)
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    heartbeat_url: SecretStr | None = None
    heartbeat_seconds: float = Field(60, ge=1, le=86400)
    speech: SpeechSettings = SpeechSettings()
    cap: CapSettings = CapSettings()
    oidc: OidcSettings | None = None

    @property
    def listen_host(self) -> str:
        return self.listen.rpartition(":")[0].strip("[]")

    @property
    def listen_port(self) -> int:
        return int(self.listen.rpartition(":")[2])

    @classmethod
    def settings_customise_sources(
        cls, settings_cls: type[BaseSettings], init_settings: PydanticBaseSettingsSource, *_: Any, **__: Any
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return (init_settings,)

    @field_validator("database_url")
    @classmethod
    def _database(cls, url: str) -> str:
        if not re.match(r"sqlite:///[^?]|postgres(ql)?(\+asyncpg)?://", url):
            raise ValueError("must look like sqlite:///tocsin.db or postgresql://user@host/db")
        return url

    @field_validator("listen")
    @classmethod
    def _host_and_port(cls, listen: str) -> str:
        match = re.fullmatch(r"(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})", listen)
        if not match or int(match[1]) > 65535:
            raise ValueError("must be a host and a port, such as 127.0.0.1:8112 or [::1]:8112")
        return listen

    @field_validator("public_url")
    @classmethod
    def _public_address(cls, url: str) -> str:
        return url and web_address(url)

    @field_validator("heartbeat_url")
    @classmethod
    def _monitor_address(cls, url: SecretStr | None) -> SecretStr | None:
        if not url:
            return None
        try:
            parts = urlsplit(url.get_secret_value())
            web_address(f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}")  # a login and a query are fine here
        except ValueError:
            raise ValueError("must be an address such as https://monitor.example.org/ping/abc") from None
        return url

    @field_validator("region")
    @classmethod
    def _country(cls, region: str | None) -> str | None:
        if region and region.upper() not in phonenumbers.SUPPORTED_REGIONS:
            raise ValueError("must be a two-letter country code, such as IS, NO, SE, GB or ID")
        return region.upper() if region else None

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: object) -> object:
        return level.lower() if isinstance(level, str) else level

    @model_validator(mode="after")
    def _reached_where_it_listens(self) -> Self:
        self.public_url = self.public_url or f"http://{self.listen}"
        return self
