"""Standard output and error that cannot fail a command whose work is done."""

import io
import os
import sys
from typing import Any, TextIO


class _Pipe(io.FileIO):
    """Discards what is written after the reader has left, as `head` does after its lines."""

    is_abandoned = False

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            self.is_abandoned = True
            return len(data)


def make_streams_tolerant() -> None:
    """Characters that the terminal lacks are then written as escapes, and a closed pipe is no error."""
    if sys.stdout is sys.__stdout__:
        sys.stdout = _tolerant(sys.stdout)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _tolerant(sys.stderr)


def nobody_reads() -> bool:
    """Whether a command that prints without end should stop."""
    pipe = getattr(sys.stdout.buffer, "raw", None)
    return isinstance(pipe, _Pipe) and pipe.is_abandoned


def _tolerant(stream: TextIO | None) -> TextIO:
    if stream is None:  # the shell closed it
        return io.TextIOWrapper(io.FileIO(os.devnull, "w"), "utf-8", "backslashreplace")
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, "backslashreplace", line_buffering=True)
