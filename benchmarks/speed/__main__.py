"""`python -m benchmarks.speed [PART...]`. Times are medians of first / last message, from the trigger."""

import resource
import sys
from collections.abc import Awaitable, Callable
from functools import partial

import uvloop

from benchmarks.speed import at_rest, fan_out, rehearsal, under_load
from benchmarks.speed.rig import Sink, running_sink

PARTS: dict[str, Callable[[Sink], Awaitable[None]]] = {
    "1k": partial(fan_out.side_by_side, people=1000),
    "10k": partial(fan_out.side_by_side, people=10_000),
    "100k": partial(fan_out.side_by_side, people=100_000),
    "replies-100": partial(under_load.replies, people=100),
    "replies-10k": partial(under_load.replies, people=10_000),
    "reply-cost": under_load.reply_cost,
    "api": under_load.during_a_fan_out,
    "history": at_rest.history,
    "idle": at_rest.idle,
    "email": fan_out.email,
    "mqtt": fan_out.mqtt,
    "postgresql": fan_out.postgresql,
    "rehearsal": rehearsal.beside_a_real_run,
}


async def run(names: list[str]) -> None:
    async with running_sink() as sink:
        for name in names:
            await PARTS[name](sink)
            print(flush=True)


if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"No such part: {', '.join(unknown)}. There are {', '.join(PARTS)}")
# Alertmanager opens a connection for every recipient.
resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
uvloop.run(run(sys.argv[1:] or list(PARTS)))
