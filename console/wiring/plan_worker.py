"""A process at low priority for work on drafts of plans, so that a call-out never waits for one.

It starts with the first job and stays for the next, since a draft is checked as it is typed.
"""

import asyncio
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from config.languages.in_use import site_folders, use_site_folders
from config.refusals import Refusal, TooLarge, TooMany
from config.sentences import sentence

PATIENCE = 40  # seconds for one job
MAX_JOBS = 8  # running or waiting
IDLE_FOR = 600  # seconds, after which the process gives its memory back
_NICENESS = 10
_SIZE_BYTES = 8

T = TypeVar("T")


class PlanWorker:
    def __init__(self) -> None:
        self._process: asyncio.subprocess.Process | None = None
        self._turn = asyncio.Lock()
        self._jobs = 0
        self._idle: asyncio.TimerHandle | None = None

    async def run(self, job: Callable[[], T]) -> T:
        """The job and its result are pickled. Of a refusal, only the words come back."""
        if self._jobs >= MAX_JOBS:
            raise TooMany(sentence("Too many plans are being checked. Try again in a few seconds"))
        self._jobs += 1
        try:
            async with self._turn:
                refusal, result = pickle.loads(await self._ask(pickle.dumps((site_folders(), job))))
        finally:
            self._jobs -= 1
        if refusal:
            raise Refusal(refusal)
        return cast(T, result)

    async def close(self) -> None:
        process = self._process
        self._end()
        if process:
            await process.wait()

    async def _ask(self, job: bytes) -> bytes:
        if self._idle:
            self._idle.cancel()
        if self._process is None or self._process.returncode is not None:
            command, pipe = (sys.executable, "-P", "-m", __name__), asyncio.subprocess.PIPE
            self._process = await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe)
        given, answers = self._process.stdin, self._process.stdout
        assert given
        assert answers
        try:
            async with asyncio.timeout(PATIENCE):
                given.write(job)
                answer = await answers.readexactly(int.from_bytes(await answers.readexactly(_SIZE_BYTES)))
        except BaseException as error:
            await self.close()  # or the next job would get this one's answer
            if isinstance(error, TimeoutError):
                words = sentence("Checking the plan takes over {seconds} s. Make it smaller", seconds=PATIENCE)
                raise TooLarge(words) from None
            raise
        self._idle = asyncio.get_running_loop().call_later(IDLE_FOR, self._end)
        return answer

    def _end(self) -> None:
        if self._idle:
            self._idle.cancel()
        if self._process:
            with suppress(ProcessLookupError):
                self._process.kill()
        self._process = None


def _serve() -> None:
    while True:
        folders, job = pickle.load(sys.stdin.buffer)
        with suppress(PermissionError):
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
        if folders != site_folders():
            use_site_folders(folders)
        try:
            answer = pickle.dumps((None, job()))
        except Refusal as refusal:
            answer = pickle.dumps((refusal.words, None))
        sys.stdout.buffer.write(len(answer).to_bytes(_SIZE_BYTES) + answer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):  # the daemon has ended
        _serve()
