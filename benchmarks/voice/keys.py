# mypy: allow-untyped-calls
"""200 people are called, 30 at once, and each presses a key while the speech plays."""

import random
import time
from itertools import accumulate

from benchmarks.voice.handset import Handset, Press
from benchmarks.voice.rig import calling
from tests.peers.loopback import until

PEOPLE = 200
ANSWERS = {"1": "coming", "2": "declined"}
PLAN = """
id: bench
title: Benchmark
stages: {alert: Alert}
roles: {crew: {label: Crew, need: all}}
callouts: [{roles: [crew]}]
escalations: {default: [{channels: [voice], wait: 1h}]}
"""


async def measure(command: str) -> bool:
    chance = random.Random(1)
    presses = [
        Press(chance.choice("12"), "tones" if number % 2 else "event", chance.uniform(0.5, 5))
        for number in range(PEOPLE)
    ]
    handsets = [Handset(press) for press in presses]
    async with calling(PLAN, [("crew", one) for one in handsets], command) as daemon:
        started = time.monotonic()
        incident = await daemon.post("/incidents", plan="bench", stage="alert", drill=False, text="Fire on deck 3")
        await until(lambda: all(one.is_done for one in handsets), "the calls to end", 600)
        people = await daemon.people(incident)
    recorded = [people[f"P{number}"]["answer"] for number in range(PEOPLE)]
    edges = sorted(edge for one in handsets for edge in ((one.first_heard, 1), (one.last_heard, -1)))
    print(f"{sum(len(one.calls) for one in handsets)} calls to {PEOPLE} people", end=", ")
    print(f"at most {max(accumulate(step for _, step in edges))} at once")
    print(f"First audio after {edges[0][0] - started:.1f} s; the last call ended after {edges[-1][0] - started:.0f} s")
    for way in ("event", "tones"):
        pairs = [(ANSWERS[one.key], got) for one, got in zip(presses, recorded, strict=True) if one.way == way]
        right, lost = sum(meant == got for meant, got in pairs), sum(got is None for _, got in pairs)
        print(f"Keys as {way}: {right} right, {lost} lost, {len(pairs) - right - lost} wrong")
    return recorded == [ANSWERS[one.key] for one in presses]
