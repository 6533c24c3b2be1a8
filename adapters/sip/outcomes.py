"""What the end of a call means. The PBX's own reason phrases are not passed on, since they may quote the number."""

from msgspec import structs

from config.sentences import Sentence, sentence
from policies.exchange.outcomes import Deferred, Receipt, Refused

NO_ANSWER_FROM_PBX = sentence("The PBX does not answer")
NO_BRIDGE = sentence("A conference needs sip.bridge_number")
ENDED_BEFORE_TRANSFER = sentence("The call ended before it was transferred")

# These are receipts with no attempt yet: see `about`.
HEARD = Receipt("", "delivered")
RINGING = Receipt("", "sent")
BUSY = Receipt("", "unanswered", reason=sentence("The line was busy"))
DECLINED = Receipt("", "unanswered", reason=sentence("The call was declined"))
NOT_PICKED_UP = Receipt("", "unanswered", reason=sentence("Nobody picked up"))
OUT_OF_REACH = Receipt("", "unanswered", reason=sentence("The phone is off or out of coverage"))
CALLED_OFF = Receipt("", "unanswered", reason=sentence("The call was ended before anyone picked up"))
NEVER_RANG = Receipt("", "failed", reason=sentence("The PBX took the call, but it never rang"), worth_retrying=True)
NO_SOUND = Receipt("", "failed", reason=sentence("The call carried no sound"), worth_retrying=True)
CUT_OFF = Receipt("", "failed", reason=sentence("The call was cut off by a stop or a crash"), interrupted=True)
GAVE_WAY = Receipt("", "failed", reason=sentence("The line was needed for a call for help"), interrupted=True)
PBX_GONE = Receipt("", "failed", reason=NO_ANSWER_FROM_PBX, provider_fault=True, interrupted=True)


def about(attempt: str, call: str, news: Receipt) -> Receipt:
    return structs.replace(news, attempt=attempt, provider_id=call)


def login_refused(status: int) -> Sentence:
    return sentence("The PBX refuses sip.username or sip.password (SIP {status})", status=status)


def not_transferred(status: int | None) -> Sentence:
    if status is None:
        return NO_ANSWER_FROM_PBX
    return sentence("The PBX refused the transfer to sip.bridge_number (SIP {status})", status=status)


def unconnected(status: int | None, *, has_rung: bool) -> Receipt:
    """For a call that ended before anyone picked up. With no status, the connection to the PBX failed."""
    match status:
        case None:
            return PBX_GONE
        case 486 | 600:
            return BUSY
        case 603 | 607:
            return DECLINED
        case 408 | 480 | 487 if has_rung:
            return NOT_PICKED_UP
        case 480:
            return OUT_OF_REACH
        case 408:
            return NEVER_RANG
        case 404 | 410 | 604:
            reason = sentence("The number is not in use (SIP {status})", status=status)
            return Receipt("", "failed", reason=reason, recipient_fault=True)
        case 401 | 407:
            return Receipt("", "failed", reason=login_refused(status), provider_fault=True)
    reason = sentence("The PBX could not connect the call (SIP {status})", status=status)
    # No credit, no codec in common, or no trunk behind the PBX. A call that rang shows that it is none of them.
    is_ours = status in (402, 415, 488, 503, 606) and not has_rung
    return Receipt("", "failed", reason=reason, worth_retrying=status >= 500 and not is_ours, provider_fault=is_ours)


def as_outcome(failure: Receipt) -> Deferred | Refused:
    """For a failure that is known before the call was reported as accepted."""
    if failure.interrupted:
        return Deferred(failure.reason, provider_fault=failure.provider_fault)
    return Refused(failure.reason, provider_fault=failure.provider_fault, recipient_fault=failure.recipient_fault)
