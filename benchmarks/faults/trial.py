# mypy: allow-untyped-calls
"""One incident: activate, strike during the fan-out, count what arrived, and stand down."""

import asyncio
import random
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass

from benchmarks.faults.carrier import LATENCY, Send
from benchmarks.faults.crew import Crew
from benchmarks.faults.rig import CONCURRENCY, PHONES, Layout, Rig
from benchmarks.faults.strikes import STRIKES, Blow
from tests.peers.daemon import Daemon

PATIENCE = 45  # seconds, after which what has not arrived counts as lost
KEPT_AT_CARRIER = 60  # seconds


@dataclass
class Trial:
    layout: Layout
    blows: dict[str, Blow]
    people: int
    missed: list[str]  # phones without the call-out or without the stand-down
    answers: Counter[str]  # by the way that they came
    lost: list[str]
    repeats: int
    look_ups_work: bool
    recovered: bool  # every send is settled, and every node is ready

    @property
    def repeats_allowed(self) -> int:
        return sum(blow.in_flight for blow in self.blows.values())

    @property
    def survived(self) -> bool:
        return self.recovered and not self.missed and not self.lost and self.repeats <= self.repeats_allowed


async def run_trial(rig: Rig, faults: Sequence[str], chance: random.Random) -> Trial:
    carrier, crew = rig.carrier, Crew(rig, chance)
    carrier.forget_before(time.time() - KEPT_AT_CARRIER)
    carrier.on_text, carrier.finds_nothing = crew.receive, chance.random() < 0.5
    # Not among the very last sends, or a provider's fault would have none left to spoil.
    points = [carrier.send_number(chance.randint(1, len(PHONES) - 4 * CONCURRENCY)) for _ in faults]
    chances = [random.Random(chance.random()) for _ in faults]
    activation = {"plan": "faults", "stage": "alert", "location": "Quay", "drill": False}
    crew.incident.set_result(incident := await chance.choice(rig.nodes).post("/incidents", **activation))
    rig.incident_id = incident["id"]
    strikes = (_strike(rig, *each) for each in zip(faults, points, chances, strict=True))
    blows = dict(zip(faults, await asyncio.gather(*strikes), strict=True))

    lost_nodes = [blow.lost_node for blow in blows.values() if blow.lost_node]
    witness = chance.choice([node for node in rig.nodes if node not in lost_nodes])

    async def is_settled() -> bool:
        return await rig.settled(witness) == set(PHONES)

    async def nothing_is_lost() -> bool:
        return not await _unapplied(rig, witness, crew)

    settled = await _comes_true(is_settled)
    await crew.finish_answering()
    await _comes_true(nothing_is_lost)
    lost = await _unapplied(rig, witness, crew)
    await witness.post(f"/incidents/{incident['id']}/stand-down")
    await asyncio.gather(*(node.start() for node in lost_nodes))
    settled &= await _comes_true(is_settled)
    ready = [await _comes_true(node.is_ready) for node in rig.nodes]
    return Trial(
        rig.layout,
        blows,
        people=len(PHONES),
        missed=[phone for phone in PHONES if not crew.texts[phone] or phone not in crew.stood_down],
        answers=crew.ways,
        lost=lost,
        repeats=sum(texts.total() - len(texts) for texts in (crew.texts, crew.summonses)),
        look_ups_work=not carrier.finds_nothing,
        recovered=settled and all(ready),
    )


async def _strike(rig: Rig, fault: str, point: Awaitable[Send], chance: random.Random) -> Blow:
    send = await asyncio.wait_for(point, PATIENCE)
    await asyncio.sleep(chance.uniform(0, 2 * LATENCY))
    return await STRIKES[fault](rig, send, chance)


async def _comes_true(look: Callable[[], Awaitable[bool]]) -> bool:
    deadline = time.monotonic() + PATIENCE
    while not await look():
        if time.monotonic() > deadline:
            return False
        await asyncio.sleep(0.25)
    return True


async def _unapplied(rig: Rig, node: Daemon, crew: Crew) -> list[str]:
    people = await rig.people(node)
    return [phone for phone, answer in crew.answers.items() if people.get(phone, {}).get("answer") != answer]
