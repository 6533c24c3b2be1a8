"""Direction overrides, embeddings and isolates. Left open, one would reverse whatever follows a user's text."""

import re
from typing import Any

_END_OVERRIDE, _END_ISOLATE = "\u202c", "\u2069"
_ENDS = dict.fromkeys("\u202a\u202b\u202d\u202e", _END_OVERRIDE) | dict.fromkeys("\u2066\u2067\u2068", _END_ISOLATE)
_CONTROL = re.compile("[\u202a-\u202e\u2066-\u2069]")
_LINE = re.compile("[^\n\r\x85\u2029]+")


def contained(text: str) -> str:
    """Ends what each line leaves open, and drops ends of what it never began. Letters and marks are left alone."""
    return text if text.isascii() or not _CONTROL.search(text) else _LINE.sub(_balanced, text)


def contained_value(value: Any) -> Any:
    """As `contained`, for a value of any type. Text that is marked as safe HTML stays so."""
    return type(value)(text) if isinstance(value, str) and (text := contained(value)) is not value else value


def without_controls(text: str) -> str:
    """For a text that was cut, and so has no room for their ends."""
    return _CONTROL.sub("", text)


def _balanced(line: re.Match[str]) -> str:
    owed: list[str] = []

    def kept(control: re.Match[str]) -> str:
        if end := _ENDS.get(control[0]):
            owed.append(end)
            return control[0]
        ends = ""
        while control[0] == _END_ISOLATE and owed[-1:] == [_END_OVERRIDE]:
            ends += owed.pop()
        return ends + owed.pop() if owed[-1:] == [control[0]] else ends

    return _CONTROL.sub(kept, line[0]) + "".join(reversed(owed))
