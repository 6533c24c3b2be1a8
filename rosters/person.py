"""One person on the roster."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from config.channels import CHANNELS
from config.handsets import OTHER_THAN_PHONES, handset_of
from config.languages import Language
from rosters.devices import DEVICE_CLEANERS


class Membership(Struct, frozen=True, omit_defaults=True):
    role: str
    tier: int = 1
    organisations: tuple[str, ...] = ()  # whose lists give them the role, if not just their own organisation's


class Listing(NamedTuple):
    """What one row of an organisation's list says of a person."""

    role: str
    tier: int
    organisation: str  # "" for none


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
    issi: str | None = None  # their TETRA radio, in digits with no leading zero
    pager: str | None = None  # the id that the paging terminal knows
    push: str | None = None  # fills the slot in the site's push address
    tenure: int = 0  # the roster's revision when they got the id, which tells them from its other holders
    link_serial: int = 0  # how many times their links have been revoked

    def addresses(self, channel: str) -> tuple[str, ...]:
        """Where a channel to people reaches them."""
        found: tuple[str, ...] | str = getattr(self, CHANNELS[channel].roster_field) or ()
        return (found,) if isinstance(found, str) else found

    @property
    def mobiles(self) -> tuple[str, ...]:
        return (self.phone, *self.other_phones) if self.phone else self.other_phones

    @property
    def phones(self) -> tuple[str, ...]:
        return ((self.phone, *self.other_phones) if self.phone else self.other_phones) + self.landlines

    @property
    def devices(self) -> dict[str, str]:
        """The addresses that they have of a radio, a pager and a push service, by field."""
        return {field: address for field in DEVICE_CLEANERS if (address := getattr(self, field))}

    @property
    def handsets(self) -> tuple[str, ...]:
        """Their phones, then whatever else they carry, by the names of `config/handsets.py`."""
        found = self.phones
        for channel in OTHER_THAN_PHONES:
            for address in self.addresses(channel):
                found += (handset_of(channel, address),)
        return found

    @property
    def listings(self) -> list[Listing]:
        own = (self.organisation or "",)
        return [Listing(held.role, held.tier, name) for held in self.roles for name in held.organisations or own]

    @property
    def organisations(self) -> list[str]:
        """Every organisation that lists them; "" stands for none."""
        own = (self.organisation or "",)
        return list(dict.fromkeys(name for held in self.roles for name in held.organisations or own))

    def listed_as(self, listings: Iterable[Listing]) -> "Person":
        """Returns a copy with these roles. The first listing gives their organisation, and a role's last its tier."""
        tiers: dict[str, int] = {}
        listers: dict[str, tuple[str, ...]] = {}
        for role, tier, organisation in listings:
            tiers[role] = tier
            if organisation not in (known := listers.get(role, ())):
                listers[role] = (*known, organisation)
        own = next(iter(listers.values()), ("",))[:1]
        roles = tuple(Membership(role, tiers[role], () if names == own else names) for role, names in listers.items())
        return replace(self, roles=roles, organisation=own[0] or None)

    def matches(self, words: Sequence[str]) -> bool:
        """Whether each of the case-folded words is part of some detail of theirs."""
        if not words:
            return True
        known = (
            self.name,
            *self.organisations,
            self.organisation,
            self.call_sign,
            self.email,
            *self.phones,
            *self.devices.values(),
        )
        described = " ".join((*filter(None, known), *(held.role for held in self.roles))).casefold()
        return all(word in described for word in words) or " ".join(words) == self.id.casefold()
