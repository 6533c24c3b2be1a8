"""Opening the database that a URL names."""

import fcntl
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path

from config.refusals import Conflict
from config.settings import SQLITE
from dispatcher.store.database import Database
from dispatcher.store.sqlite import Sqlite


class DaemonRunning(Conflict):
    """A SQLite file has its one daemon already."""


@asynccontextmanager
async def open_database(url: str, *, as_daemon: bool = False) -> AsyncIterator[Database]:
    """Creates or migrates it as needed."""
    async with AsyncExitStack() as stack:
        if url.startswith(SQLITE):
            path = Path(url.removeprefix(SQLITE))
            if as_daemon and path.parent.is_dir():
                stack.enter_context(_only_daemon(path))
            sqlite = Sqlite(path)
            stack.push_async_callback(sqlite.close)
            yield sqlite
        else:
            from dispatcher.store.postgresql import Postgresql  # slow to import, and most sites never need it

            postgresql = Postgresql(url)
            stack.push_async_callback(postgresql.close)
            await postgresql.open()
            yield postgresql


@contextmanager
def _only_daemon(path: Path) -> Iterator[None]:
    """Holds a file lock that keeps other daemons out. The system frees it however the process ends."""
    with Path(f"{path.resolve()}.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise DaemonRunning(f"Another daemon is using {path}. Several daemons need PostgreSQL") from None
        yield
