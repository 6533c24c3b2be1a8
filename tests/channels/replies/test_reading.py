"""replies.tsv is model-written and model-labelled. Each reply is sent at 03:00 about incident K47."""

import csv
import unicodedata
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from channels.replies.kinds import NEGATIONS as NEGATING
from channels.replies.kinds import NOES as REFUSING
from channels.replies.reading import LONGEST_REPLY, Reading, carrier_keyword, read_reply, refs_in
from channels.replies.vocabulary import common_phrases
from channels.replies.words import words_of

with (Path(__file__).parent / "replies.tsv").open(encoding="utf-8", newline="") as table:
    TABLE = {
        row["reply"].replace("\\n", "\n"): row for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
    }

ROWS = [(reply, row["allowed"].split("|"), int(row["eta"]) if row["eta"] else None) for reply, row in TABLE.items()]
REASSURING = {"coming", "arrived", "assent", "all_well"}
YESES = [reply for reply, allowed, _ in ROWS if set(allowed) <= REASSURING and not TABLE[reply]["language"]]
NOES = [reply for reply, allowed, _ in ROWS if allowed == ["declined"] and not TABLE[reply]["language"]]
NEGATIONS = ["not", "never", "can't", "won't", "ekki", "aldrei", "ikke", "ikkje", "inte", "ej", "tidak", "gak", "bukan"]
CORRECTIONS = {"no 1", "no i am coming", "no i can make it", "no i will be there", "nei eg kem", "nej jag kommer"}
KNOWN_WORDS = sorted({word for phrase in common_phrases().values for word in phrase})
TIMES_AND_SIGNS = ["1", "2", "9", "20", "03:30", "2400", "1,5", "½", "min", "h", "kl", "K47", "-", "/", '"', "\n"]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def read(text, own=(), language=None):
    return read_reply(text, sent_at=datetime(2026, 1, 10, 3, tzinfo=UTC), refs=["K47"], own=own, language=language)


@pytest.mark.parametrize(("reply", "allowed", "eta"), ROWS, ids=[reply[:40] for reply, _, _ in ROWS])
def test_a_reply_is_read_as_labelled(reply, allowed, eta):
    reading = read(reply, own=TABLE[reply]["own"].split("|"), language=TABLE[reply]["language"])
    assert reading.meaning in allowed
    assert reading.eta_minutes == (None if reading.meaning == "unclear" else eta)


@seeded
@given(st.text() | st.lists(st.sampled_from(KNOWN_WORDS) | st.sampled_from(TIMES_AND_SIGNS)).map(" ".join))
def test_any_text_has_a_reading(text):
    reading = read(text)
    assert reading.eta_minutes is None or reading.meaning in ("coming", "assent", "limited")
    assert 0 <= (reading.eta_minutes or 0) <= 720
    assert (reading.unclear_as is not None) == (reading.meaning == "unclear")
    assert all(ref[0].isupper() and ref[1:].isdigit() for ref in refs_in(text))


@seeded
@given(st.sampled_from(YESES), st.sampled_from(NEGATIONS), st.sampled_from([str.lower, str.title]), st.data())
def test_a_negation_anywhere_in_a_yes_leaves_no_yes(yes, negation, case, data):
    words = yes.split(" ")
    words.insert(data.draw(st.integers(0, len(words))), case(negation))
    assert read(" ".join(words)).meaning not in REASSURING


@seeded
@given(st.sampled_from(YESES), st.sampled_from(NOES), st.sampled_from([" ", ", ", ". ", " - ", "\n"]), st.booleans())
def test_a_refusal_beside_a_yes_leaves_no_yes(yes, no, between, refusal_first):
    text = between.join([no, yes] if refusal_first else [yes, no])
    assume(" ".join(word for word in words_of(text) if word not in (".", "-", "k47")) not in CORRECTIONS)
    assert read(text).meaning not in REASSURING


@pytest.mark.parametrize("yes", ["Yes", "1"])
def test_no_listed_refusal_passes_for_a_signature(yes):
    refusals = [
        " ".join(phrase).title() for phrase, kind in common_phrases().values.items() if kind in REFUSING | NEGATING
    ]
    assert [refusal for refusal in refusals if read(f"{yes}\n{refusal}").meaning in REASSURING] == []


def without_accents(text):
    # "Nå" and "nä" keep theirs: "na" is another word.
    words = (word if word.lower().strip(",.!") in ("nå", "nä") else _plain(word) for word in text.split(" "))
    return " ".join(words)


def _plain(word):
    letters = unicodedata.normalize("NFD", word.lower().translate(str.maketrans({"ð": "d", "þ": "th", "æ": "ae"})))
    return "".join(letter for letter in letters.replace("ø", "o") if not unicodedata.combining(letter))


@seeded
@given(
    st.sampled_from(list(TABLE)),
    st.sampled_from([str, str.lower, str.upper, str.title, str.swapcase]),
    st.sampled_from([str, without_accents, lambda text: unicodedata.normalize("NFD", text)]),
)
def test_case_and_accents_do_not_matter(reply, case, accents):
    assert replace(read(case(accents(reply))), remainder="") == replace(read(reply), remainder="")


@pytest.mark.parametrize("name", ["Emma", "Lene", "Jón", "Nils", "Erik", "Nina", "Dewi", "Ian", "Þóra", "Ole"])
def test_a_name_is_not_a_mistyped_refusal(name):
    assert read(f"1\n{name}") == Reading("coming", remainder=name)


def test_utf8_passed_on_as_windows_1252_is_repaired():
    assert read("Já, 10 mín".encode().decode("cp1252")) == Reading("coming", 10)


def test_a_reply_over_the_limit_is_unclear():
    assert read("yes".ljust(LONGEST_REPLY)) == Reading("coming")
    assert read("yes".ljust(LONGEST_REPLY + 1)) == Reading("unclear", unclear_as="near_yes")


@pytest.mark.parametrize(
    ("text", "refs"),
    [("k47 1", ["K47"]), ("K 47 yes", ["K47"]), ("#K-47 2", ["K47"]), ("K47 B12 k47", ["K47", "B12"]), ("1h30", [])],
)
def test_refs_are_found_however_they_are_typed(text, refs):
    assert refs_in(text) == refs


@pytest.mark.parametrize(("text", "keyword"), [(" stop ", "opt_out"), ("Yes", "opt_in"), ("stop calling", None)])
def test_carrier_keywords_are_whole_messages(text, keyword):
    assert carrier_keyword(text) == keyword
