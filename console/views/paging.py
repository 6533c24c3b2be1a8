"""Lists that come a page at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Query

T = TypeVar("T")


@dataclass(frozen=True)
class Window:
    limit: int
    after: int | None

    @property
    def fetch(self) -> int:
        """How many to fetch: one more than the page holds, which shows whether there is a next page."""
        return self.limit + 1

    def cut(self, fetched: Sequence[T], place: Callable[[T], int]) -> tuple[list[T], str | None]:
        page = list(fetched[: self.limit])
        return page, str(place(page[-1])) if len(fetched) > self.limit else None


async def _window(
    limit: Annotated[int, Query(ge=1, le=1000)] = 200,
    cursor: Annotated[str, Query(pattern=r"^[0-9]{0,9}$", description="`next_cursor` of the page before")] = "",
) -> Window:
    return Window(limit, int(cursor) if cursor else None)


Paged = Annotated[Window, Depends(_window)]
