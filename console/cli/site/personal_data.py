"""`tocsin roster erase` and `tocsin roster held`."""

import time
from functools import partial
from typing import Annotated, TypeVar

import typer
from msgspec.structs import replace

from adapters.settings import load_settings
from config.refusals import Conflict
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import Config, counted, print_json
from dispatcher.commands.erasure import Erased, erase_person
from dispatcher.commands.personal_export import export_person
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.transactions import Command
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Database

T = TypeVar("T")
Who = Annotated[str, typer.Argument(help="An id or a whole name, also of someone who has left the roster.")]


def erase(
    person: Who,
    yes: Annotated[bool, typer.Option("--yes", help="Confirm. It cannot be undone.")] = False,
    config: Config = None,
) -> None:
    """Remove a person from the roster and from every finished record."""
    if not yes:
        raise Conflict("Erasing cannot be undone. Confirm with --yes")

    async def job(database: Database) -> Erased:
        erased = await _run(partial(erase_person, wanted=person), database)
        return replace(erased, file_wiped=await database.wipe())

    erased = with_database(load_settings(config), job)
    records = counted(len(erased.incidents), "record", "records")
    print(f"Erased from the roster and {records}." if erased.left_roster else f"Erased from {records}.")
    for role in erased.emptied_roles:
        print(f"Warning: nobody is left in the role {role}.")
    if erased.opt_out_kept:
        print("Their opt-out from SMS is still honoured, and is kept without the number.")
    if not erased.file_wiped:
        print("The database's files may hold the old rows until it reuses their space.")
    print("Backups, exports and the providers' own records are not changed.")


def held(person: Who, config: Config = None) -> None:
    """Print what is held about one person, as JSON."""
    print_json(with_database(load_settings(config), partial(_run, partial(export_person, wanted=person))))


async def _run(command: Command[T], database: Database) -> T:
    """Runs no rules, which are the daemon's work. It sees the change at its next command."""
    async with database.writing() as tx:
        state, now = LiveState(), time.time()
        await state.refresh(tx, now)
        work = UnitOfWork(tx, state, max(now, state.shared.written_at), channels=())
        work.actor = local_user()
        result = await command(work)
        await work.save()
        return result
