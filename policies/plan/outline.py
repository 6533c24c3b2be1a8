"""A plan as it was written: text, lists and keys, each with its line in the file."""

from collections.abc import Iterator
from dataclasses import dataclass

from policies.plan.findings import Finding, Path, quoted


@dataclass(frozen=True, slots=True)
class Node:
    """One YAML value. Aliases share nodes, so `size` and `depth` measure it as if they were expanded."""

    value: "str | list[Node] | dict[str, Node]"
    line: int
    size: int = 1
    depth: int = 0

    @property
    def text(self) -> str:
        return self.value if isinstance(self.value, str) else ""

    @property
    def entries(self) -> "dict[str, Node]":
        return self.value if isinstance(self.value, dict) else {}

    def __getitem__(self, key: str) -> "Node":
        """An absent key reads as an empty value, so that checks can look into a plan of any shape."""
        return self.entries.get(key) or Node("", self.line)

    def children(self) -> "Iterator[tuple[str | int, Node]]":
        yield from enumerate(self.value) if isinstance(self.value, list) else self.entries.items()

    def select(self, pattern: str) -> "list[tuple[Path, Node]]":
        """Whatever is at a dotted path, in which `*` stands for every key or item."""
        found: list[tuple[Path, Node]] = [((), self)]
        for step in pattern.split("."):
            found = [
                ((*path, key), child) for path, node in found for key, child in node.children() if step in ("*", key)
            ]
        return found

    def plain(self) -> object:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value

    def line_of(self, path: Path) -> int:
        """The line of a path, or of as much of it as was written."""
        node = self
        for step in path:
            if isinstance(node.value, list) and isinstance(step, int) and step < len(node.value):
                node = node.value[step]
            elif isinstance(step, str) and step in node.entries:
                node = node[step]
            else:
                break
        return node.line

    def error(self, code: str, path: Path, message: str) -> Finding:
        role = str(path[1]) if len(path) > 1 and path[0] == "roles" else None
        # Planners count from one.
        place = " > ".join(f"item {step + 1}" if isinstance(step, int) else quoted(step)[1:-1] for step in path)
        return Finding(code, f"{place or 'The plan'}: {message}", role, self.line_of(path))
