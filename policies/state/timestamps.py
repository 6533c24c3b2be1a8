"""Moves the timestamps in a record when the clock is set back. A timestamp is known by its field's name."""

from functools import cache
from typing import Any, TypeVar, get_args

from msgspec import Struct, structs

Record = TypeVar("Record", bound=Struct)

_ENDINGS = ("_at", "_until")
_PAIRED_WITH_TIMESTAMPS = {"Overview.strength", "Responder.confirmations"}


def holds_timestamps(kind: type[Struct], field: str) -> bool:
    return field.endswith(_ENDINGS) or f"{kind.__name__}.{field}" in _PAIRED_WITH_TIMESTAMPS


def moved_back(record: Record, seconds: float) -> Record:
    """Returns a copy in which every timestamp is that much earlier, also in the records that it holds."""
    changes = {name: _moved(getattr(record, name), seconds) for name in _fields_to_move(type(record))}
    return structs.replace(record, **changes)


def _moved(value: Any, seconds: float) -> Any:
    if isinstance(value, float):
        return value and value - seconds  # 0 stands for "not set"
    if isinstance(value, Struct):
        return moved_back(value, seconds)
    if isinstance(value, dict):
        return {key: _moved(one, seconds) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_moved(one, seconds) for one in value)
    return value


@cache
def _fields_to_move(kind: type[Struct]) -> list[str]:
    return [one.name for one in structs.fields(kind) if holds_timestamps(kind, one.name) or _holds_records(one.type)]


def _holds_records(annotation: Any, within: tuple[type[Struct], ...] = ()) -> bool:
    """Whether a type holds records with timestamps. `within` ends the search in a record that holds its own kind."""
    if parts := get_args(annotation):
        return any(_holds_records(part, within) for part in parts)
    if annotation in within or not (isinstance(annotation, type) and issubclass(annotation, Struct)):
        return False
    fields, within = structs.fields(annotation), (*within, annotation)
    return any(holds_timestamps(annotation, one.name) or _holds_records(one.type, within) for one in fields)
