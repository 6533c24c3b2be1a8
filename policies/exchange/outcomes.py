"""What a provider can report about a message, in terms that name no vendor.

A `reason` is shown to coordinators and written to diagnostic logs, so it holds no address or secret.
"""

from typing import Literal

from msgspec import Struct


class Accepted(Struct, frozen=True):
    """The provider has the message."""

    provider_id: str | None = None


class Deferred(Struct, frozen=True):
    """The message certainly did not go, and may if tried again."""

    reason: str
    retry_after: float | None = None
    provider_fault: bool = False  # the provider is out of order, not merely busy


class Refused(Struct, frozen=True):
    """The message will never go this way."""

    reason: str
    opted_out: bool = False
    provider_fault: bool = False  # the account or its settings are at fault, not this address


class Unknown(Struct, frozen=True):
    """The request left, and nothing says whether it was taken."""

    reason: str
    provider_fault: bool = False


Outcome = Accepted | Deferred | Refused | Unknown


class Receipt(Struct, frozen=True):
    """Later news of an accepted message.

    For a call, `sent` is ringing, `delivered` is picked up (perhaps by voicemail), `unanswered` is busy or no reply.
    """

    attempt: str  # `Outgoing.attempt`
    status: Literal["accepted", "sent", "delivered", "unanswered", "failed"]
    provider_id: str | None = None
    reason: str = ""
    worth_retrying: bool = False  # after `failed`: one more try may get through
    opted_out: bool = False
    provider_fault: bool = False
