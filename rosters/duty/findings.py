"""What reading a rota finds, whatever the file's form."""

from typing import NamedTuple

from config.sentences import Sentence, Words, joined, sentence


class Entry(NamedTuple):
    start: float
    end: float
    on: tuple[str, ...]
    off: tuple[str, ...] = ()  # taken off every other entry meanwhile
    text: str = ""


class Remarks:
    """Problems or warnings, each kept only with the first place that has it."""

    def __init__(self) -> None:
        self._found: dict[str, Sentence] = {}

    def add(self, place: Words, *remarks: Sentence) -> None:
        for remark in remarks:
            self._found.setdefault(str(remark), joined(": ", [place, remark]))

    def listed(self) -> list[Sentence]:
        return list(self._found.values())


class Findings:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.problems = Remarks()
        self.warnings = Remarks()


def not_read(text: str) -> Sentence:
    return sentence("{text} was not read", text=quoted(text))


def quoted(text: str) -> str:
    return repr(text[:80])
