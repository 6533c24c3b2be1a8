import io
import json
import sys
from pathlib import Path

import pytest

from config.languages import LANGUAGES
from tests.peers.daemon import PLAN


@pytest.fixture
def typed(monkeypatch):
    return lambda data: monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


def readings(finished):
    assert finished.code == 0
    return [(one["reading"], one["counts"], one["eta_minutes"]) for one in map(json.loads, finished.out.splitlines())]


def test_each_line_is_read_as_a_first_reply(tocsin, typed):
    typed(b"Kem kl. 15:20\nok\nyes 2 hours\n1\\nnot really\nno\njam\n")
    assert readings(tocsin("reply", "read", "--json", "--at", "14:00", "--language", "is")) == [
        ("coming", True, 80),
        ("coming", True, None),
        ("coming", False, 120),
        ("unclear", False, None),
        ("declined", False, None),
        ("coming", True, None),
    ]
    assert list(Path().iterdir()) == []


def test_a_plan_and_a_name_add_their_words(tocsin, typed):
    Path("plan.yaml").write_text(PLAN.read_text("utf-8") + "\nvocabulary: {coming: [SAR A], places: [RV]}\n", "utf-8")
    typed(b"SAR A RV 20 min - Anna\nYes - Bo\x1b\n")
    assert tocsin("reply", "read", "--plan", "plan.yaml", "--name", "Anna Berg").out.splitlines() == [
        'coming, ETA 20 min, to RV, counts: "SAR A RV 20 min - Anna"',
        'unclear, near yes, does not count: "Yes - Bo\\u001b"',
    ]


def test_standing_by_counts_only_as_a_reply_to_a_stand_by(tocsin, typed):
    for flags, expected in ((["--stand-by"], ("coming", True, None)), ([], ("limited", False, None))):
        typed(b"standing by\n")
        assert readings(tocsin("reply", "read", "--json", *flags)) == [expected]


def test_faulty_lines_keep_their_places(tocsin, typed):
    typed(b"\xef\xbb\xbf1\r\n\r\nJ\xe1\n" + b"yes " * 50_000 + b"\n2")
    finished = tocsin("reply", "read", "--json")
    assert [reading for reading, _, _ in readings(finished)] == ["coming", "unclear", "unclear", "unclear", "declined"]
    assert json.loads(finished.out.splitlines()[0])["text"] == "1"
    assert "line 3 is not UTF-8" in finished.err
    assert "line 4 is longer than any SMS" in finished.err


def test_what_cannot_be_used_is_named(refused, typed):
    typed("yes\n".encode("utf-16"))
    assert "'25:00' is not a time" in refused("reply", "read", "--at", "25:00")
    assert ", ".join(LANGUAGES) in refused("reply", "read", "--language", "fi")
    assert "missing.yaml" in refused("reply", "read", "--plan", "missing.yaml")
    assert "UTF-16" in refused("reply", "read")
