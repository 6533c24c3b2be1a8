"""A person as a request describes them, checked as a row of a sheet would be."""

from collections.abc import Collection, Mapping
from typing import Annotated

from pydantic import Field

from config.refusals import Invalid
from config.sentences import sentence
from console.bodies.fields import Body
from rosters.devices import DEVICE_CLEANERS
from rosters.person import Listing, Person
from rosters.sheets import values
from rosters.sheets.people import person_with
from rosters.sheets.role_names import RoleNames


class HeldRole(Body):
    role: str = Field(description="An id or a label")
    tier: Annotated[int, Field(ge=1, le=99, strict=True)] = 1
    organisation: str | None = Field(None, description="The person's, if left out; null for none")


class RosterPerson(Body):
    id: str | None = Field(None, description="Made from the name and phone, if left out")
    name: str
    roles: list[HeldRole] = Field(min_length=1)
    phone: str | None = None
    other_phones: list[str] = Field([], max_length=20)
    landlines: list[str] = Field([], max_length=20, description="For voice only")
    email: str | None = None
    language: str | None = None
    organisation: str | None = None
    call_sign: str | None = None
    issi: str | None = Field(None, description="Their TETRA radio")
    pager: str | None = Field(None, description="The id that the paging terminal knows")
    push: str | None = Field(None, description="Fills `{address}` in the setting `push.url`")

    def person(self, roles: Mapping[str, Collection[str]], region: str | None) -> Person:
        return person_with(
            values.clean_id(self.id or ""),
            mobiles=_phones("phone", [self.phone or "", *self.other_phones], region),
            landlines=_phones("landlines", self.landlines, region),
            name=values.clean_name(self.name),
            email=values.clean_email(self.email) if self.email else None,
            language=values.clean_language(self.language) if self.language else None,
            call_sign=values.clean_text(self.call_sign or "", "call_sign") or None,
            **{field: values.clean_device(text, field) for field in DEVICE_CLEANERS if (text := getattr(self, field))},
        ).listed_as(self._listings(RoleNames(roles)))

    def _listings(self, names: RoleNames) -> list[Listing]:
        listings, tiers = [], dict[str, int]()
        for held in self.roles:
            lister = held.organisation if "organisation" in held.model_fields_set else self.organisation
            for role in names.in_cell(held.role):
                if tiers.setdefault(role, held.tier) != held.tier:
                    raise Invalid("roles", sentence("The role {role} is given with two tiers", role=role))
                listings.append(Listing(role, held.tier, values.clean_organisation(lister or "")))
        own = values.clean_organisation(self.organisation or "").casefold()
        if own and all(listing.organisation.casefold() != own for listing in listings):
            raise Invalid(
                "organisation", sentence("None of the roles is in this organisation. Change it in `roles` too")
            )
        return listings


def _phones(field: str, numbers: list[str], region: str | None) -> tuple[str, ...]:
    try:
        return tuple(dict.fromkeys(values.clean_phone(number, region) for number in numbers if number.strip()))
    except Invalid as fault:
        raise Invalid(field, fault.words) from None
