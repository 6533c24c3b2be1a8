"""`tocsin roster`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, get_args

import typer
from msgspec import structs
from rich.console import Console
from rich.progress import Progress

from adapters.settings import load_settings
from config.refusals import Conflict, Invalid
from console.cli.offline import local_user, with_database
from console.cli.output.columns import column_summary, column_table
from console.cli.output.terminal import AsJson, Config, console, counted, note, print_json, read_file, table
from console.cli.site import personal_data
from dispatcher.commands.roster_edits import Unconfirmed, change_people, known_roles
from dispatcher.store.column_choices import load_layouts, remember_columns
from dispatcher.store.database import Database
from dispatcher.store.plans import Plans
from dispatcher.store.roster import load_roster
from rosters.devices import DEVICE_CLEANERS
from rosters.difference import Difference, alterations, roles_text
from rosters.importing import SheetImport
from rosters.organisations import part_of
from rosters.person import Person
from rosters.sheets.reading import MAX_BYTES, RosterRefused, Sheet
from rosters.sheets.writing import Format, write_roster
from rosters.upload import Upload

PEOPLE_SHOWN = 50  # of those added, of those removed and of those changed
_DEVICE_HEADINGS = {"issi": "ISSI", "pager": "Pager", "push": "Push"}

Organisation = Annotated[str | None, typer.Option(metavar="NAME", help="Only this organisation's part.")]

app = typer.Typer()


@app.command("import")
def import_(
    file: Path,
    region: Annotated[str | None, typer.Option(help="Country of numbers without a country code, such as IS.")] = None,
    encoding: Annotated[str | None, typer.Option(help="Of a CSV or vCard file, if it cannot be detected.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the difference and change nothing.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Confirm emptying a role or removing most people.")] = False,
    organisation: Organisation = None,
    role: Annotated[str | None, typer.Option(help="For the vCards that name no role.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="HEADING=MEANING", help="How to read a column. It is remembered.")
    ] = None,
    forget_columns: Annotated[bool, typer.Option("--forget-columns", help="Drop the remembered choices.")] = False,
    config: Config = None,
) -> None:
    """Replace the roster, all or nothing, and show what changed."""
    settings, source = load_settings(config), read_file(file, MAX_BYTES)
    upload = Upload(source, organisation, region or settings.region, encoding, role, column or (), forget_columns)

    async def replace(database: Database) -> None:
        sheet = await _read(database, upload)
        async with database.reading() as tx:
            roster = await load_roster(tx)
        edit = SheetImport(sheet, roster.with_shifts(time.time()))
        difference = edit(roster.people)
        if dry_run:
            print(column_table(difference.columns), *_lines(difference), sep="\n")
            print("Dry run: nothing was changed." + (" The import will need confirming." if difference.drastic else ""))
            return
        agreed = difference if difference.drastic and not yes and _is_agreed(difference) else None
        async with database.writing() as tx:
            roster = await load_roster(tx)
            # A yes at the prompt covers only what was shown.
            confirmed = yes or edit(roster.people) is agreed
            difference = await change_people(tx, local_user(), time.time(), edit, confirmed=confirmed, roster=roster)
            await remember_columns(tx, upload, difference.columns)
        if not agreed:
            _show(difference)
        print(f"The roster now has {counted(len(difference.after), 'person', 'people')}.")

    with_database(settings, replace)


@app.command("list")
def list_(as_json: AsJson = False, config: Config = None) -> None:
    """Show everyone, with their roles and tiers."""
    people = with_database(load_settings(config), _everyone).values()
    if as_json:
        print_json([_as_json(one) for one in people])
    else:
        devices = [field for field in DEVICE_CLEANERS if any(getattr(one, field) for one in people)]
        rows = (
            (one.name, roles_text(one), ", ".join(one.phones), one.email, *map(one.devices.get, devices))
            for one in people
        )
        console().print(
            table(("Name", "Roles (tier)", "Phone", "Email", *map(_DEVICE_HEADINGS.__getitem__, devices)), rows)
        )


@app.command()
def export(file: Path, organisation: Organisation = None, config: Config = None) -> None:
    """Write the roster to an .xlsx or .csv file that can be edited and imported again."""
    formats: dict[str, Format] = {f".{name}": name for name in get_args(Format)}
    if file.suffix.lower() not in formats:
        raise Invalid("file", "The file's ending chooses its format", formats)
    everyone = with_database(load_settings(config), _everyone)
    people = list(everyone.values()) if organisation is None else part_of(everyone, organisation)
    if not people:
        raise Conflict("The roster is empty, so there is nothing to export")
    file.write_bytes(write_roster(people, formats[file.suffix.lower()]))
    print(f"Wrote {counted(len(people), 'person', 'people')} to {file}")


app.command()(personal_data.erase)
app.command()(personal_data.held)


async def _read(database: Database, upload: Upload) -> Sheet:
    async with database.reading() as tx:
        roles, layouts = known_roles(await Plans().latest(tx)), await load_layouts(tx, upload)
    try:
        with _progress_bar() as progress:
            return upload.read(roles, layouts, progress)
    except RosterRefused as refusal:
        if refusal.columns:
            note(column_table(refusal.columns))
        raise


async def _everyone(database: Database) -> dict[str, Person]:
    async with database.reading() as tx:
        return (await load_roster(tx)).people


def _as_json(person: Person) -> dict[str, object]:
    return structs.asdict(person) | {"roles": [{"role": held.role, "tier": held.tier} for held in person.roles]}


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _is_agreed(difference: Difference) -> bool:
    """Refuses unless a person at a terminal says yes."""
    if not sys.stdin.isatty():
        note("\n".join(_lines(difference)))
        raise Unconfirmed(difference)
    _show(difference)
    return typer.confirm("Import it anyway?", abort=True, err=True)


def _show(difference: Difference) -> None:
    print(column_summary(difference.columns), *_lines(difference), sep="\n")


def _lines(difference: Difference) -> list[str]:
    lines = []
    for sign, people in (("+", difference.added), ("-", difference.removed)):
        for one in people[:PEOPLE_SHOWN]:
            details = filter(None, (roles_text(one), *one.phones, one.email, *one.devices.values(), one.organisation))
            lines.append(f"{sign} {one.name}: {', '.join(details)}")
        lines += _rest(sign, len(people))
    for old, new in difference.changed[:PEOPLE_SHOWN]:
        changes = (f"{one.field} {one.old or '(none)'} -> {one.new or '(none)'}" for one in alterations(old, new))
        lines.append(f"~ {new.name}: {'; '.join(changes)}")
    lines += [*_rest("~", len(difference.changed)), str(difference.summary)]
    lines += [f"Warning: {warning}" for warning in difference.warnings[:PEOPLE_SHOWN]]
    lines += _rest("Warning:", len(difference.warnings))
    return lines + [f"Drastic: {reason}" for reason in difference.drastic]


def _rest(sign: str, total: int) -> list[str]:
    return [f"{sign} and {total - PEOPLE_SHOWN:,} more"] if total > PEOPLE_SHOWN else []
