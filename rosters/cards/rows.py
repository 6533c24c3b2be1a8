"""Cards as the rows of a sheet, so that the same rules apply to both. A row's number is its card's first line."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from config.refusals import Invalid, TooLarge
from config.sentences import sentence
from rosters.cards.parsing import Card, Property
from rosters.sheets.columns import IGNORE, PHONE_FIELDS, places_of
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import field_of
from rosters.sheets.leavers import LEFT, says_left
from rosters.sheets.problems import Problem
from rosters.sheets.role_names import RoleNames
from rosters.sheets.values import tidy

MAX_LABELS = 40

_PHONES = {"mobile": "Mobile", "phone": "Phone", "other_phones": "Phone", "landline": "Landline"}
_HEADINGS = ("Name", "Role", "Organisation", "Mobile", "Phone", "Landline", "Email")
_MOBILE = {"cell", "mobile", "iphone", "text", "car"}
_OWN = {*_MOBILE, "voice", "home", "work", "main", "other", "pref", "msg", "video", "internet", "school", "icloud"}
_MACHINES = ("TEL fax", "TEL pager")
_APPLES_LABEL = re.compile(r"^_\$!<(.*)>!\$_$")
_EXTENSION = re.compile(r"(?:;ext=|\s*(?:x|ext\.?) ?)[0-9]+$", re.IGNORECASE)
_CONTEXT = re.compile(r";phone-context=(\+[0-9.-]+)", re.IGNORECASE)

Cells = dict[str, list[str]]  # by heading


class CardTable(NamedTuple):
    rows: list[Row]  # the header first
    left_out: dict[str, str]  # choices that ignore what may be someone else's, or cannot be called
    warnings: list[Problem]
    problems: list[Problem]


def card_table(cards: Sequence[Card], roles: RoleNames, role: str | None, chosen: Collection[str]) -> CardTable:
    """`role` is for the cards that name none. `chosen` names the columns to which the user has given a meaning."""
    people = {card.line: _cells(card, roles, role) for card in cards if not _is_group(card)}
    labels = sorted({heading for cells in people.values() for heading in cells}.difference(_HEADINGS))
    if len(labels) > MAX_LABELS:
        raise TooLarge(sentence("The cards have more than {limit} labels, which is the limit", limit=MAX_LABELS))
    headings = [*_HEADINGS, *labels]
    settled = {headings[index] for key in chosen for index in places_of(key, headings)}
    left_out = {label: IGNORE for label in labels if label not in settled}
    rows = [(line, ["\n".join(cells.get(heading, ())) for heading in headings]) for line, cells in people.items()]
    unused = sentence("This was left out. If it is the person's own, choose a meaning for the column")
    warnings = [
        Problem(line, label, ", ".join(cells[label]), unused)
        for line, cells in people.items()
        for label in cells
        if label in left_out
    ]
    warnings += [
        Problem(card.line, "", _text(one.value), LEFT)
        for card in cards
        for one in card.all("NOTE", "CATEGORIES")
        if card.line in people and any(says_left(_text(line)) for line in re.split(r"\\[nN]", one.value))
    ]
    problems = [problem for line, cells in people.items() for problem in _gaps(line, cells, left_out)]
    return CardTable([(0, headings), *rows], left_out, warnings, problems)


def _gaps(line: int, cells: Cells, left_out: Mapping[str, str]) -> Iterator[Problem]:
    """In a sheet a blank can mean "same as above", or mark a section. In a card it never does."""
    (name,) = cells["Name"]
    if not name:
        yield Problem(line, "Name", "", sentence("This card has no name"))
    if not cells["Role"][0]:
        yield Problem(
            line,
            "Role",
            name,
            sentence("This card names no role of a loaded plan. Choose one in the upload form, or with --role"),
        )
    numbers = [heading for heading in cells if heading in _PHONES.values() or heading.startswith("TEL ")]
    if all(heading in left_out for heading in numbers):
        message = sentence("The card has no other phone. Choose a meaning for this column, or choose to ignore it")
        yield from (Problem(line, label, cells[label][0], message) for label in numbers if label not in _MACHINES)


def _is_group(card: Card) -> bool:
    return any(one.value.strip().casefold() == "group" for one in card.all("KIND", "X-ADDRESSBOOKSERVER-KIND"))


def _cells(card: Card, roles: RoleNames, role: str | None) -> Cells:
    organisation = _parts(_first(card, "ORG"), ";")[0]
    cells: Cells = defaultdict(list, Name=[_name(card) or organisation], Organisation=[organisation])
    cells["Role"] = [_roles(card, roles) or role or _text(_first(card, "ROLE"))]
    labels = {one.group: _APPLES_LABEL.sub(r"\1", _text(one.value)) for one in card.all("X-ABLABEL") if one.group}
    for one in card.all("TEL", "X-MS-TEL"):
        if number := _number(one.value):
            words = ["extension"] if _EXTENSION.search(number) else []
            cells[_phone_heading([*words, *_words(one, labels)])].append(number)
    if "Landline" in cells and not cells.keys() & {"Mobile", "Phone"}:
        cells["Phone"] = cells.pop("Landline")  # many file their only number, a mobile, under "home"
    for one in card.all("EMAIL"):
        if address := _text(one.value):
            label = next((word for word in _words(one, labels) if word not in _OWN), "Email" in cells and "further")
            cells[f"EMAIL {label}" if label else "Email"].append(address)
    return dict(cells)


def _name(card: Card) -> str:
    last, first, middle, *_ = (*_parts(_first(card, "N"), ";"), "", "")
    return _text(_first(card, "FN")) or tidy(f"{first} {middle} {last}")


def _roles(card: Card, roles: RoleNames) -> str:
    """Titles and categories are mostly about other things, so only those that name a role count."""

    def named(text: str) -> tuple[str, ...]:
        try:
            return roles.in_cell(text)
        except Invalid:
            return ()

    stated = [role for one in card.all("ROLE") for role in named(_text(one.value))]
    titled = [role for one in card.all("TITLE") for role in named(_text(one.value))]
    filed = [role for one in card.all("CATEGORIES") for part in _parts(one.value, ",") for role in named(part)]
    return "; ".join(dict.fromkeys([*(stated or titled), *filed]))


def _words(one: Property, labels: Mapping[str, str]) -> list[str]:
    words = (tidy(word).casefold().removeprefix("x-")[:40] for word in (labels.get(one.group, ""), *one.types))
    return list(filter(None, words))


def _phone_heading(words: Sequence[str]) -> str:
    """A label that is not known to mean the person's own phone gets a column of its own."""
    if any(word.endswith("fax") for word in words):
        return "TEL fax"
    fields = {word: field_of(word) or "" for word in words if word not in _OWN}
    if label := next((word for word, field in fields.items() if field not in PHONE_FIELDS), None):
        return f"TEL {label}"
    if _MOBILE.intersection(words):
        return "Mobile"
    return _PHONES[next(iter(fields.values()), "landline" if "home" in words else "phone")]


def _number(value: str) -> str:
    text = _text(value)
    if not text.casefold().startswith("tel:"):
        return text
    number, context, extension = text[4:].partition(";")[0], _CONTEXT.search(text), re.search(";ext=[0-9]+", text)
    prefix = context[1] if context and not number.startswith("+") else ""
    return prefix + number + (extension[0] if extension else "")


def _first(card: Card, name: str) -> str:
    return next((one.value for one in card.all(name)), "")


def _parts(value: str, separator: str) -> list[str]:
    return [_text(part) for part in re.split(rf"(?<!\\){separator}", value)]


def _text(value: str) -> str:
    return tidy(re.sub(r"\\(.)", lambda escape: " " if escape[1] in "nN" else escape[1], value))
