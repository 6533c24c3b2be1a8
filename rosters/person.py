"""One person on the roster."""

from collections.abc import Sequence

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
    other_phones: tuple[str, ...] = ()  # more mobiles
    landlines: tuple[str, ...] = ()  # voice only

    def addresses(self, channel: str) -> tuple[str, ...]:
        """Where `sms`, `voice` or `email` reaches them."""
        if channel == "email":
            return (self.email,) if self.email else ()
        mobiles = (self.phone, *self.other_phones) if self.phone else self.other_phones
        return mobiles + self.landlines if channel == "voice" else mobiles

    def matches(self, words: Sequence[str]) -> bool:
        """Whether each of the case-folded words is part of some detail of theirs."""
        if not words:
            return True
        known = (self.name, self.organisation, self.call_sign, self.email, *self.addresses("voice"))
        described = " ".join((*filter(None, known), *(held.role for held in self.roles))).casefold()
        return all(word in described for word in words) or " ".join(words) == self.id.casefold()
