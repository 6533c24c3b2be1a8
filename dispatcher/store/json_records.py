"""Records as JSON text."""

from collections.abc import Iterable

import msgspec

_ENCODER = msgspec.json.Encoder()


def as_json(record: object) -> str:
    return _ENCODER.encode(record).decode()


def each_as_json(records: Iterable[object]) -> list[str]:
    return _ENCODER.encode_lines(records).decode().split("\n")[:-1]
