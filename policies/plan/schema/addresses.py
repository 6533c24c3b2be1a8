"""Addresses in a plan, which are held to the same rules as a roster's."""

from typing import Annotated

from pydantic import AfterValidator

from config.channels import CHANNELS, UNIT_RADIO, GroupChannel
from config.refusals import Invalid
from policies.plan.values import ANY_CASE, Line
from rosters.devices import DEVICE_CLEANERS


def _address(channel: str, written: str) -> str:
    try:
        return DEVICE_CLEANERS[CHANNELS[channel].roster_field](written)
    except Invalid as fault:
        raise ValueError(f"{channel}: {fault}") from None


def _groups(written: dict[str, str]) -> dict[str, str]:
    return {channel: _address(channel, address) for channel, address in written.items()}


Issi = Annotated[Line, AfterValidator(lambda written: _address(UNIT_RADIO, written))]
Groups = Annotated[dict[Annotated[GroupChannel, ANY_CASE], Line], AfterValidator(_groups)]
