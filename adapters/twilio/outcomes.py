"""What Twilio's answers, statuses and error codes mean.

Twilio warns that its codes change, so the status decides and a code only refines it.
Its own error texts are not passed on, because they quote phone numbers.
"""

import math
from typing import Literal, NamedTuple

from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown


class Trouble(NamedTuple):
    reason: str
    passing: bool = False
    provider_fault: bool = False
    opted_out: bool = False


TROUBLES = {
    20003: Trouble("Twilio rejects the account SID or auth token", provider_fault=True),
    21211: Trouble("The number is not valid"),
    21212: Trouble("Twilio rejects twilio.from_number", provider_fault=True),
    21408: Trouble("The number's country is not enabled in the account's geo-permissions", provider_fault=True),
    21608: Trouble("A trial account reaches only verified numbers", provider_fault=True),
    21610: Trouble("The person has opted out; they must text START to receive SMS again", opted_out=True),
    21611: Trouble("Twilio's queue for our number is full", passing=True),
    21612: Trouble("Twilio has no route from our number to this one"),
    21614: Trouble("The number is not a mobile"),
    21617: Trouble("The text is over 1,600 characters"),
    21635: Trouble("The number is a landline"),
    30001: Trouble("Twilio's queue overflowed", passing=True),
    30002: Trouble("The Twilio account is suspended", provider_fault=True),
    30003: Trouble("The phone is off or out of coverage", passing=True),
    30004: Trouble("The number blocks our messages"),
    30005: Trouble("The carrier does not know the number"),
    30006: Trouble("The number is a landline, or its carrier cannot be reached"),
    30007: Trouble("The carrier filtered the text as spam"),
    30008: Trouble("The carrier failed to deliver it and gave no reason", passing=True),
    30036: Trouble("The text expired in Twilio's queue", passing=True),
    30450: Trouble("Twilio's fraud protection blocked the text", provider_fault=True),
}

Progress = Literal["accepted", "sent", "delivered", "unanswered", "failed"]
MESSAGE_STATUSES: dict[str, tuple[Progress, str]] = {
    "accepted": ("accepted", ""),
    "scheduled": ("accepted", ""),
    "queued": ("accepted", ""),
    "sending": ("accepted", ""),
    "sent": ("sent", ""),
    "delivered": ("delivered", ""),
    "read": ("delivered", ""),
    "partially_delivered": ("failed", "Only part of the text arrived"),
    "undelivered": ("failed", "The carrier did not deliver the text"),
    "failed": ("failed", "Twilio could not send the text"),
    "canceled": ("failed", "The text was cancelled at Twilio"),
}
CALL_STATUSES: dict[str, tuple[Progress, str]] = {
    "queued": ("accepted", ""),
    "initiated": ("accepted", ""),
    "ringing": ("sent", ""),
    "in-progress": ("delivered", ""),
    "completed": ("delivered", ""),
    "busy": ("unanswered", "The line was busy"),
    "no-answer": ("unanswered", "Nobody picked up"),
    "canceled": ("unanswered", "The call was ended before anyone picked up"),
    "failed": ("failed", "The call could not be connected"),
}

LONGEST_RETRY_AFTER = 60.0


def failure(status: int, code: object, retry_after: str | None) -> Deferred | Refused | Unknown:
    """The meaning of any HTTP answer but a well-formed success. `code` is None unless the body was Twilio's JSON."""
    number = _code(code)
    detail = f"HTTP {status}, Twilio error {number}" if number else f"HTTP {status}"
    if status >= 500:
        return Unknown(f"Twilio failed while taking the request ({detail})")
    if status < 300:
        return Unknown(f"The answer was not Twilio's; a proxy may be in the way ({detail})")
    if status in (408, 429):
        return Deferred(f"Twilio is too busy to take the request ({detail})", _seconds(retry_after))
    trouble = TROUBLES.get(20003 if status == 401 else number)
    if trouble and trouble.passing:
        return Deferred(f"{trouble.reason} ({detail})")
    if trouble:
        return Refused(f"{trouble.reason} ({detail})", trouble.opted_out, trouble.provider_fault)
    if status == 400 and number:
        return Refused(f"Twilio refused the request ({detail})")
    return Refused(f"The request was turned away; check the account and twilio.base_url ({detail})", False, True)


def receipt_of(attempt: str, sid: str, status: str, code: object, *, is_call: bool) -> Receipt | None:
    """None if the status is one that Twilio has added since, or that of an incoming text."""
    known = (CALL_STATUSES if is_call else MESSAGE_STATUSES).get(status)
    if known is None:
        return None
    progress, reason = known
    if progress != "failed":
        return Receipt(attempt, progress, sid, reason)
    number = _code(code)
    trouble = TROUBLES.get(number, Trouble(reason, passing=status != "canceled"))
    reason = f"{trouble.reason} (Twilio error {number})" if number else trouble.reason
    return Receipt(attempt, "failed", sid, reason, trouble.passing, trouble.opted_out, trouble.provider_fault)


def _code(code: object) -> int:
    """An integer in JSON, text in a webhook, and often absent."""
    text = str(code)
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def _seconds(retry_after: str | None) -> float | None:
    try:
        seconds = float(retry_after or "")
    except ValueError:
        return None
    return min(seconds, LONGEST_RETRY_AFTER) if math.isfinite(seconds) and seconds >= 0 else None
