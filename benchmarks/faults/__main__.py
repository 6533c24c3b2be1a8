"""Run the fault campaign. Exits 1 unless every fault was survived; times are reported and not judged."""

import argparse
import asyncio
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.faults.campaign import LAYOUTS, schedule, trials
from benchmarks.faults.report import progress, report
from benchmarks.faults.rig import Layout
from benchmarks.faults.trial import Trial


async def campaign(rounds: int, seed: int, folder: Path) -> bool:
    """Sites run side by side, since most of a trial is spent waiting for a lease to end."""
    done: list[Trial] = []
    core = asyncio.Semaphore(os.cpu_count() or 1)  # more would slow each other's restarts

    async def strike(layout: Layout) -> bool:
        try:
            async with core:
                async for trial in trials(layout, schedule(layout, rounds, seed), seed, folder):
                    done.append(trial)
                    print(progress(trial), file=sys.stderr)
        except Exception as error:  # the other sites' figures are still worth having
            print(f"{layout}: BROKE OFF with {error!r}", file=sys.stderr)
            return False
        return True

    started_at = time.monotonic()
    try:
        finished = await asyncio.gather(*map(strike, LAYOUTS))
    finally:  # also after Ctrl-C
        machine = f"{os.cpu_count()} cores, load average {os.getloadavg()[1]:.1f}"
        print(f"{report(done)}\n\nSeed {seed}, {time.monotonic() - started_at:.0f} s, {machine}")
    return all(finished) and all(trial.survived for trial in done)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.faults", description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="of 80 faults each (default 3)")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    folder = Path(tempfile.mkdtemp(prefix="tocsin-faults-"))
    if not asyncio.run(campaign(options.rounds, options.seed, folder)):
        sys.exit(f"The campaign failed. The daemons' logs are in {folder}")
    shutil.rmtree(folder)


main()
