"""A rehearsal in a process of its own, at the lowest priority, so that a real call-out never waits for one."""

import asyncio
import os
import pickle
import sys
from contextlib import suppress

import msgspec

from config.languages.in_use import site_folders, use_site_folders
from config.refusals import TooLarge
from config.sentences import sentence
from dispatcher.rehearsal.forecast import Forecast, forecast
from dispatcher.rehearsal.setup import Setup

PATIENCE = 50  # seconds: less than a proxy's usual minute


async def forecast_in_child_process(setup: Setup) -> Forecast:
    pipe, given = asyncio.subprocess.PIPE, pickle.dumps((site_folders(), setup))
    process = await asyncio.create_subprocess_exec(sys.executable, "-P", "-m", __name__, stdin=pipe, stdout=pipe)
    try:
        answer, _ = await asyncio.wait_for(process.communicate(given), PATIENCE)
    except TimeoutError:
        raise TooLarge(
            sentence(
                "The rehearsal takes over {seconds} s. Ask for fewer runs, or use `tocsin plan rehearse`",
                seconds=PATIENCE,
            )
        ) from None
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()
    return msgspec.json.decode(answer, type=Forecast)


if __name__ == "__main__":
    with suppress(PermissionError):
        os.nice(19)
    folders, given_setup = pickle.load(sys.stdin.buffer)
    use_site_folders(folders)  # as the daemon read them, whatever has happened to the files since
    sys.stdout.buffer.write(msgspec.json.encode(forecast(given_setup)))
