"""YAML to an outline. It is built from the parser's events, so that limits apply before anything is expanded."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError

from policies.plan.findings import Finding, PlanRefused, quoted, unreadable
from policies.plan.outline import Node

MAX_DEPTH = 20
MAX_VALUES = 250_000
_CHARACTERS_PER_VALUE = 16  # long texts count as several values, or aliases could multiply them unnoticed


def parse_outline(text: str) -> tuple[Node, list[Finding]]:
    """The outline, and the errors that did not stop the reading."""
    builder = _OutlineBuilder(_events(text))
    return builder.document(), builder.errors


def _events(text: str) -> Iterator[Any]:
    yaml = YAML(typ="base", pure=True)
    try:
        yield from yaml.parse(text)
    except MarkedYAMLError as error:
        raise _syntax_error(error, text) from None
    except (AssertionError, OverflowError, ValueError):  # how ruamel meets `%YAML 1.9` and "\U99999999"
        raise unreadable("syntax", "This is not valid YAML: a % directive or a \\ escape is wrong") from None


def _syntax_error(error: MarkedYAMLError, text: str) -> PlanRefused:
    line = text.count("\n", 0, error.problem_mark.index) + 1
    written = text.split("\n")[line - 1]
    if "\t" in written:
        return unreadable("tab", "The line holds a tab; YAML allows only spaces", line)
    message = f"This is not valid YAML: {error.problem}"
    if error.context_mark and error.context_mark.line + 1 != line:
        message += f" ({error.context} that starts on line {error.context_mark.line + 1})"
    advice = "Check the indentation and brackets, and put quotes around text that holds a colon or starts with a sign"
    return unreadable("syntax", f"{message}. {advice}", line)


class _OutlineBuilder:
    def __init__(self, stream: Iterator[Any]) -> None:
        self.errors: list[Finding] = []
        self._stream = stream
        self._anchors: dict[str, Node | None] = {}  # None while the anchored value is still being read
        self._values = 0

    def document(self) -> Node:
        root = Node("", 1)
        for event in self._stream:
            if isinstance(event, events.NodeEvent):
                node = self._node(event, 0)
                if root.value and node.value:
                    raise unreadable("syntax", "A second document starts here; a file holds one plan", node.line)
                root = node if node.value else root
        if not root.value:
            raise unreadable("empty", "The file is empty; a plan needs id, title, stages, roles and callouts", 1)
        return root

    def _node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, events.AliasEvent):
            node = self._anchored(event.anchor, line)
            self._count(node.size, depth + node.depth, line)
            return replace(node, line=line)
        if event.tag and not str(event.tag).endswith((":str", ":seq", ":map")):
            message = f"The tag {quoted(str(event.tag))} means nothing in a plan; quote text that starts with !"
            self.errors.append(Finding("syntax", message, line=line))
        if event.anchor:
            self._anchors[event.anchor] = None
        node = self._written(event, depth, line)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _written(self, event: Any, depth: int, line: int) -> Node:
        if isinstance(event, events.ScalarEvent):
            size = 1 + len(event.value) // _CHARACTERS_PER_VALUE
            self._count(size, depth, line)
            return Node("" if event.value in ("~", "null") and not event.style else event.value, line, size)
        self._count(1, depth, line)
        parts = []
        while not isinstance(inner := next(self._stream), events.CollectionEndEvent):
            parts.append(self._node(inner, depth + 1))
        value = self._mapping(parts) if isinstance(event, events.MappingStartEvent) else parts
        return Node(value, line, 1 + sum(p.size for p in parts), 1 + max((p.depth for p in parts), default=0))

    def _mapping(self, parts: list[Node]) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        lines: dict[str, int] = {}
        for key, value in zip(parts[::2], parts[1::2], strict=True):
            if not isinstance(key.value, str):
                raise unreadable("syntax", "Put quotes around text that starts with {{ or [", key.line)
            if key.value in lines:
                message = f"{quoted(key.value)} is written twice, here and on line {lines[key.value]}; keep one"
                self.errors.append(Finding("duplicate-key", message, line=key.line))
            lines[key.value] = key.line
            if key.value == "<<":
                self._merge(value, entries)
            else:
                entries[key.value] = replace(value, line=key.line)
        return entries

    def _merge(self, value: Node, entries: dict[str, Node]) -> None:
        for source in value.value if isinstance(value.value, list) else [value]:
            if not isinstance(source.value, dict):
                self.errors.append(Finding("syntax", "<< must name keys to copy, like <<: *boat", line=source.line))
            for key, node in source.entries.items():
                entries.setdefault(key, node)

    def _anchored(self, name: str, line: int) -> Node:
        if name not in self._anchors:
            message = f"No anchor {quoted('&' + name)} comes before this alias; quote text that starts with *"
            raise unreadable("alias", message, line)
        if (node := self._anchors[name]) is None:
            raise unreadable("alias", f"The alias {quoted('*' + name)} is inside the value that it names", line)
        return node

    def _count(self, values: int, depth: int, line: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            message = f"The plan is too large: with its aliases expanded it has over {MAX_VALUES:,} values"
            raise unreadable("too-large", message, line)
        if depth > MAX_DEPTH:
            raise unreadable("too-deep", f"The plan is nested more than {MAX_DEPTH} levels deep", line)
