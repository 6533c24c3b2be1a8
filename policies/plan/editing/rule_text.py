"""Edits to one call-out rule in a plan's text. The rest of the text stays as it is, and so does every comment."""

import re
from collections.abc import Sequence

from config.refusals import Refusal
from config.sentences import sentence
from policies.plan.editing.spans import Span, comments_in, flow, spans_of
from policies.plan.schema import Callout

_DASH = re.compile(r"^( *)-(?=\s)", re.MULTILINE)


class RuleText:
    """Each method returns the whole new text, which like the given one ends with a line break."""

    def __init__(self, text: str, number: int) -> None:
        self._text, self._root = text, spans_of(text)
        rules = self._root.get("callouts")
        if rules is None or not rules.is_block:
            raise Refusal(sentence("The matrix can change only rules that each start on a line with a dash"))
        self._rule = rules.parts[number]
        *_, dash = _DASH.finditer(text, 0, self._rule.start + 1)
        self._top, self._indent = dash.start(), dash[1]
        self._bottom = text.index("\n", self._rule.end) + 1

    def followed_by(self, rules: Sequence[Callout]) -> str:
        return self._text[: self._bottom] + self._written(rules) + self._text[self._bottom :]

    def replaced_by(self, rules: Sequence[Callout]) -> str:
        return self._edited(self._top, self._bottom, self._written(rules), ())

    def with_when(self, rule: Callout, then: Sequence[Callout]) -> str:
        when = self._rule.get("when")
        if when is None or when.text is not None:
            return self.replaced_by([rule, *then])
        return self._edited(when.start, when.end, flow(_when_of(rule)), then)

    def without_role(self, rule: Callout, role: str, then: Sequence[Callout]) -> str:
        others, roles = tuple(one for one in rule.roles if one != role), self._rule.get("roles")
        if roles and roles.target:
            return self._edited(roles.start, roles.end, flow(others), then)
        named = [item for item in roles.parts if item.text == role] if roles else []
        if roles is None or len(named) != 1:
            return self.replaced_by([rule.model_copy(update={"roles": others}), *then])
        return self._edited(*self._extent(roles, named[0]), "", then)

    def _extent(self, items: Span, item: Span) -> tuple[int, int]:
        """An item of a list, with its line or its comma."""
        text = self._text
        if items.is_block:
            return text.rfind("\n", 0, item.start) + 1, text.index("\n", item.end) + 1
        if comma := re.compile(r"\s*, *(?![ #])|\s*,").match(text, item.end):
            return item.start, comma.end()
        before = text[: item.start].rstrip(" ")
        return len(before) - 1 if before.endswith(",") else item.start, item.end

    def _edited(self, start: int, end: int, new: str, then: Sequence[Callout]) -> str:
        """Comments in what goes move above the rule. Aliases of what changes are written out, to keep their meaning."""
        comments = "".join(f"{self._indent}{one}\n" for one in comments_in(self._text, self._root, start, end))
        edits = [(self._top, self._top, comments), (start, end, new), (self._bottom, self._bottom, self._written(then))]
        for alias in self._root.walk():
            if alias.target and alias.target.start < end and start < alias.target.end and alias.start >= end:
                edits.append((alias.start, alias.end, alias.on_one_line()))
        text = self._text
        for first, last, written in sorted(edits, reverse=True):
            text = text[:first] + written + text[last:]
        return text

    def _written(self, rules: Sequence[Callout]) -> str:
        lines = []
        for rule in rules:
            keys = {"when": _when_of(rule), **rule.model_dump(exclude={"when"}, exclude_defaults=True)}
            written = [f"{key}: {flow(value)}" for key, value in keys.items() if value]
            lines += [f"- {written[0]}", *(f"  {line}" for line in written[1:])]
        return "".join(f"{self._indent}{line}\n" for line in lines)


def _when_of(rule: Callout) -> dict[str, object]:
    return {key: values if values[1:] else values[0] for key, values in rule.when if values}
