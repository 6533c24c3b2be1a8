"""Where each value stands in a plan's text, and how to write a value on one line."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

_PLAIN = re.compile(r"<<|\w[\w.-]*(?: [\w.-]+)*")
_COMMENT = re.compile(r"(?<!\S)#.*")


@dataclass
class Span:
    start: int
    end: int
    text: str | None = None  # of a scalar
    parts: "list[Span]" = field(default_factory=list)  # a list's items, or a mapping's keys and values in turn
    is_mapping: bool = False
    is_block: bool = False
    target: "Span | None" = None  # of an alias

    def get(self, key: str) -> "Span | None":
        """The value that is written here for a key. One that `<<` copies in is not."""
        pairs = zip(self.parts[::2], self.parts[1::2], strict=True) if self.is_mapping else ()
        return next((value for name, value in pairs if name.text == key), None)

    def walk(self) -> "Iterator[Span]":
        yield self
        for part in self.parts:
            yield from part.walk()

    def on_one_line(self) -> str:
        """With its aliases written out."""
        if self.target:
            return self.target.on_one_line()
        if self.text is not None:
            return flow(self.text)
        parts = [part.on_one_line() for part in self.parts]
        if self.is_mapping:
            return "{" + ", ".join(map(": ".join, zip(parts[::2], parts[1::2], strict=True))) + "}"
        return f"[{', '.join(parts)}]"


def spans_of(text: str) -> Span:
    """The text must be a plan that has been read without errors, so that its size and depth are known to be sound."""
    stream = iter(YAML(typ="base", pure=True).parse(text))
    documents = [_span(event, stream, {}, text) for event in stream if isinstance(event, events.NodeEvent)]
    return next(one for one in documents if one.is_mapping)


def comments_in(text: str, root: Span, start: int, end: int) -> list[str]:
    found = []
    for scalar in (one for one in root.walk() if one.text is not None and start <= one.start < end):
        found += _COMMENT.findall(text, start, text.index("\n", scalar.start) if scalar.is_block else scalar.start)
        start = scalar.end
    return found + _COMMENT.findall(text, start, end)


def flow(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(flow, value))}]"
    return str(value) if _PLAIN.fullmatch(str(value)) and value != "null" else json.dumps(value, ensure_ascii=False)


def _span(event: Any, stream: Iterator[Any], anchors: dict[str, Span], text: str) -> Span:
    span = Span(event.start_mark.index, event.end_mark.index)
    if isinstance(event, events.AliasEvent):
        span.target = anchors[event.anchor]
        return span
    if event.anchor:
        anchors[event.anchor] = span
    if isinstance(event, events.ScalarEvent):
        span.text = "" if event.value in ("~", "null") and not event.style else event.value
        span.is_block = event.style in ("|", ">")
        span.end = span.start + len(text[span.start : span.end].rstrip())
        return span
    span.is_mapping, span.is_block = isinstance(event, events.MappingStartEvent), not event.flow_style
    while not isinstance(inner := next(stream), events.CollectionEndEvent):
        span.parts.append(_span(inner, stream, anchors, text))
    span.end = span.parts[-1].end if span.is_block else inner.end_mark.index
    return span
