"""What really happened in an incident: what was ordered, and what each person meant."""

from dataclasses import dataclass, field

from tests.simulation.world.plans import PLACES

YES = ("coming", "arrived")


@dataclass(eq=False)
class Word:
    """Something said to the daemon, with what its speaker meant by it."""

    incident: "Incident"
    speaker: str
    meaning: str  # an answer, "acknowledge", "all_well", "need_help", or a saying's
    at: float  # when it was said, which may be long before it is heard
    step: int
    eta: float | None = None  # seconds
    phone: str | None = None  # or radio. None if it was given by name: to a coordinator, or on their page
    text: str = ""  # if it came by SMS or radio
    quoted: "Incident | None" = None  # whose ref the text has
    manner: str | None = None  # a saying's. With None it can be read in one way only, and is about `incident`
    call: object = None  # the message in which the key was pressed, unless they rang back
    page: object = None  # what their page asked, if they answered there

    @property
    def order(self):
        return self.at, self.step

    @property
    def may_be_a_status(self):
        return self.meaning in ("all_well", "need_help") or (self.manner and self.meaning != "automatic")


@dataclass
class Act:
    """Something that an operator, a coordinator or a gateway did, and the daemon accepted."""

    name: str
    incident: "Incident | None"
    details: dict


@dataclass(eq=False)
class Incident:
    id: str
    ref: str
    drill: bool
    plan: object
    situation: dict
    moved_places: dict = field(default_factory=dict)
    hazards: str = ""  # the field of the first report that is sent
    active: bool = True
    has_status_calls: bool = False  # or has had
    messages: list = field(default_factory=list)  # to people
    to_groups: list = field(default_factory=list)
    view: object = None  # its board, after the latest step
    before: object = None  # and after the step before

    @property
    def places(self):
        return PLACES[self.situation["location"]] | {key: place for key, place in self.moved_places.items() if place}

    def __str__(self):
        return self.ref
