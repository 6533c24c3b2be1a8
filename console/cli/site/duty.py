"""`tocsin duty`. People are given by id or by full name."""

import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Annotated, TypeVar

import msgspec
import typer

from adapters.settings import load_settings
from config.refusals import Invalid
from console.cli.offline import local_user, with_database
from console.cli.output.duty import print_duty, print_rota
from console.cli.output.terminal import AsJson, Config, console, counted, note, plain, print_json, read_file
from console.views import duty as views
from dispatcher.commands import absences, duty
from dispatcher.commands.link_revocations import revoke_links
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Database
from rosters.duty import importing
from rosters.duty.directory import Directory
from rosters.duty.events import MAX_BYTES
from rosters.roster import Roster
from rosters.wall_clock import shown

app = typer.Typer()

T = TypeVar("T")
Zone = Annotated[str | None, typer.Option("--timezone", help="If not that of the role's plan.")]


@app.command()
def show(
    days: Annotated[int, typer.Option(min=1, max=views.MAX_DAYS)] = views.DEFAULT_DAYS,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Show who is on duty, now and in the coming days, and who is away."""

    async def command(work: UnitOfWork) -> tuple[views.View, dict[str, str]]:
        plans = reversed(await work.state.plans.latest(work.tx))
        zones = {role: stored.plan.timezone for stored in plans for role in stored.plan.roles}
        return views.duty_view(work.state.roster, work.now, days), zones

    view, zones = _run(config, command, writing=False)
    if as_json:
        print_json(msgspec.to_builtins(view))
    else:
        print_duty(view, zones)


@app.command()
def rotation(
    role: str,
    turns: Annotated[list[str], typer.Argument(help="One for each turn. Join people with +; - is nobody.")],
    start: Annotated[str, typer.Option(help="Local start of the first turn, such as 2027-01-04T08:00.")],
    length: Annotated[str, typer.Option(help="Of a turn, such as 7d.")],
    on_for: Annotated[str | None, typer.Option(help="On duty for only this long in each turn.")] = None,
    add: Annotated[bool, typer.Option("--add", help="Keep the role's other rotations.")] = False,
    zone: Zone = None,
    config: Config = None,
) -> None:
    """Set a role's rotation."""
    crews = [[] if turn == "-" else [one.strip() for one in turn.split("+")] for turn in turns]

    async def command(work: UnitOfWork) -> str:
        new = await duty.draw_up_rotation(work, role, crews, start, length, on_for, zone)
        kept = (await duty.duty_of(work, role)).rotations if add else ()
        await duty.set_rotations(work, role, (*kept, new))
        return f"Set a rotation of {counted(len(crews), 'turn')} in {new.timezone}. {_on_now(work, role)}"

    _say(_run(config, command))


@app.command()
def override(
    role: str,
    person: str,
    end: Annotated[str, typer.Option("--to", help="Local time, such as 2027-01-16T08:00.")],
    start: Annotated[str | None, typer.Option("--from", help="Now, if left out.")] = None,
    replaces: Annotated[str | None, typer.Option(help="Who is off duty meanwhile.")] = None,
    zone: Zone = None,
    config: Config = None,
) -> None:
    """Put someone on duty for one period."""

    async def command(work: UnitOfWork) -> str:
        added = await duty.add_override(work, role, person, start, end, replaces, zone)
        return f"Added override {added.id}. {_on_now(work, role)}"

    _say(_run(config, command))


@app.command("import")
def import_(
    role: str,
    file: Path,
    days: Annotated[int, typer.Option(help="How far ahead repeats are expanded.")] = importing.DEFAULT_DAYS,
    code: Annotated[
        list[str] | None, typer.Option(metavar="CODE=MEANING", help="Such as D=07-19, B=on or L=off. Repeatable.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="Of a CSV file, if it is not detected.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the shifts and change nothing.")] = False,
    zone: Zone = None,
    config: Config = None,
) -> None:
    """Replace a role's imported shifts with those of an iCalendar file, or of a CSV or XLSX grid."""
    source = read_file(file, MAX_BYTES)

    async def roster_zone_and_time(work: UnitOfWork) -> tuple[Roster, str, float]:
        return work.state.roster, await duty.zone_of(work, role, zone), work.now

    async def job(database: Database) -> str:
        roster, local, now = await _in_transaction(database, roster_zone_and_time, writing=False)
        # Between transactions, so that a running daemon does not wait for it.
        rota = importing.read_rota(source, roster, role, local, now, days, code or (), encoding)
        print_rota(views.rota_view(roster, rota), local)
        if dry_run:
            return "Dry run: nothing was changed."
        calendar = rota.calendar
        await _in_transaction(database, lambda work: duty.set_calendar(work, role, calendar), writing=True)
        last = shown(min(calendar.until, max(shift.end for shift in calendar.expanded)), local)
        return f"Imported {counted(len(calendar.expanded), 'shift')}. Import again before {last} ({local})."

    _say(with_database(load_settings(config), job))


@app.command()
def clear(
    role: str,
    rotations: Annotated[bool, typer.Option("--rotations")] = False,
    calendar: Annotated[bool, typer.Option("--calendar")] = False,
    override_id: Annotated[str | None, typer.Option("--override", metavar="ID")] = None,
    config: Config = None,
) -> None:
    """Remove a role's rotations, its calendar or an override."""
    if not (rotations or calendar or override_id):
        raise Invalid("clear", "Say what to remove: --rotations, --calendar or --override ID")

    async def command(work: UnitOfWork) -> str:
        if override_id:
            await duty.remove_override(work, role, override_id)
        if rotations:
            await duty.set_rotations(work, role, ())
        if calendar:
            await duty.set_calendar(work, role, None)
        return f"Removed. {_on_now(work, role)}"

    _say(_run(config, command))


@app.command()
def away(
    person: str,
    until: Annotated[str | None, typer.Option(help="The day or the local time at which they are back.")] = None,
    back: Annotated[bool, typer.Option("--back", help="They are back now.")] = False,
    config: Config = None,
) -> None:
    """Mark someone away, so that they are not called, or back."""
    if back == (until is not None):
        raise Invalid("until", "Give either --until DATE or --back")

    async def command(work: UnitOfWork) -> str:
        found = Directory(work.state.roster).find("person", person)
        ends, zone = await absences.set_away(work, work.actor, found, until), await duty.home_zone(work, found)
        return f"{found.name} is away until {shown(ends, zone)} ({zone})" if ends else f"{found.name} is back"

    _say(_run(config, command))


@app.command()
def link(
    person: str,
    revoke: Annotated[bool, typer.Option("--revoke", help="First end all their links, to incidents too.")] = False,
    config: Config = None,
) -> None:
    """Print the addresses of someone's standing page and calendar feed."""
    public_url = load_settings(config).public_url

    async def command(work: UnitOfWork) -> views.View:
        found = Directory(work.state.roster).find("person", person)
        return views.link_view(work, await revoke_links(work, found) if revoke else found, public_url)

    links = _run(config, command, writing=revoke)
    print(links["page"], links["calendar"], sep="\n")
    note(f"Valid until {links['expires_at']:%Y-%m-%d}. Whoever has the link can mark them away.")


def _run(config: Path | None, command: Callable[[UnitOfWork], Awaitable[T]], writing: bool = True) -> T:
    return with_database(load_settings(config), lambda database: _in_transaction(database, command, writing))


async def _in_transaction(database: Database, command: Callable[[UnitOfWork], Awaitable[T]], writing: bool) -> T:
    async with database.writing() if writing else database.reading() as tx:
        work = UnitOfWork(tx, LiveState(), time.time(), channels=())
        work.actor = local_user()
        await work.state.refresh(tx, work.now)
        return await command(work)


def _on_now(work: UnitOfWork, role: str) -> str:
    names = [person.name for person in work.state.roster.tiers(role, work.now).get(1, ())]
    more = f" and {len(names) - 10:,} more" if len(names) > 10 else ""
    return f"Tier 1 now: {', '.join(names[:10]) or 'nobody'}{more}"


def _say(words: str) -> None:
    console().print(plain(words))
