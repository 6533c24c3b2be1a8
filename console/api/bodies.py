"""What the bodies of requests have in common."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from policies.plan.durations import parse_duration
from policies.rules.answers import MAX_ETA_MINUTES

Degrees = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Position = tuple[Annotated[Degrees, Field(ge=-90, le=90)], Annotated[Degrees, Field(ge=-180, le=180)]]
Minutes = Annotated[int, Field(ge=0, le=MAX_ETA_MINUTES, strict=True)]


def _seconds(written: object) -> float:
    return 0.0 if written in (0, "0") else parse_duration(str(written))


_WRITTEN = WithJsonSchema({"type": "string", "examples": ["90s", "5m", "1h30m"]})
Duration = Annotated[float, BeforeValidator(_seconds), _WRITTEN]
Interval = Annotated[float, Field(gt=0), BeforeValidator(_seconds), _WRITTEN]


class Body(BaseModel):
    """A misspelt field is refused: ignoring `color` would call out the wrong list."""

    model_config = ConfigDict(extra="forbid")
