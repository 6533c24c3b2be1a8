"""`tocsin duty`."""

import typer

app = typer.Typer()
