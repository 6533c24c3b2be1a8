"""Runs many histories, or tells the story of one. `make simulate` calls it."""

import argparse
import gc
import os
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from console.cli.main import COLLECT_AFTER
from tests.simulation.history import play, shrink


def _outcome(seed):
    began, history = time.process_time(), play(seed)
    return seed, list(history.faults), history.totals, time.process_time() - began


def _run(seeds, jobs, stories):
    totals, failures, seconds = Counter(), defaultdict(list), 0.0
    with ProcessPoolExecutor(jobs, initializer=gc.set_threshold, initargs=(COLLECT_AFTER,)) as pool:
        for seed, faults, counted, took in pool.map(_outcome, seeds, chunksize=10):
            totals.update(counted)
            seconds += took
            if faults:
                failures[faults[0]].append(seed)
                print(f"Seed {seed}: {faults[0]}", file=sys.stderr)
    for failed in list(failures.values())[:stories]:
        print(shrink(play(failed[0])).story, end="\n\n")
    for fault, failed in failures.items():
        print(f"{len(failed):>10,}  {fault}: seeds {' '.join(map(str, failed[:8]))}")
    print(f"Seeds {seeds[0]} to {seeds[-1]}, at {seconds / len(seeds):.2f} s of CPU each")
    for name, total in [*sorted(totals.items()), ("histories with a fault", sum(map(len, failures.values())))]:
        print(f"{total:>10,}  {name}")
    return bool(failures)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation", description=__doc__)
    parser.add_argument("--histories", type=int, default=1000, help="how many to run")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many processes")
    parser.add_argument("--seed", type=int, help="tell this one's story instead, shortened if it has a fault")
    parser.add_argument("--stories", type=int, default=3, help="how many kinds of fault to tell a shortened story of")
    given = parser.parse_args()
    if min(given.histories, given.jobs) < 1:
        parser.error("--histories and --jobs must be at least 1")
    if given.seed is None:
        return _run(range(given.first, given.first + given.histories), given.jobs, given.stories)
    history = play(given.seed)
    print((shrink(history) if history.faults else history).story)
    return bool(history.faults)


if __name__ == "__main__":
    sys.exit(main())
