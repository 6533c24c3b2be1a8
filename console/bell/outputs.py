"""Where the sound goes. Each method returns why it failed, or None."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryFile

from console.bell.programs import run_program
from console.bell.tunes import Recording, record_silence

PLAYER_GRACE = 10  # seconds beyond the length of the sound


class Player:
    def __init__(self, command: Sequence[str]) -> None:
        self._command = command

    async def play(self, recording: Recording, _name: str) -> str | None:
        return await run_program(self._command, recording.seconds + PLAYER_GRACE, recording.wav)

    async def check(self) -> str | None:
        """Only playing shows whether there is a sound card."""
        return await self.play(record_silence(), "")


class Folder:
    def __init__(self, path: Path) -> None:
        self._path = path

    async def play(self, recording: Recording, name: str) -> str | None:
        """Files are numbered in the order of playing, and appear whole."""
        try:
            self._path.mkdir(parents=True, exist_ok=True)
            numbers = (file.name.partition("-")[0] for file in self._path.glob("*.wav"))
            number = max((int(one) for one in numbers if one.isdecimal()), default=0) + 1
            (draft := self._path / ".draft").write_bytes(recording.wav)
            draft.replace(self._path / f"{number:06}-{name}.wav")
        except OSError as error:
            return self._failure(error)
        return None

    async def check(self) -> str | None:
        try:
            self._path.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=self._path).close()
        except OSError as error:
            return self._failure(error)
        return None

    def _failure(self, error: OSError) -> str:
        return f"cannot write in {self._path}: {error.strerror}"
