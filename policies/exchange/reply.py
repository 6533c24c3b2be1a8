"""What a responder has written, and what it was read as."""

import re
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

Meaning = Literal[
    "coming",
    "declined",
    "limited",
    "arrived",
    "assent",  # a mere "ok", or a time alone: a yes only to what was just asked
    "acknowledge",
    "all_well",
    "need_help",
    "automatic",
    "opt_out",
    "opt_in",
    "unclear",
]
Unclarity = Literal["misgiving", "receipt", "near_yes", "other"]

_BARE_DIGIT = re.compile(r"\W*([a-z]\d{2,}\W*)?[123](\W+\d+ ?(min)?)?\W*([a-z]\d{2,}\W*)?", re.IGNORECASE)


class Reading(Struct, frozen=True):
    meaning: Meaning
    eta_minutes: int | None = None
    qualified: bool = False  # a no or a limit that came with a reason, a time or other words
    withdraws: bool = False  # from someone on scene it is a withdrawal: a 2, "can't come", or the yes "leaving now"
    unclear_as: Unclarity | None = None
    heading_to: str = ""  # the place named with a yes, as it is shown
    remainder: str = ""  # the lines below a digit answer, as written

    @property
    def is_yes(self) -> bool:
        return self.meaning in ("coming", "arrived")

    @property
    def may_withdraw(self) -> bool:
        """Whether it may take back a yes.

        That includes CANCEL and END, which opt out of SMS but may mean "not coming".
        """
        return self.meaning in ("declined", "limited", "opt_out") or self.unclear_as == "misgiving"

    @property
    def is_nod(self) -> bool:
        """Whether it is an "ok" or a "roger", which is about whatever they read last."""
        return (self.meaning == "assent" and self.eta_minutes is None) or self.unclear_as == "receipt"

    @property
    def is_small_talk(self) -> bool:
        """Whether it asks nothing and takes nothing back."""
        return self.is_nod or self.meaning in ("automatic", "opt_in", "acknowledge")

    def from_someone(self, on_scene: bool) -> "Reading":
        """The words "leaving now" are a withdrawal from someone on scene, and from anyone else no more than an "ok"."""
        if not (self.withdraws and self.is_yes):
            return self
        return Reading("declined", qualified=True, withdraws=True) if on_scene else replace(self, meaning="assent")


class Reply(Struct, frozen=True):
    text: str
    given_at: float  # when it was sent, not when it reached us
    reading: Reading
    is_coded: bool = False  # a status key was pressed, and the text only describes it

    @property
    def is_bare_digit(self) -> bool:
        """Whether it is a 1, 2 or 3 with nothing but a ref and minutes, or a status that stands for one."""
        if self.is_coded:
            return self.reading.meaning in ("coming", "declined", "limited")
        return _BARE_DIGIT.fullmatch(self.text) is not None
