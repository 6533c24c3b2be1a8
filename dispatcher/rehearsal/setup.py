"""What a rehearsal is given."""

from dataclasses import dataclass

from msgspec import Struct

from config.channels import Channel
from config.refusals import Invalid
from config.sentences import sentence
from policies.plan.schema import Plan
from policies.plan.situation import Situation
from rosters.roster import Roster

MOST_RUNS = 1000


class Pace(Struct):
    """The speed of one provider."""

    name: str
    channel: Channel
    rate: float
    concurrency: int
    holds_for: float = 0  # seconds for which an accepted message keeps its place, as a call keeps its line


@dataclass(frozen=True)
class Assumptions:
    silent: float = 15  # per cent of people who answer nothing
    decline: float = 25  # per cent of the others
    answer_after: float = 60  # seconds from an SMS, as a median
    eta: float = 900  # seconds, as a median
    seed: int = 1
    runs: int | None = None  # None: as many as take a few seconds

    def __post_init__(self) -> None:
        for name, share in (("silent", self.silent), ("decline", self.decline)):
            if not 0 <= share <= 100:
                raise Invalid(name, sentence("{name} is a percentage, from 0 to 100", name=name))
        if self.runs is not None and not 1 <= self.runs <= MOST_RUNS:
            raise Invalid("runs", sentence("runs must be from 1 to {limit}", limit=f"{MOST_RUNS:,}"))


class Setup(Struct, frozen=True):
    plan: Plan
    situation: Situation
    drill: bool
    roster: Roster
    opted_out: frozenset[str]
    paces: tuple[Pace, ...]  # one for each channel that has a provider
    public_url: str
    now: float
    assumptions: Assumptions
