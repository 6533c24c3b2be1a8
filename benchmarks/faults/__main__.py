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
from benchmarks.faults.channels import campaign as channels
from benchmarks.faults.channels.parts import CASES
from benchmarks.faults.report import progress, report
from benchmarks.faults.rig import Layout
from benchmarks.faults.trial import Trial

PARTS = ["nodes", *CASES]


async def strike_nodes(rounds: int, seed: int, folder: Path) -> bool:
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

    try:
        finished = await asyncio.gather(*map(strike, LAYOUTS))
    finally:  # also after Ctrl-C
        print(f"{report(done)}\n")
    return all(finished) and all(trial.survived for trial in done)


async def campaign(parts: list[str], rounds: int, seed: int, folder: Path) -> bool:
    started_at, survived = time.monotonic(), True
    if "nodes" in parts:
        survived &= await strike_nodes(rounds, seed, folder)
    if others := [part for part in CASES if part in parts]:
        survived &= await channels.campaign(others, rounds, seed, folder)
    machine = f"{os.cpu_count()} cores, load average {os.getloadavg()[1]:.1f}"
    print(f"Seed {seed}, {time.monotonic() - started_at:.0f} s, {machine}")
    return survived


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.faults", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="(default 3)")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; choose from {', '.join(PARTS)}")
    parts = options.parts or list(PARTS)
    if "disk" in parts and os.geteuid() != 0:
        if options.parts:
            parser.error("the part disk mounts a small file system, which needs root")
        print("The part disk is left out: it needs root.", file=sys.stderr)
        parts.remove("disk")
    folder = Path(tempfile.mkdtemp(prefix="tocsin-faults-"))
    if not asyncio.run(campaign(parts, options.rounds, options.seed, folder)):
        sys.exit(f"The campaign failed. The daemons' logs are in {folder}")
    shutil.rmtree(folder)


main()
