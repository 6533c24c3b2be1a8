"""Runs the bell until it is told to stop, or rings it once."""

import asyncio
import signal
from pathlib import Path

from adapters.mqtt.probe import probe_broker
from channels.wording.phrasebook import phrase
from console.bell.announcer import Announcer
from console.bell.broker import Broker
from console.bell.cues import Cue
from console.bell.link import Link, Post
from console.bell.memory import Memory
from console.bell.playlist import Playlist
from console.bell.ringer import Ringer
from console.bell.timekeeping import Timekeeper
from console.bell.troubles import Troubles


async def run_bell(broker: Broker, post: Post, announcer: Announcer, state: Path) -> None:
    troubles, timekeeper = announcer.troubles, Timekeeper()
    playlist = Playlist(Memory(state / f"{post.name}.json", troubles), timekeeper)
    _cancel_on_signals()
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(Ringer(playlist, announcer, several_roles=len(post.roles) > 1).run())
        tasks.create_task(Link(broker, post, playlist, troubles).run())
        tasks.create_task(_watch_clock(timekeeper, troubles))


async def ring_once(broker: Broker | None, announcer: Announcer) -> list[str]:
    """Returns what is wrong. It does not disturb a bell that is running, and announces no presence."""
    _cancel_on_signals()
    language = announcer.language
    await announcer.announce([Cue("ring", language=language, spoken=phrase(language, "banner.test").capitalize())])
    if "speech" not in announcer.troubles:
        announcer.troubles.report("speech", await announcer.speaker.probe([language]))
    if broker:
        announcer.troubles.report("broker", await probe_broker(broker))
    return announcer.troubles.all


async def _watch_clock(timekeeper: Timekeeper, troubles: Troubles) -> None:
    while True:
        troubles.report("clock", timekeeper.trouble)
        await asyncio.sleep(1)


def _cancel_on_signals() -> None:
    """Only once, since a second cancellation could leave the relay on."""
    task = asyncio.current_task()
    assert task
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, lambda: task.cancelling() or task.cancel())
