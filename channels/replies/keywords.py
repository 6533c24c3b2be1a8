"""The single words that stop or resume SMS to their sender. Each provider declares which ones apply to it."""

from typing import Literal, NamedTuple


class Keywords(NamedTuple):
    """In capitals."""

    opt_out: frozenset[str]
    opt_in: frozenset[str]


NO_KEYWORDS = Keywords(frozenset(), frozenset())
# The words that carriers commonly enforce. They are assumed where no provider is known, as when a plan is checked.
CUSTOMARY_KEYWORDS = Keywords(
    opt_out=frozenset({"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}),
    opt_in=frozenset({"START", "UNSTOP", "YES"}),
)


def carrier_keyword(text: str, keywords: Keywords = CUSTOMARY_KEYWORDS) -> Literal["opt_out", "opt_in"] | None:
    word = text.strip().upper()
    if word in keywords.opt_out:
        return "opt_out"
    return "opt_in" if word in keywords.opt_in else None
