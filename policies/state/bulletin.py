"""What other agencies are told of an incident: one CAP message for its start, each change, and its end."""

from typing import Literal

from msgspec import Struct

from policies.plan.situation import Situation
from policies.state.numbered import Numbered

BulletinKind = Literal["Alert", "Update", "Cancel"]


class Bulletin(Struct, omit_defaults=True):
    number: int
    kind: BulletinKind
    at: float
    situation: Situation
    note: str = ""  # of the stand-down


class Bulletins(Numbered[Bulletin]):
    def issue(self, kind: BulletinKind, now: float, situation: Situation, note: str = "") -> None:
        # Readers drop a message that is dated before the last, as it would be once the clock is set back.
        at = max(now, self.all[-1].at) if self.all else now
        self.save(Bulletin(len(self.all), kind, at, situation, note))
