"""A list of an incident's records of one kind, in which a record's number is its index."""

from typing import Generic, Protocol, TypeVar


class _HasNumber(Protocol):
    number: int


Record = TypeVar("Record", bound=_HasNumber)


class Numbered(Generic[Record]):
    """Call `save` after changing a record, which marks it for storing."""

    def __init__(self) -> None:
        self.all: list[Record] = []
        self.unsaved: dict[int, Record] = {}

    def save(self, record: Record, /) -> None:
        self.unsaved[record.number] = record
        self.restore(record)

    def restore(self, record: Record, /) -> None:
        self.all[record.number : record.number + 1] = [record]
