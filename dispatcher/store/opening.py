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
    """A daemon is using a database that was wanted without one."""

    def __init__(self, name: str, as_daemon: bool) -> None:
        second = f"Another daemon is using {name}. Several daemons need PostgreSQL"
        super().__init__(second if as_daemon else f"A daemon is using {name}. Stop it first")


@asynccontextmanager
async def open_database(url: str, *, as_daemon: bool = False, alone: bool = False) -> AsyncIterator[Database]:
    """Creates or migrates it as needed. `alone` refuses a database that a daemon is using."""
    async with AsyncExitStack() as stack:
        if url.startswith(SQLITE):
            path = Path(url.removeprefix(SQLITE))
            if (as_daemon or alone) and path.parent.is_dir():
                stack.enter_context(_only_daemon(path, as_daemon))
            sqlite = Sqlite(path)
            stack.push_async_callback(sqlite.close)
            yield sqlite
        else:
            from dispatcher.store.postgresql import Postgresql  # slow to import, and most sites never need it

            postgresql = Postgresql(url)
            stack.push_async_callback(postgresql.close)
            if alone and not await stack.enter_async_context(postgresql.excluding_daemons()):
                raise DaemonRunning(postgresql.name, as_daemon)
            await postgresql.open()
            yield postgresql


@contextmanager
def _only_daemon(path: Path, as_daemon: bool) -> Iterator[None]:
    """Holds a file lock that keeps other daemons out. The system frees it however the process ends."""
    with Path(f"{path.resolve()}.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise DaemonRunning(str(path), as_daemon) from None
        yield
