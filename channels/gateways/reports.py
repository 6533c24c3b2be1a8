"""Reading what a radio gateway sends: the state of a patch, or the status of a person or a unit."""

from typing import Annotated, Literal, NamedTuple, Self, get_args

from pydantic import (
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    Field,
    JsonValue,
    StringConstraints,
    ValidationError,
    model_validator,
)

from config.refusals import Invalid, TooLarge
from config.sentences import Words, joined, sentence
from policies.exchange.notice import Answer
from policies.people.answers import MAX_ETA_MINUTES
from policies.rhythm.radio import ReportedState
from policies.state.unit import UnitStatus, status_spelt
from policies.units.unit_reports import MAX_SIZE

LARGEST_REPORT = 16 * 1024  # bytes
LARGEST_PACKET = 256 * 1024  # bytes; a larger one is not even searched for the incident that it names

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


class GatewayReport(BaseModel, frozen=True, coerce_numbers_to_str=True):
    id: Name
    incident: Name
    at: AwareDatetime | None = None
    expires_at: AwareDatetime | None = None

    @property
    def given_at(self) -> float | None:
        return self.at.timestamp() if self.at else None

    def expired(self, now: float) -> bool:
        return self.expires_at is not None and self.expires_at.timestamp() <= now


class PatchReport(GatewayReport, frozen=True):
    patch: Name
    state: ReportedState
    join: JsonValue = None  # any JSON is accepted, since a gateway may use this name for something else

    @property
    def channels(self) -> set[str]:
        return set(map(str, self.join)) if isinstance(self.join, list) else set()

    def __str__(self) -> str:
        return f"{self.patch}: {self.state}"


def _respelled_if_unit_status(written: object) -> object:
    """Only a unit's status may be spelt freely."""
    return spelt if (spelt := status_spelt(written)) in get_args(UnitStatus) else written


class AnswerReport(GatewayReport, frozen=True):
    call_sign: Name | None = None
    person: Name | None = None
    answer: Annotated[Literal[Answer, "all_well", "need_help", UnitStatus], BeforeValidator(_respelled_if_unit_status)]
    eta_minutes: Annotated[int, Field(ge=0, le=MAX_ETA_MINUTES)] | None = None

    @model_validator(mode="after")
    def _names_someone(self) -> Self:
        if not (self.call_sign or self.person):
            raise ValueError(sentence("call_sign or person is required"))
        if self.answer in get_args(UnitStatus) and not self.call_sign:
            raise ValueError(sentence("a unit's status needs its call_sign"))
        return self

    def __str__(self) -> str:
        return f"{self.person or self.call_sign}: {self.answer}"


class UnitReport(GatewayReport, frozen=True):
    call_sign: Name
    status: Annotated[Literal[UnitStatus, "need_help"], BeforeValidator(status_spelt)]
    size: Annotated[int, Field(ge=0, le=MAX_SIZE)] | None = None
    kind: Name | None = None  # adds a unit that the incident does not have

    def __str__(self) -> str:
        return f"{self.call_sign}: {self.status}"


AnyReport = PatchReport | AnswerReport | UnitReport


class Gist(BaseModel, frozen=True, coerce_numbers_to_str=True):
    """What can be made out even in a report that is refused."""

    incident: Name
    answer: object = None
    status: object = None
    call_sign: object = None

    def asks_for_help(self, topic: str) -> bool:
        is_of_a_unit = TOPICS[topic].carries is UnitReport
        return self.answer == "need_help" or (is_of_a_unit and status_spelt(self.status) == "need_help")


class Topic(NamedTuple):
    carries: type[AnyReport]
    drill: bool


TOPICS = {
    "in/patch": Topic(PatchReport, drill=False),
    "in/answer": Topic(AnswerReport, drill=False),
    "in/unit": Topic(UnitReport, drill=False),
    "drill/in/patch": Topic(PatchReport, drill=True),
    "drill/in/answer": Topic(AnswerReport, drill=True),
    "drill/in/unit": Topic(UnitReport, drill=True),
}


def require_small(payload: bytes) -> None:
    if len(payload) > LARGEST_REPORT:
        size, limit = f"{len(payload):,}", f"{LARGEST_REPORT:,}"
        raise TooLarge(sentence("It has {size} bytes; the limit is {limit}", size=size, limit=limit))


def read_report(topic: str, payload: bytes) -> AnyReport:
    require_small(payload)
    try:
        return TOPICS[topic].carries.model_validate_json(payload)
    except ValidationError as error:
        problem = error.errors()[0]
        field, own_error = ".".join(map(str, problem["loc"])), problem.get("ctx", {}).get("error")
        fault: Words = own_error.args[0] if isinstance(own_error, ValueError) else problem["msg"]
        raise Invalid(field, joined(": ", (field, fault))) from None


def gist_of(payload: bytes) -> Gist | None:
    try:
        return Gist.model_validate_json(payload) if len(payload) <= LARGEST_PACKET else None
    except ValidationError:
        return None
