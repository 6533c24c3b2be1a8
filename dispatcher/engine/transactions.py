"""Runs commands one at a time, each inside a transaction. Commands that arrive together share a commit."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

import structlog

from config.refusals import Refusal, Unavailable
from dispatcher.engine.clock import Clock
from dispatcher.engine.clock_steps import ClockReading, StepWatch, move_stored_moments
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Database
from policies.state.incident import DAEMON, Incident

T = TypeVar("T")
Command = Callable[[UnitOfWork], Awaitable[T]]

MAX_BATCH = 256

logger = structlog.get_logger()


@dataclass(slots=True)
class _Job:
    command: Command[Any]
    actor: str
    done: asyncio.Future[Any]


class _Fault(Exception):
    """A command failed half-way, so its whole transaction is void."""

    def __init__(self, job: _Job) -> None:
        self.job = job


class Engine:
    def __init__(self, database: Database, clock: Clock, channels: Collection[str] = ()) -> None:
        self.database = database
        self.clock = clock
        # Outside a command this may be stale or uncommitted: good for deciding when to wake, and nothing else.
        self.state = LiveState()
        self.own_attempts: set[str] = set()  # attempts that this process is making, whatever their leases say
        self.channels = channels
        self.write_failed = False  # and none has succeeded since
        self._committed = ""
        self._steps = StepWatch()
        self._catching_up = False
        self._jobs: deque[_Job] = deque()
        self._runner: asyncio.Task[None] | None = None
        self._watchers: dict[asyncio.Event, None] = {}  # in order, so that a preferred provider's lane claims first

    @property
    def idle(self) -> bool:
        return self._runner is None

    @property
    def revision(self) -> str:
        """Changes whenever anything that a page shows does."""
        return self._committed

    @property
    def suspects_step(self) -> bool:
        """Whether the clock seems to have been set back since the last commit. Any command then deals with it."""
        return self._steps.suspects_step(ClockReading(self.clock))

    async def run(self, command: Command[T], actor: str = DAEMON) -> T:
        """Return the command's result once its effects are durable.

        A command may be run again if another in its transaction fails, so it acts on nothing but its `UnitOfWork`.
        One that raises a `Refusal` must not have changed anything.
        """
        result: T = await self._submit(command, actor)
        return result

    async def read(self, id_or_ref: str, view: Callable[[Incident], T]) -> T:
        """Returns `view(incident)`. The result must not refer to the incident's records, which go on changing."""

        async def command(work: UnitOfWork) -> T:
            return view(await work.incident(id_or_ref))

        return await self.run(command)

    async def ping(self) -> None:
        """Take the lock and catch up with the database."""
        await self.run(_nothing)

    def catch_up_soon(self) -> None:
        """Schedules a read of what another process has written, unless one is waiting already."""
        if not self._catching_up:
            self._catching_up = True
            self._submit(self._caught_up, DAEMON).add_done_callback(self._forget_outcome)

    async def drain(self) -> None:
        if self._runner:
            await asyncio.shield(self._runner)

    @contextmanager
    def watching(self) -> Iterator[asyncio.Event]:
        """An event that is set after every change."""
        changed = asyncio.Event()
        self._watchers[changed] = None
        try:
            yield changed
        finally:
            del self._watchers[changed]

    def wake_watchers(self) -> None:
        for changed in self._watchers:
            changed.set()

    def _submit(self, command: Command[Any], actor: str) -> asyncio.Future[Any]:
        self._jobs.append(_Job(command, actor, asyncio.get_running_loop().create_future()))
        if self._runner is None:
            self._runner = asyncio.create_task(self._run_jobs())
        return self._jobs[-1].done

    async def _caught_up(self, _work: UnitOfWork) -> None:
        self._catching_up = False

    def _forget_outcome(self, done: asyncio.Future[Any]) -> None:
        if done.exception():  # logged already, and the next command catches up anyway
            self._catching_up = False

    async def _run_jobs(self) -> None:
        try:
            while self._jobs:
                await self._run_batch([self._jobs.popleft() for _ in range(min(len(self._jobs), MAX_BATCH))])
                await asyncio.sleep(0)
        finally:
            self._runner = None

    async def _run_batch(self, jobs: list[_Job]) -> None:
        before = (self.state.version, self.state.next_wake)
        try:
            outcomes = await self._transact(jobs)
        except _Fault as fault:
            logger.error("command_failed", exc_info=fault.__cause__)
            self.state.forget()
            self._jobs.extendleft(job for job in reversed(jobs) if job is not fault.job)
            outcomes = [(fault.job, None, fault.__cause__)]
        except Exception as error:
            logger.error("transaction_failed", error=str(error), exc_info=not isinstance(error, Unavailable))
            self.state.forget()
            if isinstance(error, Unavailable):
                self.write_failed = True
                # Those queued behind would each wait out the same failure.
                jobs += (self._jobs.popleft() for _ in range(len(self._jobs)))
            elif len(jobs) > 1:
                # One of them left something that cannot be stored. Alone, only that one fails.
                for job in jobs:
                    await self._run_batch([job])
                return
            outcomes = [(job, None, error) for job in jobs]
        for job, result, failure in outcomes:
            if job.done.cancelled():
                continue
            if failure:
                job.done.set_exception(failure)
            else:
                job.done.set_result(result)
        if (self.state.version, self.state.next_wake) != before:
            self.wake_watchers()

    async def _transact(self, jobs: list[_Job]) -> list[tuple[_Job, Any, BaseException | None]]:
        outcomes: list[tuple[_Job, Any, BaseException | None]] = []
        async with self.database.writing() as tx:
            self.clock.skew = self.database.clock_skew
            reading = ClockReading(self.clock)
            await self.state.refresh(tx, reading.now)
            revision, step = self.state.revision, self._steps.step_back(reading, self.state.shared)
            # A step too small to be followed must still not reverse the order of two commands.
            work = UnitOfWork(tx, self.state, max(reading.now, self.state.shared.written_at - step), self.channels)
            if step:
                await move_stored_moments(work, step)
            for job in jobs:
                work.actor = job.actor
                try:
                    result = await job.command(work)
                    work.review()
                    outcomes.append((job, result, None))
                except Unavailable:
                    raise
                except Refusal as refusal:
                    outcomes.append((job, None, refusal))
                except Exception as error:
                    raise _Fault(job) from error
            await work.save()
        self._steps.committed(reading, self.state.shared, step)
        self.write_failed &= self.state.revision == revision
        self._committed = self.state.version
        return outcomes


async def _nothing(_work: UnitOfWork) -> None:
    return None
