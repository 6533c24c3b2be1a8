"""Whose fault a mail server's refusal is, whether it came in the session or later in a bounce."""

import re
from typing import Literal

Fault = Literal["provider", "recipient", "busy", "unknown"]

_STATUS = re.compile(r"(?<![\d.])[45]\.\d{1,3}\.\d{1,3}(?!\.?\d)")
_ADDRESS = re.compile(r"\S{0,64}@\S+")
# Exchange gives a spent quota of ours the code of a full mailbox, and Postfix gives 5.7.1 for nearly everything.
_OUR_WORDS = re.compile(
    r"sender address rejected|sender verify failed|client host|helo command rejected|send ?as ?denied|send as this"
    r"|submission ?quota|(sending|relay) (quota|limit)|outbound ?(spam|sender)|authentication (is )?required"
    r"|client (was )?not authenticated",
    re.I,
)
# The sender's address, the daily limit, logins, SPF, DKIM and DMARC, send-as, and Microsoft's bans and tenant limits.
_OUR_STATUS = re.compile(r".\.1\.(7|8|90)|5\.4\.5|5\.7\.(8|9|14|2[0-7]|30|57|60|64|139|23[23]|5\d\d|6\d\d|70[058]|750)")
_BUSY_WORDS = re.compile(r"submission rate|concurrent connections|too many (connections|messages|mails)", re.I)
_THEIR_STATUS = re.compile(r".\.1\.(0|1|2|3|6|10)|.\.2\.[1-4]|5\.7\.(12|13|17|18|124|13[3-6])")
_THEIR_WORDS = re.compile(r"gr[ae]ylist|(user|recipient) unknown|(unknown|no such) (user|recipient|mailbox)", re.I)


def status_in(words: str) -> str:
    """The enhanced status code (RFC 3463), or an empty text."""
    return found[0] if (found := _STATUS.search(words)) else ""


def fault_of(status: str, words: str, is_temporary: bool = False) -> Fault:
    words = _ADDRESS.sub("", " ".join(words[:2000].split()))
    if is_temporary and _BUSY_WORDS.search(words):
        return "busy"
    if _OUR_WORDS.search(words) or _OUR_STATUS.fullmatch(status):
        return "provider"
    is_unknown_to_exchange = status == "5.4.1" and "recipient address rejected" in words.lower()
    if _THEIR_STATUS.fullmatch(status) or _THEIR_WORDS.search(words) or is_unknown_to_exchange:
        return "recipient"
    return "unknown"
