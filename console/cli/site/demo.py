"""`tocsin demo`."""

import socket
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
import uvloop

from adapters.sandbox.settings import SandboxSettings
from adapters.settings import Settings
from channels.plan_checks import check_wording
from config.example_sites import DEFAULT_EXAMPLE, example_plan, example_roster
from config.logs import configure_logs
from config.refusals import Invalid
from console.cli.site.init import Example
from console.daemon.port import listening_socket
from console.daemon.server import serve_until_signalled
from console.wiring.hub import Hub, running_hub
from dispatcher.access.sessions import create_sign_in_link
from dispatcher.access.tokens import create_token
from dispatcher.access.users import add_user
from dispatcher.commands.roster_edits import edit_roster
from dispatcher.engine.clock import SystemClock
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import role_labels, store_plan
from policies.plan.reading import read_plan
from rosters.importing import SheetImport
from rosters.sheets.reading import read_sheet

HOST, USUAL_PORT = "127.0.0.1", 8112

_WELCOME = """Tocsin demo: the real engine, with fictional people and simulated phones.
Nothing leaves this machine, and nothing is kept when you stop it with Ctrl-C.

  Open {url}/sign-in?link={link}

To use the command line against it, in another terminal:

  export TOCSIN_URL={url} TOCSIN_TOKEN={token}
"""


def demo(
    example: Example = DEFAULT_EXAMPLE,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="8112, or a free one if that is taken.")] = None,
    manual: Annotated[bool, typer.Option("--manual", help="Nobody answers until you do, on the Phones page.")] = False,
) -> None:
    """Run a throwaway site with an example plan, a fictional roster and simulated phones."""
    configure_logs("warning")
    with _listener(port) as listener, TemporaryDirectory(prefix="tocsin-demo-") as folder:
        uvloop.run(_run(example, Path(folder), listener, SandboxSettings(responders=not manual)))


def _listener(port: int | None) -> socket.socket:
    try:
        return listening_socket(HOST, USUAL_PORT if port is None else port)
    except Invalid:
        if port is not None:
            raise
        return listening_socket(HOST, 0)


async def _run(example: str, folder: Path, listener: socket.socket, sandbox: SandboxSettings) -> None:
    listen = f"{HOST}:{listener.getsockname()[1]}"
    settings = Settings.model_validate(
        {"database_url": f"sqlite:///{folder}/demo.db", "listen": listen, "sandbox": sandbox}
    )
    async with running_hub(settings, SystemClock()) as hub:
        link, token = await _load_example(hub, example)
        print(_WELCOME.format(url=settings.public_url, link=link, token=token), flush=True)
        await serve_until_signalled(hub, listener)


async def _load_example(hub: Hub, example: str) -> tuple[str, str]:
    """Returns the secret of a sign-in link, and an API token."""
    source = example_plan(example).decode()

    async def command(work: UnitOfWork) -> tuple[str, str]:
        await store_plan(work.tx, read_plan(source, check_wording), source, work.now, work.actor)
        roles = role_labels(await work.state.plans.latest(work.tx))
        await edit_roster(work, SheetImport(read_sheet(example_roster(example), roles)))
        user = await add_user(work.tx, "demo", "admin", None, work.now, work.actor)
        link = await create_sign_in_link(work.tx, user)
        return link, await create_token(work.tx, "demo", "admin", work.now, work.actor)

    return await hub.engine.run(command)
