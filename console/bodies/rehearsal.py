"""The body that asks for a rehearsal."""

from pydantic import Field

from console.bodies.fields import Body, Interval


class Rehearsal(Body):
    plan: str
    stage: str | None = None
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str = ""
    drill: bool = False
    at: str = Field("", description="`23:00`, `sat 23:00` or an ISO date and time, in the plan's zone. Empty is now")
    silent: float | None = Field(None, description="Per cent of people who answer nothing")
    decline: float | None = Field(None, description="Per cent of the others")
    answer_after: Interval | None = None
    eta: Interval | None = None
    seed: int | None = Field(None, ge=0, le=10**9)
    runs: int | None = None
