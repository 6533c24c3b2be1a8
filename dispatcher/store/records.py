"""Records as JSON text."""

import msgspec

_encode = msgspec.json.Encoder().encode


def as_json(record: object) -> str:
    return _encode(record).decode()
