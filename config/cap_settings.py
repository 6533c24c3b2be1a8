"""The settings for following agencies' feeds of CAP alerts."""

import json
import re
from typing import Annotated

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import NoDecode
from yarl import URL

from config.sections import Section, web_address

MAX_CAP_BYTES = 5 * 1024 * 1024  # of an alert or a feed


class CapSettings(Section):
    feeds: Annotated[tuple[SecretStr, ...], NoDecode] = Field((), max_length=50)  # an address may hold a key
    hosts: Annotated[tuple[str, ...], NoDecode] = ()
    poll_seconds: float = Field(60, ge=1, le=3600)

    @property
    def urls(self) -> list[URL]:
        return list(dict.fromkeys(URL(feed.get_secret_value()) for feed in self.feeds))

    @field_validator("feeds", mode="before")
    @classmethod
    def _one_or_many_feeds(cls, given: object) -> object:
        return _listed(given, r"[\s,]*\s[\s,]*|,(?=https?://)")  # a query may hold commas

    @field_validator("hosts", mode="before")
    @classmethod
    def _one_or_many_hosts(cls, given: object) -> object:
        return _listed(given, r"[\s,]+")

    @field_validator("feeds")
    @classmethod
    def _addresses(cls, feeds: tuple[SecretStr, ...]) -> tuple[SecretStr, ...]:
        try:
            for feed in feeds:
                web_address(str(URL(feed.get_secret_value()).origin()))
        except ValueError:
            raise ValueError("must be addresses such as https://alerts.example.org/feed.atom") from None
        return feeds

    @field_validator("hosts")
    @classmethod
    def _host_names(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        for host in hosts:
            if not re.fullmatch(r"([\w.-]+|\[[0-9a-fA-F:]+\])(:[0-9]+)?", host):
                raise ValueError("must be host names, each with or without a port, such as files.example.org")
            web_address(f"https://{host}")
        return hosts


def _listed(given: object, separator: str) -> object:
    if not isinstance(given, str):
        return given
    try:
        is_json = re.match(r'\s*\[\s*["\]]', given)
        return json.loads(given) if is_json else list(filter(None, re.split(separator, given)))
    except ValueError:
        raise ValueError("has a quote or bracket that is not closed") from None
