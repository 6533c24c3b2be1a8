"""What the radio's errors and the network's delivery reports mean."""

import errno

from config.sentences import Sentence, sentence
from policies.exchange.outcomes import Deferred, Receipt, Refused, Unknown

DELIVERED = (0x00, 0x02, 0x06)  # received, read, and received as a part
BROKEN = sentence("The line to the radio broke; see its cable and its power")
IN_USE = sentence("Another program is using the radio's port")
NO_NETWORK = sentence("The radio has no network; see its aerial and its coverage")
NOT_AN_ADDRESS = sentence("Not an ISSI or a group address")


class Trouble(Exception):
    """Our own radio cannot be used."""

    def __init__(self, reason: Sentence) -> None:
        self.reason = reason


class InDoubt(Trouble):
    """A message was given to the radio, which did not say whether it took it."""


def not_opened(error: Exception) -> Sentence:
    code = getattr(error, "errno", None)
    if code in (errno.EAGAIN, errno.EBUSY):
        return IN_USE
    if code in (errno.EACCES, errno.EPERM):
        return sentence("No permission to open the radio's port; see tetra.device")
    return sentence("Cannot open the radio's port; see its cable and tetra.device")


def silent(seconds: float) -> Sentence:
    return sentence("The radio did not answer within {seconds} s; see that it is on", seconds=f"{seconds:g}")


def unregistered(state: int) -> Sentence | None:
    """`state` is from AT+CREG."""
    if state == 3:
        return sentence("The network refuses to register the radio")
    return None if state in (1, 5) else NO_NETWORK


def refusal(error: str) -> Deferred | Refused | Unknown:
    """A bare ERROR may only mean that the radio is busy. If that lasts, the engine blames the provider."""
    code = error.rpartition(" ")[2]
    if code == "30":
        return Deferred(NO_NETWORK, provider_fault=True)
    if code == "31":
        return Unknown(sentence("The network did not answer the radio"), provider_fault=True)
    reason = sentence("The radio did not take the message ({error})", error=error)
    return Refused(reason) if code in ("24", "25", "33", "34") else Deferred(reason)


def receipt(attempt: str, status: int) -> Receipt | None:
    """Returns None for a report that only controls the flow of messages."""
    if status in DELIVERED:
        return Receipt(attempt, "delivered")
    if status < 0x40:  # passed on, or kept by the network for later
        return Receipt(attempt, "sent")
    if status > 0x60:
        return None
    if status in (0x41, 0x43):
        reason = sentence("The network does not let our radio send short data")
        return Receipt(attempt, "failed", reason=reason, provider_fault=True)
    if status in (0x44, 0x45, 0x47, 0x56):
        reason = sentence("The network does not know this ISSI, or bars it")
        return Receipt(attempt, "failed", reason=reason, recipient_fault=True)
    if status in (0x48, 0x49, 0x4B, 0x5A):
        reason = sentence("Their radio is off or out of coverage")
        return Receipt(attempt, "failed", reason=reason, recipient_fault=True, worth_retrying=True)
    if status in (0x4C, 0x52, 0x5E, 0x5F, 0x60):
        reason = sentence("Their radio is busy, or its memory is full")
        return Receipt(attempt, "failed", reason=reason, recipient_fault=True, worth_retrying=True)
    if status in (0x4D, 0x4E, 0x50, 0x51, 0x53):
        return Receipt(attempt, "failed", reason=sentence("Their radio does not take this text"), recipient_fault=True)
    reason = sentence("The network could not deliver it (report {status})", status=f"{status:#04x}")
    return Receipt(attempt, "failed", reason=reason, worth_retrying=True)
