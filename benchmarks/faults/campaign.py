"""Which faults strike which site. The seed fixes them and their points; the system's scheduling still varies."""

import random
from collections.abc import AsyncIterator, Iterator, Sequence
from itertools import combinations
from pathlib import Path

from benchmarks.faults.rig import Layout, running
from benchmarks.faults.trial import Trial, run_trial

LAYOUTS = [Layout(nodes, rate_limited) for rate_limited in (True, False) for nodes in (1, 2)]

# A round has an incident for each of these. What only two nodes can suffer comes twice, to even the shares.
ON_ONE_NODE = ["kill", "freeze"] * 2
ON_TWO_NODES = ["kill", "freeze", *["node loss", "database crash"] * 2]
# Three of these strike every incident as well.
OF_PEERS = ["broker restart", "provider hangs", "provider 429", "provider 500", "provider drops"]


def schedule(layout: Layout, rounds: int, seed: int) -> list[list[str]]:
    """The faults of each incident."""
    chance = random.Random(f"{seed} {layout} schedule")
    of_nodes = (ON_ONE_NODE if layout.nodes == 1 else ON_TWO_NODES) * rounds
    chance.shuffle(of_nodes)
    return [[fault, *trio] for fault, trio in zip(of_nodes, _trios(chance), strict=False)]


async def trials(layout: Layout, incidents: Sequence[Sequence[str]], seed: int, folder: Path) -> AsyncIterator[Trial]:
    async with running(layout, folder / str(layout)) as rig:
        for number, faults in enumerate(incidents):
            yield await run_trial(rig, faults, random.Random(f"{seed} {layout} {number}"))


def _trios(chance: random.Random) -> Iterator[tuple[str, str, str]]:
    trios = list(combinations(OF_PEERS, 3))
    while True:
        yield from chance.sample(trios, len(trios))
