"""One history: a seed's world, its moves, and a calm at the end in which all that is owed must be done."""

import asyncio
import random
import re
from collections import Counter
from dataclasses import dataclass
from types import SimpleNamespace
from unittest.mock import patch

from structlog.testing import capture_logs

from tests.simulation.checks.checker import Checker
from tests.simulation.moves import administration, mishaps, operators, orders, outside, responders
from tests.simulation.rig.loop import QuietLoop, Spinning
from tests.simulation.world.roster import NAMES
from tests.simulation.world.world import World

MOVES = operators.MOVES | orders.MOVES | responders.MOVES | administration.MOVES | outside.MOVES | mishaps.MOVES
PAUSES = [0, 0, 0, 0, 1, 5, 15, 60, 60, 130, 250, 700]  # seconds, after a move
CALM = 25 * 60


class _Enough(Exception):
    """A fault was found, and what follows it would only confuse the story."""


@dataclass
class History:
    seed: int
    moves: list
    faults: dict  # the first instance of each kind
    totals: Counter
    lines: list

    @property
    def story(self):
        """Of the messages, which are indented, it leaves out those to people whom the fault does not concern."""
        names = [name for name in NAMES if any(re.search(rf"\b{name}\b", about) for about in self.faults.values())]
        kept = (pair for pair in self.lines if pair[1][0] != " " or not names or any(n in pair[1] for n in names))
        lines = (f"{int(at // 60):4}:{int(at % 60):02}  {line}" for at, line in kept)
        return "\n".join(
            [f"Seed {self.seed}, in {len(self.moves)} moves. Replay: make simulate SEED={self.seed}", *lines]
        )


def moves_of(seed):
    """Each with a number, which seeds its own dice, and the pause after it."""
    dice = random.Random(f"{seed} moves")
    # Leaving out some kinds makes the rest meet more often.
    kinds = {move: weight for move, weight in MOVES.items() if dice.random() < 0.7}
    drawn = dice.choices(list(kinds), list(kinds.values()), k=dice.randint(6, 20))
    opening = dice.choice([[], [], [mishaps.spoil_lines], [mishaps.fail_provider]])
    pauses = [0] * len(opening) + dice.choices(PAUSES, k=len(drawn) + 1)
    return list(zip(range(len(pauses)), [*opening, operators.activate, *drawn], pauses, strict=True))


def play(seed, moves=None, *, to_the_end=False):
    moves = moves_of(seed) if moves is None else moves
    world = World(seed)
    checker = Checker(world)

    def look(event, sent):
        checker.look(event, sent)
        for entry in logged:
            checker.require(entry["log_level"] != "error", "The daemon logged an error", entry)
        logged.clear()
        if checker.faults and not to_the_end:
            raise _Enough

    world.look = look
    with capture_logs() as logged, _seeded_secrets(seed), asyncio.Runner(loop_factory=QuietLoop) as runner:
        runner.run(_live(world, checker, moves))
    checker.totals.update(histories=1, moves=len(moves), steps=world.step, incidents=len(world.incidents))
    return History(seed, moves, checker.faults, checker.totals, world.story)


def shrink(history):
    """Drop every move and pause that the first fault does not need."""
    fault = next(iter(history.faults))
    for number, *_ in reversed(history.moves):
        without = [move for move in history.moves if move[0] != number]
        unpaused = [(*move[:2], 0) if move[0] == number else move for move in history.moves]
        for moves in (without, unpaused):
            if moves != history.moves and fault in (shorter := play(history.seed, moves)).faults:
                history = shorter
                break
    return history


def _seeded_secrets(seed):
    """Incidents' ids and refs. The other secrets decide nothing."""
    dice = random.Random(f"{seed} secrets")

    def token(size):
        return dice.randbytes(size).hex()

    fake = SimpleNamespace(token_hex=token, token_urlsafe=token, choice=dice.choice, randbelow=dice.randrange)
    return patch("dispatcher.commands.activations.secrets", fake)


async def _live(world, checker, moves):
    try:
        await world.open()
        for number, move, pause in moves:
            if world.incidents or move in (operators.activate, *mishaps.MOVES):
                await move(world, world.dice("move", number))
                await world.wait(pause)
        await _calm_down(world, checker)
    except _Enough:
        pass
    except Spinning as loop:
        checker.require(False, "A loop", loop)
    except Exception as error:
        checker.require(False, "A command failed", repr(error))
        raise
    finally:
        await world.daemon.kill()


async def _calm_down(world, checker):
    world.tell("All is mended, and everyone falls asleep")
    world.network.mend()
    world.people.asleep = True
    await world.wait(CALM)
    await world.did("look")
    for incident in world.active:
        await operators.stand_down(world, None, incident)
    await world.wait(CALM / 2)
    await world.did("look")
