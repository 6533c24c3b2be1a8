"""The `[tetra]` section of the settings."""

import re
from typing import Annotated, cast
from urllib.parse import urlsplit

from pydantic import BeforeValidator, Field, field_validator

from adapters.adapter import ProviderSection, Speed
from channels.provider import CodedStatus
from config.channels import Channel
from config.sections import Rate, Seconds, Section

EMERGENCY = 0
SHORT_REPORTS = range(0x7C00, 0x8000)  # delivery reports that arrive as statuses
HIGHEST_ADDRESS = 0xFFFFFE  # the next is every radio's
USUAL_PARTS = 2  # of a call-out


def _codes(given: object) -> tuple[int, ...]:
    """A variable may hold several, with commas between them."""
    words = re.findall(r"[^][\s,\"']+", str(given))
    if not all(re.fullmatch(r"[0-9]{1,5}|0[xX][0-9a-fA-F]{1,4}", word) for word in words):
        raise ValueError("must be a status number such as 32773 or 0x8005, or a list of them")
    codes = tuple(int(word, 16 if "x" in word.lower() else 10) for word in words)
    if any(code > 0xFFFF or code in SHORT_REPORTS for code in codes):
        raise ValueError("must be at most 65535, and not 31744 to 32767, which are delivery reports")
    return codes


Codes = Annotated[tuple[int, ...], BeforeValidator(_codes)]


class Statuses(Section):
    """One key for each `CodedStatus`."""

    coming: Codes = ()
    declined: Codes = ()
    limited: Codes = ()
    arrived: Codes = ()
    acknowledge: Codes = ()
    all_well: Codes = ()
    need_help: Codes = ()
    checked_in: Codes = ()
    en_route: Codes = ()
    on_scene: Codes = ()
    available: Codes = ()
    checked_out: Codes = ()

    def meanings(self) -> dict[int, CodedStatus]:
        found: dict[int, CodedStatus] = {EMERGENCY: "need_help"}
        for meaning, codes in self.model_dump().items():
            for code in codes:
                if (first := found.setdefault(code, cast(CodedStatus, meaning))) != meaning:
                    raise ValueError(f"status {code} cannot mean both {first} and {meaning}")
        return found


class TetraSettings(ProviderSection):
    device: str
    baud: int = Field(9600, ge=300, le=4_000_000)
    rtscts: bool = False
    issi: int | None = Field(None, ge=1, le=HIGHEST_ADDRESS)  # the radio's own
    statuses: Statuses = Statuses()
    parts_per_second: Rate = 2
    timeout_seconds: Seconds = 5

    @field_validator("device")
    @classmethod
    def _port_or_address(cls, device: str) -> str:
        try:
            if re.fullmatch(r"/[^\0]+", device) or (
                re.fullmatch(r"socket://[^\s/?#@]+", device)
                and (urlsplit(device).hostname or "").encode("idna")
                and urlsplit(device).port
            ):
                return device
        except ValueError:
            pass
        raise ValueError("must be a serial port such as /dev/ttyUSB0, or socket://host:port")

    @field_validator("statuses")
    @classmethod
    def _one_meaning_each(cls, statuses: Statuses) -> Statuses:
        statuses.meanings()
        return statuses

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.parts_per_second / USUAL_PARTS, 1)

    def warnings(self, public_url: str) -> list[str]:
        if self.issi:
            return []
        return ["tetra.issi is not set, so a text or status sent to a talk group may be taken as an answer"]
