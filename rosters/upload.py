"""A roster file with all that the user said about it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from config.refusals import Invalid
from config.sentences import sentence
from rosters.cards.parsing import cards_in, is_vcard
from rosters.cards.reading import read_cards
from rosters.column_choices import Layout, parsed_choices, read_with_choices
from rosters.sheets.csv_rows import Row
from rosters.sheets.reading import MAX_BYTES, Sheet, read_sheet
from rosters.sheets.role_names import RoleNames


class Upload(NamedTuple):
    source: bytes
    organisation: str | None = None
    region: str | None = None
    encoding: str | None = None
    role: str | None = None
    columns: Sequence[str] = ()  # each as HEADING=MEANING
    forget_columns: bool = False

    def read(
        self,
        roles: Mapping[str, Collection[str]],
        layouts: Sequence[Layout],
        progress: Callable[[int, int], None] | None = None,
    ) -> Sheet:
        def read(source: bytes | list[Row], choices: Mapping[str, str]) -> Sheet:
            return read_sheet(
                source,
                roles,
                region=self.region,
                encoding=self.encoding,
                organisation=self.organisation,
                columns=choices,
                progress=progress,
            )

        choices, remembered = parsed_choices(self.columns), () if self.forget_columns else layouts
        if len(self.source) <= MAX_BYTES and is_vcard(self.source):
            cards = cards_in(self.source, self.encoding)
            reader = partial(read_cards, cards, RoleNames(roles), self.role, read)
            return read_with_choices(reader, choices, remembered)
        if self.role:
            raise Invalid("role", sentence("A role can be given only to vCards. A sheet needs a role column"))
        return read_with_choices(partial(read, self.source), choices, remembered)
