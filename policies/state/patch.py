"""The state of one radio patch, which joins two channels."""

from typing import Literal

from msgspec import Struct

PatchState = Literal["requested", "up", "failed", "down"]


class PatchCall(Struct, omit_defaults=True):
    id: str
    join: tuple[str, str]
    state: PatchState = "requested"
    wanted: bool = True  # this incident wants it
    shared: bool = False  # wanted by another, after this one has withdrawn it
    reported_at: float | None = None
    rejoined_at: float | None = None  # when it took over its id from a patch of other channels
