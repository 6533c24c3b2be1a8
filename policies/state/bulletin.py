"""What other agencies are told of an incident: one CAP message for its start, each change, and its end."""

from typing import Literal

from msgspec import Struct

from policies.situation import Situation

BulletinKind = Literal["Alert", "Update", "Cancel"]


class Bulletin(Struct, omit_defaults=True):
    number: int
    kind: BulletinKind
    at: float
    situation: Situation
    note: str = ""  # of the stand-down


class Bulletins:
    def __init__(self) -> None:
        self.all: list[Bulletin] = []
        self.unsaved: dict[int, Bulletin] = {}

    def issue(self, kind: BulletinKind, now: float, situation: Situation, note: str = "") -> None:
        self.save(Bulletin(len(self.all), kind, now, situation, note))

    def save(self, bulletin: Bulletin) -> None:
        self.unsaved[bulletin.number] = bulletin
        self.restore(bulletin)

    def restore(self, bulletin: Bulletin) -> None:
        self.all[bulletin.number : bulletin.number + 1] = [bulletin]
