"""What Kannel's answers and delivery reports mean."""

import re

from config.sentences import sentence
from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown

# The bits of a delivery report's type.
DELIVERED, UNDELIVERED, BUFFERED, SUBMITTED, REJECTED = 1, 2, 4, 8, 16


# SMPP's statuses, which Kannel passes on as `NACK/0x0000000a/Invalid Source Address`.
_ABOUT_US = {0x0A, 0x0D, 0x0E, 0x0F, 0x15, 0x48, 0x49}  # our sender, login or service type
_ABOUT_THE_NUMBER = {0x0B}


def receipt(attempt: str, report_type: int, answer: str = "") -> Receipt | None:
    """`answer` is the operator's own. Returns None for a type of report that we do not know."""
    if report_type & REJECTED:
        return _rejection(attempt, answer)
    if report_type & UNDELIVERED:
        return Receipt(attempt, "failed", reason=sentence("The operator could not deliver it"), worth_retrying=True)
    if report_type & DELIVERED:
        return Receipt(attempt, "delivered")
    return Receipt(attempt, "sent") if report_type & (SUBMITTED | BUFFERED) else None


def _rejection(attempt: str, answer: str) -> Receipt:
    status = int(found[1], 16) if (found := re.match(r"NACK/0x([0-9a-fA-F]{8})/", answer)) else 0
    if status in _ABOUT_THE_NUMBER:
        return Receipt(attempt, "failed", reason=sentence("The number is not valid"), recipient_fault=True)
    if status in _ABOUT_US:
        reason = sentence("The operator rejects our sender or account (SMPP status {status})", status=f"{status:#04x}")
        return Receipt(attempt, "failed", reason=reason, provider_fault=True)
    reason = sentence("The SMSC rejected it, or it expired in Kannel")
    return Receipt(attempt, "failed", reason=reason, worth_retrying=True)


def failure(status: int, words: str) -> Deferred | Refused | Unknown:
    if status == 403 and words.startswith("Not routable"):
        return Refused(sentence("Kannel has no route to this number"))
    if status == 400 and "denied" in words:
        return Refused(sentence("Kannel's lists do not allow this number"))
    if status in (401, 403):
        return Refused(
            sentence("Kannel refused the login; see kannel.username and kannel.password"), provider_fault=True
        )
    if status in (429, 503):
        return Deferred(
            sentence("Kannel cannot take texts now (HTTP {status})", status=status), provider_fault=status == 503
        )
    if 300 <= status < 500:
        return Refused(
            sentence("Kannel refused the request (HTTP {status}); see kannel.url", status=status), provider_fault=True
        )
    return Unknown(
        sentence("The answer was not one of Kannel's (HTTP {status}); see kannel.url", status=status),
        provider_fault=True,
    )
