"""Warnings of a marine VHF channel whose frequency is not the one that its number stands for."""

import re
from collections.abc import Iterator
from math import isclose

from policies.plan.findings import Finding, quoted
from policies.plan.outline import Node
from policies.plan.schema import Plan

# The international channels, in kHz. A duplex channel's coast station sends above its ships.
_SHIP = {n: 156_000 + 50 * n for n in range(1, 29)} | {n: 156_025 + 50 * (n - 60) for n in range(60, 89)}
_DUPLEX = (*range(1, 6), 7, *range(18, 29), *range(60, 67), *range(78, 87))
_COAST = {n: _SHIP[n] + 4600 for n in _DUPLEX}

# 1019 or 19A is the ship's half of channel 19, and 2019 or 19B the coast's. Neither 156.8 nor L1 is a channel number.
_NUMBER = re.compile(
    r"(?:vhf|ch|(?<![^\W_])(?<![0-9][.,]))(10|20)?([0-9]{1,2})([ab]?)(?![^\W_]|[.,][0-9])", re.IGNORECASE
)


def frequency_warnings(plan: Plan, outline: Node) -> Iterator[Finding]:
    for key, channel in plan.radio.channels.items():
        if channel.kind != "vhf" or channel.mhz is None:
            continue
        named = _channels_in(channel.name) or _channels_in(key)
        if named and not any(isclose(channel.mhz * 1000, khz) for allowed in named.values() for khz in allowed):
            number, allowed = next(iter(named.items()))
            message = (
                f"{quoted(channel.name)} has {channel.mhz} MHz, but marine channel {number} is "
                f"{' or '.join(f'{khz / 1000:.3f}' for khz in allowed)} MHz. "
                "If it is not a marine channel, write kind: other"
            )
            yield Finding("wrong-frequency", message, line=outline.line_of(("radio", "channels", key, "mhz")))


def _channels_in(name: str) -> dict[str, list[int]]:
    """The marine channels that a name mentions, each with its frequencies."""
    named = {}
    for prefix, digits, suffix in _NUMBER.findall(name.upper()):
        halves = {"10": [_SHIP], "A": [_SHIP], "20": [_COAST], "B": [_COAST]}.get(prefix or suffix, [_SHIP, _COAST])
        if allowed := [half[int(digits)] for half in halves if int(digits) in half]:
            named[prefix + digits + suffix] = allowed
    return named
