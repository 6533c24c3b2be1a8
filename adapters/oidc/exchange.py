"""What goes into a sign-in at the provider, and what comes of it."""

from typing import NamedTuple

from config.refusals import Unavailable


class Attempt(NamedTuple):
    redirect_uri: str
    state: str
    nonce: str
    verifier: str


class Identity(NamedTuple):
    issuer: str
    subject: str
    name: str
    groups: list[str]


class SignOnFailed(Unavailable):
    """The provider cannot be reached, or what it says cannot be accepted."""
