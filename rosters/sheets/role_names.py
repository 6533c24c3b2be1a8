"""Which role a cell means."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches

from config.refusals import Invalid
from config.sentences import Sentence, joined, sentence
from rosters.sheets.values import bare_letters, clean_text, tidy

_BETWEEN_ROLES = re.compile("[;,|]|:::")
_PLURAL_ENDINGS = ("s", "es", "r", "er", "ar", "e", "n", "en")
_SUGGESTIONS = 100  # each is a search, and a wrong column has a new word in every row


class RoleNames:
    def __init__(self, roles: Mapping[str, Collection[str]]) -> None:
        self._known: dict[str, tuple[str, ...]] = {role: (role,) for role in roles}
        self._exact: dict[str, set[str]] = {}
        self._folded: dict[str, set[str]] = {}
        self._advice: dict[str, Sentence | None] = {}
        for role, labels in roles.items():
            for name in (role, *labels):
                self._exact.setdefault(tidy(name).casefold(), set()).add(role)
                self._folded.setdefault(bare_letters(name), set()).add(role)
        self._exact |= {role.casefold(): {role} for role in roles}  # an id outranks another role's label
        self._folded.pop("", None)

    def in_cell(self, cell: str) -> tuple[str, ...]:
        if cell not in self._known:
            text = clean_text(cell, "role")
            names = [text] if self._matches(text) else [name.strip() for name in _BETWEEN_ROLES.split(text)]
            if not any(names):
                raise Invalid("role", sentence("A role is needed"))
            self._known[cell] = tuple(self._named(name) for name in names if name)
        return self._known[cell]

    def has(self, name: str) -> bool:
        return name in self._known or bool(name and self._matches(tidy(name)))

    def singular(self, heading: str) -> str:
        """The role in a heading such as "Coxswains", or else the heading."""
        stems = (heading[: -len(ending)] for ending in _PLURAL_ENDINGS if heading.lower().endswith(ending))
        return next(filter(self.has, (heading, *stems)), heading)

    def among(self, labels: str) -> str:
        """The cell without the labels that are no role."""
        return labels if self.has(labels) else ";".join(filter(self.has, _BETWEEN_ROLES.split(labels)))

    def _matches(self, name: str) -> set[str] | None:
        return self._exact.get(name.casefold()) or self._folded.get(bare_letters(name))

    def _named(self, name: str) -> str:
        roles = self._matches(name)
        if not roles:
            unknown = sentence("No loaded plan has the role {role}", role=repr(name))
            raise Invalid("role", joined(". ", [unknown, self._suggestion(name)]))
        if len(roles) > 1:
            raise Invalid("role", sentence("Several roles have this label, so write the id"), sorted(roles))
        return next(iter(roles))

    def _suggestion(self, name: str) -> Sentence | None:
        if not self._exact:
            return sentence("Load the plan first")
        if name not in self._advice and len(self._advice) < _SUGGESTIONS:
            nearest = get_close_matches(name.casefold(), self._exact, n=1, cutoff=0.5)
            self._advice[name] = (
                sentence("Did you mean {name}?", name=repr(min(self._exact[nearest[0]]))) if nearest else None
            )
        return self._advice.get(name)
