"""What a check of a plan reports, and the wording that its messages share."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from config.refusals import Invalid, Refusal

Path = tuple[str | int, ...]

MAX_FINDINGS = 200
_MAX_LISTED = 12


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    role: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}" if self.line else self.message


class BadValue(Invalid, ValueError):
    """Also a ValueError, so that a pydantic validator reports it against its own field."""


class PlanRefused(Refusal):
    """The plan has errors. The message has one line for each."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)
        super().__init__("\n".join(["The plan cannot be used:", *(f"  {finding}" for finding in self.findings)]))


def unreadable(code: str, message: str, line: int | None = None) -> PlanRefused:
    """An error after which nothing more can be learnt from the file."""
    return PlanRefused([Finding(code, message, line=line)])


def first_of(findings: Iterable[Finding]) -> list[Finding]:
    """As many findings as anyone will read, in the order of the file."""
    found = list(islice(findings, MAX_FINDINGS + 1))
    shown = sorted(dict.fromkeys(found[:MAX_FINDINGS]), key=lambda finding: finding.line or 0)
    if len(found) > MAX_FINDINGS:
        shown.append(Finding("too-many-findings", f"Only the first {MAX_FINDINGS} are shown; fix them and check again"))
    return shown


def quoted(text: str) -> str:
    """A planner's own words, cut short and with anything invisible spelled out."""
    return repr(text if len(text) <= 60 else text[:60] + "…")


def described(value: object) -> str:
    if not value and value != 0:
        return "nothing"
    if isinstance(value, dict):
        return f"the key {quoted(next(iter(value)))}"
    return "a list" if isinstance(value, list) else quoted(str(value))


def listed(names: Collection[str], most: int = _MAX_LISTED) -> str:
    shown = ", ".join(quoted(name)[1:-1] for name in islice(names, most))
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


def nearest(name: str, allowed: Iterable[str], likeness: float = 0.6) -> str | None:
    by_folded = {option.casefold(): option for option in allowed}
    matches = get_close_matches(name[:80].casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[matches[0]] if matches else None


def suggestion(name: str, allowed: Collection[str], most: int = _MAX_LISTED) -> str:
    match = nearest(name, allowed)
    return f"Did you mean {quoted(match)}?" if match else f"Allowed: {listed(allowed, most)}"
