"""Printing the link that creates the first administrator: as a new site's daemon starts, and `tocsin user link`."""

import time
from contextlib import suppress

from adapters.settings import load_settings
from config.refusals import Unavailable
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import Config
from console.wiring.hub import Hub
from dispatcher.access.first_administrator import LINK_LASTS, create_link, is_new_site
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Database


def link(config: Config = None) -> None:
    """Print a one-time link that creates the administrator of a site with no users. Earlier links stop working."""

    async def store(database: Database) -> str:
        async with database.writing() as tx:
            return await create_link(tx, time.time(), local_user(), replacing=True)

    settings = load_settings(config)
    _print(settings.public_url + with_database(settings, store))


async def offer_link_if_new(hub: Hub) -> None:
    """The link is a credential, so it goes to standard output and never to the diagnostic log."""

    async def command(work: UnitOfWork) -> str | None:
        is_new = await is_new_site(work.tx, work.now)
        return await create_link(work.tx, work.now, work.actor, replacing=False) if is_new else None

    with suppress(Unavailable, OSError):  # neither a full disk nor a closed output may stop the daemon
        if path := await hub.engine.run(command):
            _print(hub.settings.public_url + path)


def _print(address: str) -> None:
    print(f"This site has no users. Open this link to create its administrator:\n\n  {address}\n")
    print(f"It works once, for {LINK_LASTS // 60} minutes. `tocsin user link` prints a new one.", flush=True)
