"""How a simulated person behaves. It follows from their address, so that a demo or an exercise can be repeated."""

from dataclasses import dataclass
from random import Random
from typing import Literal

from config.languages import FALLBACK, Language, pack_of

Habit = Literal["prompt", "late", "calls_only", "declines", "unclear", "silent"]
Saying = Literal["coming", "agreed", "declined", "unclear", "arrived", "all_well"]

PERCENT: dict[Habit, int] = {"prompt": 72, "late": 6, "calls_only": 6, "declines": 8, "unclear": 3, "silent": 5}

# Chosen so that in the examples someone refuses and someone is unclear, whatever is activated. A scenario checks it.
SEED = 7154


@dataclass(frozen=True)
class Character:
    address: str
    habit: Habit
    reads_after: float  # seconds
    travel_minutes: int

    @property
    def texts_after(self) -> float:
        return self.reads_after * 3 + 60 if self.habit == "late" else self.reads_after

    def says(self, saying: Saying, language: Language) -> str:
        texts = pack_of(language).sayings.get(saying) or pack_of(FALLBACK).sayings[saying]
        wording = _dice(f"{self.address} {saying}").choice(texts)
        return wording.format(minutes=self.travel_minutes)


def character_of(address: str) -> Character:
    dice = _dice(address)
    (habit,) = dice.choices(list(PERCENT), list(PERCENT.values()))
    return Character(address, habit, dice.uniform(5, 25), dice.choice((2, 3, 4, 5, 5, 8, 10, 10, 12, 15)))


def is_forgotten(relayed_role: str) -> bool:
    """Whether a relay is forgotten. It goes by role: if it went by person, another relayer would always remember."""
    return _dice(relayed_role).random() < 0.2


def _dice(subject: str) -> Random:
    return Random(f"{SEED} {subject}")
