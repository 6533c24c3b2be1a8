"""One person on the roster."""

from msgspec import Struct

from config.languages import Language


class Membership(Struct, frozen=True):
    role: str
    tier: int = 1


class Person(Struct, frozen=True, omit_defaults=True):
    """Stored as JSON, in the roster and in every incident that asked them: new fields need a default."""

    id: str
    name: str
    roles: tuple[Membership, ...] = ()
    phone: str | None = None  # E.164
    email: str | None = None
    language: Language | None = None
    organisation: str | None = None
    call_sign: str | None = None

    def addresses(self, channel: str) -> tuple[str, ...]:
        """Where `sms`, `voice` or `email` reaches them."""
        address = self.email if channel == "email" else self.phone
        return (address,) if address else ()
