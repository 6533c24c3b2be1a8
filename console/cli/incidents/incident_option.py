"""How a command is told which incident it concerns."""

from typing import Annotated

import typer

Which = Annotated[str | None, typer.Option("--incident", "-i", help="Its ref or id; not needed if only one is active.")]
