"""Runs the player or a relay's command, without a shell and with a time limit."""

import asyncio
import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath
from subprocess import DEVNULL
from tempfile import TemporaryFile

from adapters.speech.program import environment_without_secrets


async def run_program(command: Sequence[str], seconds: float, given: bytes = b"") -> str | None:
    """Returns why it failed, or None."""
    name = PurePath(command[0]).name
    try:
        # Files, since a pipe stays open for as long as anything lives that the program has left running.
        with TemporaryFile() as source, TemporaryFile() as complaints:
            source.write(given)
            source.seek(0)
            process = await asyncio.create_subprocess_exec(
                *command,
                stdin=source,
                stdout=DEVNULL,
                stderr=complaints,
                env=environment_without_secrets(),
                start_new_session=True,
            )
            status = await _status_of(process, seconds)
            complaints.seek(0)
            last_line = complaints.read(4096).decode(errors="replace").strip().rpartition("\n")[2]
    except TimeoutError:
        return f"{name} took more than {seconds:.0f} seconds"
    except OSError as error:
        return f"{name} cannot be run: {error.strerror}"
    return f"{name} ended with status {status}: {last_line[:100]}".removesuffix(": ") if status else None


async def _status_of(process: asyncio.subprocess.Process, seconds: float) -> int:
    try:
        async with asyncio.timeout(seconds):
            return await process.wait()
    except BaseException:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)  # a script's children too
        with suppress(TimeoutError):
            await asyncio.wait_for(process.wait(), 1)
        raise
