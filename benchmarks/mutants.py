"""Measures the tests: how many of a seeded sample of small faults in the rules make one of them fail.

mutmut makes the faults and runs the tests. `[tool.mutmut]` in pyproject.toml says which rules and which tests.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LEAST_KILLED = 0.9
MUTMUT = Path(sys.executable).with_name("mutmut")
WORKING_FOLDER = Path(".mutants")
MEMORY = Path("/dev/shm")  # a database there does not wait for the disk at each commit

# mutmut names its mutants only after a run, so it is first given a few that few tests reach.
FIRST_RUN = "policies.operations.comms_test.*__mutmut_1"
VERDICTS = {"killed": "killed", "timeout": "timed out", "survived": "survived", "no tests": "survived"}


def run(names: list[str], jobs: int) -> None:
    with tempfile.TemporaryDirectory(prefix="tocsin-mutants-", dir=MEMORY if MEMORY.is_dir() else None) as folder:
        command = [str(MUTMUT), "run", "--max-children", str(jobs), *names]
        if subprocess.run(command, env=os.environ | {"TMPDIR": folder}, stdout=sys.stderr).returncode:
            sys.exit("mutmut could not run; the tests must pass before they can be measured")


def ask(*arguments: str) -> str:
    return subprocess.run([str(MUTMUT), *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def statuses() -> dict[str, str]:
    lines = (line.strip().partition(": ") for line in ask("results", "--all", "true").splitlines())
    return {name: status for name, _, status in lines if status}


def report(sample: dict[str, str]) -> bool:
    """Only a failed test is a kill: a run that hung or broke off counts against the tests."""
    verdicts = [VERDICTS.get(status, status) for status in sample.values()]
    for name, status in sample.items():
        if status != "killed":
            print(ask("show", name))
    kinds = dict.fromkeys(["killed", "survived", "timed out", *verdicts])
    share = verdicts.count("killed") / len(sample)
    print(", ".join(f"{verdicts.count(kind)} {kind}" for kind in kinds))
    print(f"{share:.1%} killed; at least {LEAST_KILLED:.0%} must be")
    print("A mutant that no test reaches has survived. Those that only change a string's letter case are left out.")
    return share >= LEAST_KILLED


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutants", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sample", type=int, default=200, help="how many mutants to try (default 200)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="how many at once (default one a core)")
    options = parser.parse_args()
    if min(options.sample, options.jobs) < 1:
        parser.error("--sample and --jobs must be at least 1")

    started_at = time.monotonic()
    if WORKING_FOLDER.exists():
        shutil.rmtree(WORKING_FOLDER)  # it would keep rules and tests that have since been deleted
    run([FIRST_RUN], options.jobs)
    names = sorted(statuses())
    drawn = sorted(random.Random(options.seed).sample(names, min(options.sample, len(names))))
    run(drawn, options.jobs)
    found = statuses()
    passed = report({name: found[name] for name in drawn})
    print(f"Seed {options.seed}, {len(drawn)} of {len(names)} mutants, {time.monotonic() - started_at:.0f} s")
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
