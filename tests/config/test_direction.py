"""Direction overrides end with the text that began them."""

import pytest

from channels.wording.shortening import clip
from config.direction import contained
from config.sentences import sentence
from console.cli.output.terminal import plain
from console.web.templating import templates_of
from policies.plan.free_text import operator_text
from rosters.safe_csv import guarded


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\u202eb\nc", "a\u202eb\u202c\nc"),
        ("\u2067a\u202eb", "\u2067a\u202eb\u202c\u2069"),
        ("\u2067a\u202eb\u2069c", "\u2067a\u202eb\u202c\u2069c"),
        ("\u202e\u2066a\u202c", "\u202e\u2066a\u2069\u202c"),
        ("a\u2069\u202cb", "ab"),
        ("שלום\u200f \u2066B-7\u2069", "שלום\u200f \u2066B-7\u2069"),
    ],
)
def test_only_what_is_unbalanced_changes(text, expected):
    assert contained(text) == contained(expected) == expected


def test_pages_logs_spreadsheets_and_the_terminal_end_them():
    text = "a\u202eb"
    page = templates_of("console.pages", "en", {}).from_string("{{ text }}").render(text=text)
    shown = {page, str(sentence("{name}", name=text)), guarded(text), plain(text).plain, operator_text(text)}
    assert shown == {"a\u202eb\u202c"}
    assert "\u202e" not in clip(contained(text + " and more" * 9), 10)
