"""What Twilio's answers, statuses and error codes mean.

Twilio warns that its codes change, so the status decides and a code only refines it.
Its own error texts are not passed on, because they quote phone numbers.
"""

import math
from typing import Literal, NamedTuple

from config.sentences import Words, sentence
from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown


class Trouble(NamedTuple):
    reason: Words
    passing: bool = False
    provider_fault: bool = False
    opted_out: bool = False
    recipient_fault: bool = False


_INACTIVE = Trouble(sentence("The Twilio account is suspended"), provider_fault=True)
_WRONG_SENDER = Trouble(sentence("Twilio rejects twilio.from_number"), provider_fault=True)
_UNREGISTERED = Trouble(sentence("The carrier requires twilio.from_number to be registered"), provider_fault=True)
_WRONG_COUNTRY = Trouble(
    sentence("The number's country is not enabled in the account's geo-permissions"), provider_fault=True
)
_TRIAL = Trouble(sentence("A trial account reaches only verified numbers"), provider_fault=True)

TROUBLES = {
    10001: _INACTIVE,
    20003: Trouble(sentence("Twilio rejects the account SID, auth token or API key"), provider_fault=True),
    20005: _INACTIVE,
    21210: _WRONG_SENDER,
    21211: Trouble(sentence("The number is not valid"), recipient_fault=True),
    21212: _WRONG_SENDER,
    21215: _WRONG_COUNTRY,
    21216: Trouble(sentence("Twilio does not let the account call this number"), provider_fault=True),
    21217: Trouble(sentence("The number is not valid"), recipient_fault=True),
    21219: _TRIAL,
    21408: _WRONG_COUNTRY,
    21606: _WRONG_SENDER,
    21608: _TRIAL,
    21610: Trouble(sentence("The person has opted out; they must text START to receive SMS again"), opted_out=True),
    21611: Trouble(sentence("Twilio's queue for our number is full"), passing=True),
    21612: Trouble(sentence("Twilio has no route from our number to this one")),
    21614: Trouble(sentence("The number is not a mobile"), recipient_fault=True),
    21617: Trouble(sentence("The text is over 1,600 characters"), recipient_fault=True),
    21635: Trouble(sentence("The number is a landline"), recipient_fault=True),
    21659: _WRONG_SENDER,
    21660: _WRONG_SENDER,
    30001: Trouble(sentence("Twilio's queue overflowed"), passing=True),
    30002: _INACTIVE,
    30003: Trouble(sentence("The phone is off or out of coverage"), passing=True, recipient_fault=True),
    30004: Trouble(sentence("The number blocks our messages"), recipient_fault=True),
    30005: Trouble(sentence("The carrier does not know the number"), recipient_fault=True),
    30006: Trouble(sentence("The number is a landline, or its carrier cannot be reached"), recipient_fault=True),
    30007: Trouble(sentence("The carrier filtered the text as spam")),
    30008: Trouble(sentence("The carrier failed to deliver it and gave no reason"), passing=True),
    30024: _UNREGISTERED,
    30034: _UNREGISTERED,
    30036: Trouble(sentence("The text expired in Twilio's queue"), passing=True),
    30450: Trouble(sentence("Twilio's fraud protection blocked the text"), provider_fault=True),
}

Progress = Literal["accepted", "sent", "delivered", "unanswered", "failed"]
MESSAGE_STATUSES: dict[str, tuple[Progress, Words]] = {
    "accepted": ("accepted", ""),
    "scheduled": ("accepted", ""),
    "queued": ("accepted", ""),
    "sending": ("accepted", ""),
    "sent": ("sent", ""),
    "delivered": ("delivered", ""),
    "read": ("delivered", ""),
    "partially_delivered": ("failed", sentence("Only part of the text arrived")),
    "undelivered": ("failed", sentence("The carrier did not deliver the text")),
    "failed": ("failed", sentence("Twilio could not send the text")),
    "canceled": ("failed", sentence("The text was cancelled at Twilio")),
}
CALL_STATUSES: dict[str, tuple[Progress, Words]] = {
    "queued": ("accepted", ""),
    "initiated": ("accepted", ""),
    "ringing": ("sent", ""),
    "in-progress": ("delivered", ""),
    "completed": ("delivered", ""),
    "busy": ("unanswered", sentence("The line was busy")),
    "no-answer": ("unanswered", sentence("Nobody picked up")),
    "canceled": ("unanswered", sentence("The call was ended before anyone picked up")),
    "failed": ("failed", sentence("The call could not be connected")),
}

LONGEST_RETRY_AFTER = 60.0


def failure(status: int, code: object, retry_after: str | None) -> Deferred | Refused | Unknown:
    """The meaning of any HTTP answer but a well-formed success. `code` is None unless the body was Twilio's JSON."""
    number = _code(code)
    detail = (
        sentence("HTTP {status}, Twilio error {number}", status=status, number=number) if number else f"HTTP {status}"
    )
    if status >= 500:
        return Unknown(_detailed(sentence("Twilio failed while taking the request"), detail))
    if status < 300:
        return Unknown(_detailed(sentence("The answer was not Twilio's; a proxy may be in the way"), detail))
    if status in (408, 429):
        return Deferred(_detailed(sentence("Twilio is too busy to take the request"), detail), _seconds(retry_after))
    trouble = TROUBLES.get(20003 if status == 401 and number not in (10001, 20005) else number)
    if trouble and trouble.passing:
        return Deferred(_detailed(trouble.reason, detail), recipient_fault=trouble.recipient_fault)
    if trouble:
        return Refused(
            _detailed(trouble.reason, detail), trouble.opted_out, trouble.provider_fault, trouble.recipient_fault
        )
    if status == 400 and number:
        return Refused(_detailed(sentence("Twilio refused the request"), detail))
    return Refused(
        _detailed(sentence("The request was turned away; check the account and twilio.base_url"), detail), False, True
    )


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
    reason = _detailed(trouble.reason, sentence("Twilio error {number}", number=number)) if number else trouble.reason
    return Receipt(
        attempt,
        "failed",
        sid,
        reason,
        trouble.passing,
        trouble.opted_out,
        trouble.provider_fault,
        trouble.recipient_fault,
    )


def _detailed(reason: Words, detail: Words) -> Words:
    return sentence("{reason} ({detail})", reason=reason, detail=detail)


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
