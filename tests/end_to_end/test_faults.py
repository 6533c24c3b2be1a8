"""The fault campaign in short: every kind of fault at seeded points. `make faults` runs it in full."""

import asyncio

from benchmarks.faults.campaign import trials
from benchmarks.faults.rig import PHONES, Layout
from benchmarks.faults.strikes import STRIKES

SEED = 7
INCIDENTS = {
    Layout(nodes=1, rate_limited=True): ["kill", "provider 429", "provider drops", "broker restart"],
    Layout(nodes=2, rate_limited=True): ["node loss", "database crash"],
    Layout(nodes=2, rate_limited=False): ["freeze", "provider hangs", "provider 500"],
}


async def test_every_kind_of_fault_leaves_nobody_missed_and_no_answer_lost(tmp_path):
    async def strike(layout):
        return [trial async for trial in trials(layout, [INCIDENTS[layout]], SEED, tmp_path)]

    async with asyncio.TaskGroup() as sites:
        striking = [sites.create_task(strike(layout)) for layout in INCIDENTS]
    done = [trial for site in striking for trial in site.result()]

    assert {fault for trial in done for fault in trial.blows} == set(STRIKES)
    for trial in done:
        assert (trial.missed, trial.lost, trial.recovered) == ([], [], True), trial
        assert trial.repeats <= trial.repeats_allowed, trial
        assert trial.answers.total() > len(PHONES) / 4, trial
