"""The ids that the bell has dealt with, kept over a restart."""

import os
from collections import deque
from pathlib import Path

import msgspec
import structlog

from console.bell.troubles import Troubles

log = structlog.get_logger(__name__)

MOST_IDS = 1000  # by count, since the clock cannot be trusted


class Memory:
    """A disk that fails costs only the memory of the next run."""

    def __init__(self, file: Path, troubles: Troubles) -> None:
        self._file = file
        self._troubles = troubles
        self._ids: deque[str] = deque(maxlen=MOST_IDS)
        try:
            self._ids.extend(msgspec.json.decode(file.read_bytes(), type=list[str]))
        except FileNotFoundError:
            pass
        except (OSError, ValueError, msgspec.MsgspecError) as error:
            log.warning("Cannot read which messages were played, so one may be repeated", cause=str(error))
        self.save()

    def __contains__(self, cue_id: str) -> bool:
        return cue_id in self._ids

    def add(self, cue_id: str) -> None:
        self._ids.append(cue_id)

    def save(self) -> None:
        draft = self._file.with_suffix(".new")
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                stream.write(msgspec.json.encode(list(self._ids)))
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(self._file)
        except OSError as error:
            self._troubles.report("memory", f"Cannot write in {self._file.parent}: {error.strerror}")
        else:
            self._troubles.report("memory", None)
