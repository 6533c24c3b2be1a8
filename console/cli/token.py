"""`tocsin token`."""

import time
from typing import Annotated

import typer

from config.settings import load_settings
from console.cli.offline import with_database
from console.cli.terminal import Config
from dispatcher.store.database import Database
from dispatcher.store.tokens import AccessRole, create_token

app = typer.Typer()


@app.command()
def create(name: str, role: Annotated[AccessRole, typer.Option(case_sensitive=False)], config: Config = None) -> None:
    """Print a new token. It is shown only this once; the log shows NAME as the actor."""

    async def store(database: Database) -> str:
        async with database.writing() as tx:
            return await create_token(tx, name, role, time.time())

    print(with_database(load_settings(config), store))
