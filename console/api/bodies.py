"""What the bodies of requests have in common."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from policies.rules.answers import MAX_ETA_MINUTES

Degrees = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Position = tuple[Annotated[Degrees, Field(ge=-90, le=90)], Annotated[Degrees, Field(ge=-180, le=180)]]
Minutes = Annotated[int, Field(ge=0, le=MAX_ETA_MINUTES, strict=True)]


class Body(BaseModel):
    """A misspelt field is refused: ignoring `color` would call out the wrong list."""

    model_config = ConfigDict(extra="forbid")
