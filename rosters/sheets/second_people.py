"""Columns about someone else, such as a deputy, and the phones and addresses beside them."""

from collections.abc import Sequence
from itertools import islice

from config.sentences import sentence
from rosters.devices import is_tick
from rosters.sheets.columns import IGNORE, NAME_FIELDS, PHONE_FIELDS, folded_key
from rosters.sheets.csv_rows import Row
from rosters.sheets.headers import Header, field_of, filled_cells, names_a_phone
from rosters.sheets.names import looks_like_a_name
from rosters.sheets.values import bare_letters, is_nothing
from rosters.sheets.words import mentions, says

_SAMPLE = 50


def set_aside_second_people(header: Header, rows: Sequence[Row]) -> None:
    for index in header.unused:
        values = list(islice(filled_cells(rows, index), _SAMPLE))
        if not values or not _names_people(header, index, [value for _, value in values]):
            continue
        if index not in header.chosen:
            message = sentence(
                "This column seems to name other people, who are not imported. To call them, give each a row"
            )
            header.report(index, *values[0], message)
        if not header.is_contact_export:  # there every heading says whose its value is
            for beside in _addresses_after(header, index):
                _settle(header, rows, index, beside)


def _is_said_to_be_people(title: str) -> bool:
    # A bare "Backup" over names is a backup contact, though "Backup phone" is the person's own.
    return (
        mentions(title, "other_people")
        or says(f"{title} contact", "other_people")
        or field_of(title.rstrip("0123456789 ")) == "name"
    )


def _names_people(header: Header, index: int, values: list[str]) -> bool:
    title = header.titles[index]
    if _is_said_to_be_people(title):
        return any(
            looks_like_a_name(value.title().split("(")[0], fewest_words=1) and not is_tick(value) for value in values
        )
    if header.is_contact_export or field_of(title) or mentions(title, "things"):
        return False
    fewest = 1 if any(_repeats(header, beside) for beside in _addresses_after(header, index)) else 2
    return sum(looks_like_a_name(value, fewest_words=fewest) for value in values) > len(values) / 2


def _repeats(header: Header, index: int) -> bool:
    return folded_key(header.titles[index]) in map(folded_key, header.titles[:index])


def _addresses_after(header: Header, person: int) -> list[int]:
    """The phone and email columns up to the next one that is plainly about the row's own person."""
    found = []
    for index in range(person + 1, len(header.titles)):
        meaning = header.meaning(index)
        if meaning in (*PHONE_FIELDS, "email"):
            found.append(index)
        elif meaning in NAME_FIELDS or _is_their_phone(header.titles[index]):
            break
    return [index for index in found if index not in header.chosen]


def _is_their_phone(title: str) -> bool:
    """If their phone is headed "Deputy's phone", a plain "Phone" further on is not theirs."""
    return mentions(title, "other_people") and names_a_phone(title)


def _settle(header: Header, rows: Sequence[Row], person: int, index: int) -> None:
    filled = [(number, cells) for number, cells in rows if not is_nothing(cells[index])]
    if not filled or person < min(header.holding(*NAME_FIELDS)):
        return
    is_phone = header.meaning(index) != "email"
    own = [one for one in header.holding(*(PHONE_FIELDS if is_phone else ("email",))) if one < person]
    is_certain = _is_said_to_be_people(header.titles[person])
    without_person = any(is_nothing(cells[person]) for _, cells in filled)
    options = {"own": header.option(index, header.meaning(index)), "other": header.option(index, IGNORE)}
    doubt = sentence(
        "This may belong to the person under {column}. Use {other} if it does, and {own} if it does not",
        column=repr(header.key(person)),
        other=options["other"],
        own=options["own"],
    )
    number, cells = filled[0]
    if own and not is_certain and _adds_a_line(header, person, index):
        header.report(index, number, cells[index], doubt)
    elif own or (
        not is_phone and _spells(filled, index, [person]) > _spells(filled, index, header.holding(*NAME_FIELDS))
    ):
        header.guess(index, IGNORE)
        unreached = [
            row
            for row in filled
            if all(is_nothing(row[1][one]) for one in own) and (not is_certain or is_nothing(row[1][person]))
        ]
        if is_phone and unreached:
            header.report(index, unreached[0][0], unreached[0][1][index], doubt, refuse=True)
        else:
            header.report(index, number, cells[index], sentence("The column was left out. {reason}", reason=doubt))
    elif is_certain:
        only_with_person = not without_person and sum(not is_nothing(row[person]) for _, row in rows) == len(
            filled
        ) < len(rows)
        header.report(
            index, number, cells[index], doubt, refuse=is_phone and (_repeats(header, index) or only_with_person)
        )


def _adds_a_line(header: Header, person: int, index: int) -> bool:
    """In "Mobile, Village, Landline" the list goes on with the same person's phones, whatever a village is called."""
    starts_again = any(
        _repeats(header, one) or header.meaning(one) in ("mobile", "phone") for one in _addresses_after(header, person)
    )
    return header.meaning(index) in PHONE_FIELDS and not starts_again


def _spells(rows: Sequence[Row], email: int, names: Sequence[int]) -> int:
    """Counts the parts of these columns' names that are found in the email addresses."""
    return sum(
        bare_letters(word) in bare_letters(cells[email].partition("@")[0])
        for _, cells in rows[:_SAMPLE]
        for index in names
        for word in cells[index].split()
    )
