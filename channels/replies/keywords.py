"""The single words that make Twilio stop or resume sending to a number."""

from typing import Literal

_OPT_OUT = frozenset({"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"})
_OPT_IN = frozenset({"START", "UNSTOP", "YES"})


def carrier_keyword(text: str) -> Literal["opt_out", "opt_in"] | None:
    word = text.strip().upper()
    if word in _OPT_OUT:
        return "opt_out"
    return "opt_in" if word in _OPT_IN else None
