"""Runs the chosen parts, and prints their figures as Markdown."""

import asyncio
import os
import random
import sys
import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from benchmarks.faults.channels.parts import CASES, Case
from benchmarks.faults.channels.site import furnish
from benchmarks.faults.channels.trial import Trial, run_trial

SITES_FOR_EACH_CORE = 2  # a trial is mostly waiting


async def campaign(parts: Sequence[str], rounds: int, seed: int, folder: Path) -> bool:
    furnished = await furnish(folder / "furnished")
    room = asyncio.Semaphore(SITES_FOR_EACH_CORE * (os.cpu_count() or 1))

    async def strike(part: str, case: Case, number: int) -> Trial | None:
        name = f"{part} {case.fault} {number}".replace(" ", "-")
        try:
            async with room:
                trial = await run_trial(part, case, furnished, random.Random(f"{seed} {name}"), folder / name)
        except Exception:  # the other incidents' figures are still worth having
            print(f"{name}: BROKE OFF\n{traceback.format_exc()}", file=sys.stderr)
            return None
        print(f"{name}: {'survived' if trial.survived else f'FAILED {trial}'}", file=sys.stderr)
        return trial

    cases = ((part, case, number) for part in parts for case in CASES[part] for number in range(rounds))
    trials = await asyncio.gather(*(strike(*each) for each in cases))
    print(*_table([trial for trial in trials if trial]), "", sep="\n")
    return all(trial and trial.survived for trial in trials)


def _table(trials: Sequence[Trial]) -> Iterator[str]:
    yield "| Part | Fault | Missed | Answers lost | Call-outs received | Repeats | All reached in |"
    yield "|---|---|--:|--:|---|--:|--:|"
    for (part, fault), rounds in groupby(trials, lambda trial: (trial.part, trial.fault)):
        some = list(rounds)
        call_outs = sum((one.call_outs for one in some), Counter[str]())
        cells = [
            f"{sum(len(one.missed) for one in some)} of {sum(one.people for one in some)}",
            f"{sum(len(one.lost) for one in some)} of {sum(one.answers for one in some)}",
            ", ".join(f"{count} {provider}" for provider, count in call_outs.most_common()),
            str(sum(one.repeats for one in some)),
            f"{max(one.seconds for one in some):.0f} s",
        ]
        yield f"| `{part}` | {fault} | {' | '.join(cells)} |"
