"""The base class of request bodies, and the kinds of field that several of them use."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from policies.people.answers import MAX_ETA_MINUTES
from policies.plan.durations import parse_duration
from policies.plan.positions import read_position

Degrees = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Pair = tuple[Annotated[Degrees, Field(ge=-90, le=90)], Annotated[Degrees, Field(ge=-180, le=180)]]
Minutes = Annotated[int, Field(ge=0, le=MAX_ETA_MINUTES, strict=True)]


def _seconds(written: object) -> float:
    return 0.0 if written in (0, "0") else parse_duration(str(written))


def _pair(written: object) -> object:
    return read_position(written) if isinstance(written, str) else written


_POSITION_TEXT = Annotated[str, Field(examples=["64°09.0'N 021°51.0'W", "64.15, -21.85"])]
Position = Annotated[Pair, BeforeValidator(_pair, json_schema_input_type=Pair | _POSITION_TEXT)]

_WRITTEN = WithJsonSchema({"type": "string", "examples": ["90s", "5m", "1h30m"]})
Duration = Annotated[float, BeforeValidator(_seconds), _WRITTEN]
Interval = Annotated[float, Field(gt=0), BeforeValidator(_seconds), _WRITTEN]


class Body(BaseModel):
    """A misspelt field is refused: ignoring `color` would call out the wrong list."""

    model_config = ConfigDict(extra="forbid")
