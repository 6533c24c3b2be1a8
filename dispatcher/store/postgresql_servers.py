"""The servers that a libpq address names, and connecting to the first that will do."""

import asyncio
import re
from contextlib import suppress
from typing import Any

import asyncpg
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from config.refusals import Invalid

ANSWER_PATIENCE, CONNECT_PATIENCE = 10.0, 3.0

_AROUND_THE_HOSTS = re.compile(r"([\w+]+://(?:[^:/]*(?::[^@]*)?@)?)([^/?]*)(.*)", re.DOTALL)
_SESSION_KINDS = ("any", "read-write", "primary", "read-only", "standby", "prefer-standby")
# Set after connecting, since PgBouncer refuses them as start-up parameters.
_SESSION_SETTINGS = """
    SET lock_timeout = '1s';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""


class Servers:
    """asyncpg has one time limit for all hosts, so a silent first host would hide the others. Each is tried here."""

    def __init__(self, url: str) -> None:
        addresses = _addresses(url)
        options = {key: values[-1] for key, values in addresses[0].normalized_query.items()}
        self.name = ", ".join(dict.fromkeys(one.set(query={}).render_as_string() for one in addresses))
        self._patience = _patience(options.get("connect_timeout", "0"))
        # A standby takes connections, and then refuses every write.
        kind = options.get("target_session_attrs", "read-write" if addresses[1:] else None)
        if kind and kind not in _SESSION_KINDS:
            raise Invalid("database_url", "In the database's address, target_session_attrs should be read-write")
        self._kind: Any = kind
        self._urls = [
            one.difference_update_query(["connect_timeout"]).render_as_string(hide_password=False) for one in addresses
        ]

    async def connect(self) -> asyncpg.Connection:
        """Starts with the server that answered last. If none does, raises that server's error."""
        errors = []
        for url in list(self._urls):
            try:
                driver = await self._connect_to(url)
            except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError, asyncpg.InternalClientError) as error:
                errors.append(error)
            else:
                self._urls.sort(key=url.__ne__)
                return driver
        raise errors[0]

    async def _connect_to(self, url: str) -> asyncpg.Connection:
        async with asyncio.timeout(self._patience):  # a pooler lets us in even while its server is down
            driver: asyncpg.Connection = await asyncpg.connect(
                url,
                timeout=self._patience,
                command_timeout=ANSWER_PATIENCE,
                server_settings={"application_name": "tocsin"},
                target_session_attrs=self._kind,
            )
            try:
                await driver.execute(_SESSION_SETTINGS)
            except BaseException:
                driver.terminate()
                raise
        return driver


def _addresses(url: str) -> list[URL]:
    """One for each host. A refusal quotes none of the URL, since any part of a malformed one may be the password."""
    with suppress(ArgumentError, ValueError):
        if parts := _AROUND_THE_HOSTS.fullmatch(url):
            addresses = [make_url(parts[1] + host + parts[3]) for host in parts[2].split(",")]
            if not any("@" in f"{one.host}{one.database}" or (one.port or 0) > 65535 for one in addresses):
                return [each.set(drivername="postgresql") for one in addresses for each in _hosts_in_query(one)]
    example = "postgresql://user:password@host:5432/db"
    raise Invalid("database_url", f"The database's address must look like {example}. In a password, write @ as %40")


def _hosts_in_query(address: URL) -> list[URL]:
    """For the form `?host=one,two&port=5432,5433`, where a single port is every host's."""
    hosts, ports = (address.normalized_query.get(key, ("",))[-1].split(",") for key in ("host", "port"))
    if address.host or len(hosts) == 1:
        return [address]
    bare = address.difference_update_query(["host", "port"])
    return [
        bare.update_query_dict({"host": host} | ({"port": str(int(port))} if port else {}))
        for host, port in zip(hosts, ports if ports[1:] else ports * len(hosts), strict=True)
    ]


def _patience(connect_timeout: str) -> float:
    """To libpq, zero or less means for ever, which a call-out cannot afford."""
    if not re.fullmatch(r"-?[0-9]{1,6}", connect_timeout):
        raise Invalid("database_url", "In the database's address, connect_timeout must be a whole number of seconds")
    return int(connect_timeout) if int(connect_timeout) > 0 else CONNECT_PATIENCE
