# mypy: allow-untyped-calls
"""One incident: activate, strike, count what arrived, and stand down."""

import asyncio
import random
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from benchmarks.faults.channels.parts import Case
from benchmarks.faults.channels.people import CALLED_AT, People
from benchmarks.faults.channels.site import Site, running
from benchmarks.faults.channels.waiting import comes_true
from tests.peers.daemon import Daemon

LATE_MESSAGES = 3  # seconds for which the far ends go on listening at the end


@dataclass
class Trial:
    part: str
    fault: str
    people: int
    missed: list[str]  # without the call-out, or without the stand-down as the last word
    answers: int
    lost: list[str]
    call_outs: Counter[str]  # by provider
    repeats: int
    seconds: float  # from the activation until everyone was reached
    is_ready: bool

    @property
    def survived(self) -> bool:
        return self.is_ready and self.answers > 0 and not self.missed and not self.lost


async def run_trial(part: str, case: Case, furnished: Daemon, chance: random.Random, folder: Path) -> Trial:
    people = People(case.stage, chance)
    everyone = people.by_phone.values()
    async with running(furnished, case.providers, people, folder, small_disk=case.small_disk) as site:
        seconds = await _call_out(site, case, chance)
        missed = set(people.not_called_out)
        await comes_true(lambda: people.are_idle)

        async def nothing_is_lost() -> bool:
            return not await _unapplied(site)

        await comes_true(nothing_is_lost)
        answers, lost = sum(person.has_answered for person in everyone), await _unapplied(site)
        await _stand_down(site)
        (folder / "log.json").write_text((await site.daemon.request("GET", f"{site.path}/log")).text)
        missed |= {*people.not_stood_down, *_not_on_the_radio(site, case)}
        call_outs = sum((person.call_outs for person in everyone), Counter[str]())
        repeats, is_ready = call_outs.total() - people.reached, await comes_true(site.daemon.is_ready)
    return Trial(part, case.fault, len(everyone), sorted(missed), answers, lost, call_outs, repeats, seconds, is_ready)


async def _call_out(site: Site, case: Case, chance: random.Random) -> float:
    people = site.people

    async def strike_midway() -> None:
        point = chance.randint(2, len(people.by_phone) // 3)
        assert await comes_true(lambda: people.reached >= point), "the call-out never began"
        await asyncio.sleep(chance.uniform(0, 0.3))
        assert people.not_called_out, "the call-out was over before the fault"
        await case.strike(site, chance)

    async def reach_everyone() -> float:
        await comes_true(lambda: not people.not_called_out)
        return time.monotonic() - began

    if case.strikes_first:
        await case.strike(site, chance)
    began = time.monotonic()
    incident = await site.daemon.post("/incidents", plan="channels", stage=case.stage, location="Quay", drill=False)
    site.path = f"/incidents/{incident['id']}"
    reaching = asyncio.create_task(reach_everyone())
    try:
        if not case.strikes_first:
            await strike_midway()
        return await reaching
    finally:
        reaching.cancel()


async def _stand_down(site: Site) -> None:
    def all_know() -> bool:
        return not site.people.not_stood_down

    await site.daemon.post(f"{site.path}/stand-down")
    await comes_true(all_know)
    for repair in site.after_stand_down:
        await repair()
    await asyncio.sleep(LATE_MESSAGES)
    await comes_true(all_know)


async def _unapplied(site: Site) -> list[str]:
    board = await site.board()
    answers = {phone: person.answer for phone, person in site.people.by_phone.items() if person.has_answered}
    return [phone for phone, answer in answers.items() if board.get(phone, {}).get("answer") != answer]


def _not_on_the_radio(site: Site, case: Case) -> list[str]:
    topics = (f"tocsin/alerts/{role}" for role in CALLED_AT[case.stage])
    if not (gateway := site.gateway):
        return []
    return [topic for topic in topics if not all(gateway.on(topic, kind=kind) for kind in ("callout", "stand_down"))]
