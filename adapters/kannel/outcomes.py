"""What Kannel's answers and delivery reports mean."""

from config.sentences import sentence
from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown

# The bits of a delivery report's type.
DELIVERED, UNDELIVERED, BUFFERED, SUBMITTED, REJECTED = 1, 2, 4, 8, 16


def receipt(attempt: str, report_type: int) -> Receipt | None:
    """Returns None for a type of report that we do not know."""
    if report_type & REJECTED:
        return Receipt(
            attempt, "failed", reason=sentence("The SMSC rejected it, or it expired in Kannel"), worth_retrying=True
        )
    if report_type & UNDELIVERED:
        return Receipt(attempt, "failed", reason=sentence("The operator could not deliver it"), worth_retrying=True)
    if report_type & DELIVERED:
        return Receipt(attempt, "delivered")
    return Receipt(attempt, "sent") if report_type & (SUBMITTED | BUFFERED) else None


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
