"""What a paging terminal's failures mean. Its own words are not passed on, because they may quote a pager id."""

from adapters.snpp.dialogue import Garbled, Rejected, Step
from config.sentences import sentence
from policies.exchange.outcomes import Deferred, Refused, Unknown

INVALID = 550
FAILED = 554  # for a technical reason, which may be this pager's or everyone's


def failure(error: Exception, step: Step) -> Deferred | Refused | Unknown:
    if isinstance(error, Rejected):
        return _rejection(error.code, step)
    if step == "SEND":
        return Unknown(sentence("The paging terminal did not say whether it took the page"))
    if isinstance(error, Garbled):
        reason = sentence("The answer is not SNPP; check snpp.host and snpp.port")
    elif isinstance(error, TimeoutError):
        reason = sentence("The paging terminal does not answer")
    elif step == "connect":
        reason = sentence("Cannot connect to the paging terminal")
    else:
        reason = sentence("The paging terminal hung up")
    return Deferred(reason, provider_fault=True)


def _rejection(number: int, step: Step) -> Deferred | Refused:
    code = f"SNPP {number}"
    if step == "LOGI" and number != FAILED:  # RFC 1861 lets 421 mean an illegal access attempt too
        reason = sentence("The paging terminal refused our login; check snpp.username ({code})", code=code)
        return (Deferred if number < 500 else Refused)(reason, provider_fault=True)
    if step in ("greeting", "LOGI") or number not in (INVALID, FAILED):
        return Deferred(sentence("The paging terminal is not taking pages ({code})", code=code), provider_fault=True)
    if number == FAILED:
        return Deferred(sentence("The paging terminal could not send the page ({code})", code=code))
    if step == "PAGE":
        return Refused(
            sentence("The paging terminal does not know this pager ({code})", code=code), recipient_fault=True
        )
    return Refused(sentence("The paging terminal refused the page; check snpp.max_length ({code})", code=code))
