"""What a vehicle or a vessel has reported to one incident."""

from typing import Literal

from msgspec import Struct

UnitStatus = Literal["checked_in", "en_route", "on_scene", "available", "checked_out"]

AT_WORK: tuple[UnitStatus, ...] = ("en_route", "on_scene")
FINISHED: tuple[UnitStatus, ...] = ("available", "checked_out")


class UnitRecord(Struct, omit_defaults=True):
    id: str
    label: str
    kind: str = ""
    call_sign: str = ""
    size: int | None = None  # people aboard
    status: UnitStatus | None = None
    displaced: bool = False  # it was on scene at an earlier location, and has not reported since
    left_for: str | None = None  # the ref of the incident that it was checked out to
    reported_at: float | None = None  # when the status was given, not when it reached us
    checked_in_at: float | None = None
    on_scene_at: float | None = None  # the first time, at the present location
    checked_out_at: float | None = None

    @property
    def name(self) -> str:
        return self.label if self.call_sign in ("", self.label) else f"{self.label} ({self.call_sign})"

    @property
    def is_at_work(self) -> bool:
        return self.status in AT_WORK or self.displaced


def spoken(call_sign: str | None) -> list[str]:
    """Returns a call sign in the form used to compare it, which ignores letter case and spacing."""
    return (call_sign or "").casefold().split()


def status_spelt(written: object) -> object:
    """Normalises a status as typed, so that `On scene` and `on-scene` become `on_scene`."""
    return "_".join(written.casefold().replace("-", " ").split()) if isinstance(written, str) else written
