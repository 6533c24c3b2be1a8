import re
from string import Formatter
from typing import get_args

import pytest

from channels.wording.notice_kinds import KINDS
from channels.wording.phrasebook import drill_mark, phrase, phrasebook
from channels.wording.segments import is_gsm7
from config.languages import LANGUAGES
from policies.exchange.notice import NoticeKind, RemarkKind


def placeholders(language):
    return {key: {field[1] for field in Formatter().parse(text)} - {None} for key, text in phrasebook(language).items()}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_the_same_keys_and_placeholders(language):
    assert placeholders(language) == placeholders("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_kind_has_a_row_and_a_banner_of_its_own(language):
    assert set(KINDS) == set(get_args(NoticeKind))
    assert len({phrase(language, f"banner.{kind}") for kind in KINDS}) == len(KINDS)


@pytest.mark.parametrize("language", sorted(set(LANGUAGES) - {"is"}))
def test_only_icelandic_needs_ucs2(language):
    assert [key for key, words in phrasebook(language).items() if not is_gsm7(words)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_phrase_holds_an_opt_out_word(language):
    assert not re.findall(r"(?i)\b(?:stop|cancel|end|quit|help)\b", " ".join(phrasebook(language).values()))


def test_every_remark_has_words_and_an_orders_own_phrases_replace_real_ones():
    english = placeholders("en")
    assert {f"remark.{kind}" for kind in get_args(RemarkKind)} <= set(english)
    own = [key for key in english if key.startswith(("stand-by.", "inform."))]
    assert {key: english[key] for key in own} == {key: english[key.partition(".")[2]] for key in own}


def test_drill_marks():
    marks = {"en": "EXERCISE", "is": "ÆFING", "no": "ØVELSE", "sv": "ÖVNING", "id": "LATIHAN"}
    assert {language: drill_mark(language) for language in marks} == marks
