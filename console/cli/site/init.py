"""`tocsin init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from config.example_sites import DEFAULT_EXAMPLE, example_names, example_plan, example_roster, example_settings
from config.refusals import Conflict

Example = Annotated[str, typer.Option(metavar="NAME", help=f"One of: {', '.join(example_names())}.")]

_NEXT = """Wrote tocsin.toml, plan.yaml and roster.csv. The people are fictional. Next:

  cd {folder}
  tocsin serve

It prints a link that creates the administrator, and the console leads on from there. Or use commands:

  tocsin plan load plan.yaml
  tocsin roster import roster.csv
  tocsin user add anna --role admin
  tocsin token create desk --role operator

The user is for the console, and the token for commands and programs.
Nothing can be sent until you turn on a provider, or the sandbox, in tocsin.toml."""


def init(folder: Annotated[Path, typer.Argument(metavar="DIR")], example: Example = DEFAULT_EXAMPLE) -> None:
    """Write a commented tocsin.toml, a plan and a roster. Nothing is overwritten."""
    files = {
        "tocsin.toml": example_settings(),
        "plan.yaml": example_plan(example),
        "roster.csv": example_roster(example),
    }
    if folder.is_file():
        raise Conflict(f"{folder} is a file; name a folder to write into")
    if taken := [name for name in files if (folder / name).exists()]:
        raise Conflict(f"{folder} already has {', '.join(taken)}; nothing was written")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "tocsin.toml").touch(0o600)  # it may come to hold passwords
    for name, content in files.items():
        (folder / name).write_bytes(content)
    print(_NEXT.format(folder=shlex.quote(str(folder))))
