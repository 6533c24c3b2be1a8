"""Finding the ref that says which incident a reply is about."""

import re
from collections.abc import Collection, Iterator, Sequence

from channels.replies.words import DASH, PAUSE

# I and O look like digits; E, H, M and T begin road numbers and units of time.
_REF = re.compile(r"(?![ioehmt])[a-z][0-9]{2,}")


def candidates(words: Sequence[str]) -> Iterator[tuple[str, slice]]:
    """Yield whatever could be a ref, and the words that it spans."""
    start = 1 if words and words[0] == "#" else 0
    end = start + (3 if DASH in words[start + 1 : start + 2] else 2)
    spaced = "".join(words[start:end]).replace(DASH, "")
    if len(words) >= end and len(words[start]) == 1 and _REF.fullmatch(spaced):
        yield spaced.upper(), slice(start, end)
    for place, word in enumerate(words):
        if _REF.fullmatch(word):
            yield word.upper(), slice(place, place + 1)


def without_refs(words: Sequence[str], refs: Collection[str]) -> list[str] | None:
    """Put pauses in place of the real refs. None if a word looks like a ref but is not: it may be a mistyped one."""
    real = {ref.upper() for ref in refs}
    rest = list(words)
    for ref, span in candidates(words):
        length = span.stop - span.start
        if ref in real:
            rest[span] = [PAUSE] * length
        elif length == 1:
            return None
    return rest
