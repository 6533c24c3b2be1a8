"""Two texts of a plan compared line by line, and two editors' changes put together."""

from difflib import SequenceMatcher, unified_diff
from itertools import islice, pairwise

from config.refusals import Conflict
from config.sentences import sentence


def changed_lines(before: str, after: str) -> list[str]:
    """A unified diff, without the names of files."""
    return list(islice(unified_diff(before.splitlines(), after.splitlines(), lineterm="", n=2), 2, None))


def merged(base: str, ours: str, theirs: str) -> str:
    """Refuses if both changed the same or neighbouring lines, unless they did so alike."""
    lines = base.splitlines()
    edits = sorted({*_edits(lines, ours.splitlines()), *_edits(lines, theirs.splitlines())})
    if any(start <= end for (_, end, _), (start, _, _) in pairwise(edits)):
        raise Conflict(sentence("You both changed the same lines. Copy their changes into your text by hand"))
    for start, end, new in reversed(edits):
        lines[start:end] = new
    return "".join(f"{line}\n" for line in lines)


def _edits(base: list[str], lines: list[str]) -> list[tuple[int, int, tuple[str, ...]]]:
    steps = SequenceMatcher(None, base, lines, autojunk=False).get_opcodes()
    return [(start, end, tuple(lines[first:last])) for kind, start, end, first, last in steps if kind != "equal"]
