"""What a provider can report about a message, in terms that name no vendor.

A `reason` is shown to coordinators and written to diagnostic logs, so it holds no address or secret.
Make it with `sentence`, so that it can be translated.

A failure says whose fault it is, where its code tells: `provider_fault` condemns the provider at once, and
`recipient_fault` never counts against it. With neither, failures to several different people in a row condemn it.
"""

from typing import Literal

from msgspec import Struct

from config.sentences import Words


class Accepted(Struct, frozen=True):
    """The provider has the message."""

    provider_id: str | None = None


class Deferred(Struct, frozen=True):
    """The message certainly did not go, and may if tried again."""

    reason: Words
    retry_after: float | None = None
    provider_fault: bool = False  # the provider is out of order, not merely busy
    recipient_fault: bool = False  # about this address alone, such as a full mailbox


class Refused(Struct, frozen=True):
    """The message will never go this way."""

    reason: Words
    opted_out: bool = False
    provider_fault: bool = False  # the account or its settings are at fault, not this address
    recipient_fault: bool = False  # about this address or this text alone; `opted_out` implies it


class Unknown(Struct, frozen=True):
    """The request left, and nothing says whether it was taken."""

    reason: Words
    provider_fault: bool = False


Outcome = Accepted | Deferred | Refused | Unknown


class Receipt(Struct, frozen=True):
    """Later news of an accepted message.

    For a call, `sent` is ringing, `delivered` is picked up (perhaps by voicemail), `unanswered` is busy or no reply.
    """

    attempt: str  # `Outgoing.attempt`
    status: Literal["accepted", "sent", "delivered", "unanswered", "failed"]
    provider_id: str | None = None
    reason: Words = ""
    worth_retrying: bool = False  # after `failed`: one more try may get through
    opted_out: bool = False
    provider_fault: bool = False
    recipient_fault: bool = False  # such as a phone that is off; `opted_out` implies it
    interrupted: bool = False  # after `failed`: a call was cut off at our end, and is made again at once
