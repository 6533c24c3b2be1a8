"""What needs no radio: its bytes, its repeats, its references and its settings."""

from datetime import UTC, datetime
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from adapters.tetra.arrivals import WAIT_FOR_PART, Arrivals
from adapters.tetra.lines import Lines, ShortData
from adapters.tetra.pdus import Report, Status, Text, read_pdu
from adapters.tetra.reports import Reports
from adapters.tetra.settings import Statuses, TetraSettings
from adapters.tetra.splitting import in_latin_1, split
from channels.provider import CodedStatus
from channels.replies.reading import read_reply
from tests.peers.tetra import part, short_data, text

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=60)
PIECES = [b"\r\n", b"OK", b"+CTSDSR: 12,7,0,1,0,32", b"+CTSDSR: 13,", b"8A04", b"82", b"\x1a", b"> ", b"\xff\0"]


def short_data_in(*chunks):
    lines = Lines()
    return [one for chunk in chunks for one in lines.feed(chunk) if isinstance(one, ShortData)] + lines.end()


def read(what):
    (heard,) = short_data_in(short_data(7, what))
    return read_pdu(heard)


def said(*timed):
    arrivals = Arrivals()
    return [one.said for now, what in timed for one in arrivals.take("7", "1", read(what), now) if one.said]


@pytest.mark.parametrize(
    "head",
    ["0201", "0901", "82000701", "89000701", "82000781AABBCC", "8201070F01", "820107090003E801", "8201070303123001"],
)
def test_each_kind_of_text_is_read(head):
    assert read(bytes.fromhex(head) + "Því".encode("latin-1")).words == "Því"


def test_other_short_data_is_told_apart():
    assert read(b"\x02\x1a" + "Łódź".encode("utf-16-be")).words == "Łódź"
    assert read(b"\x02\x00\x31") == Text(None)
    assert read(b"\x0a\x01\x31") is None
    assert read(0x8005) == Status(32773)
    assert read(0x7E2A) == read(b"\x82\x10\x00\x2a") == Report(42, 0)
    assert read(b"\x82\x18\x00\x2a").replies == (b"\x82\x20\x01\x2a",)


def test_a_text_that_is_cut_short_is_not_read():
    whole = short_data(7, text("1 hour late, sorry"))
    for end in (whole.index(b"8204"), whole.index(b"3120") + 2):
        assert [read_pdu(one) for one in short_data_in(whole[:end] + b"\r\n")] == [Text(None)]


def test_only_our_own_networks_identities_are_issis():
    def sender(number, kind):
        return short_data_in(f"+CTSDSR: 13,{number},{kind},274000100001000,1,16\r\n8005\r\n".encode())[0].sender

    assert sender("274000102741001", 1) == sender("02741001", 0) == "2741001"
    assert "2741001" not in (sender("262100102741001", 1), sender("2741001", 3))


@SEEDED
@given(st.lists(st.sampled_from(PIECES) | st.binary(max_size=8)).map(b"".join), st.integers(0, 60))
def test_no_noise_hides_the_next_message_however_it_is_cut(noise, cut):
    message = short_data(7, text("2"))
    found = short_data_in(noise + message[:cut], message[cut:])
    assert [read_pdu(one) for one in found][-1].words == "2"


@SEEDED
@given(st.lists(st.tuples(st.sampled_from(b"\x02\x09\x82\x89\x8a"), st.binary(max_size=14)), max_size=8))
def test_any_bytes_are_read_without_a_crash(pdus):
    arrivals = Arrivals()
    for protocol, rest in pdus:
        if isinstance(pdu := read(bytes([protocol]) + rest), Text):
            assert all(one.sender == "7" for one in arrivals.take("7", "1", pdu, 0))
    arrivals.overdue(WAIT_FOR_PART)
    assert arrivals.overdue(10 * WAIT_FOR_PART) == []


@SEEDED
@given(st.text(min_size=1, max_size=400), st.integers(16, 251))
def test_a_split_text_fits_and_loses_nothing(words, limit):
    parts = split(spelt := in_latin_1(words), limit)
    assert all(len(one.encode("latin-1")) <= limit for one in parts)
    bodies = parts if len(spelt) <= limit else [one.partition(" ")[2] for one in parts]
    assert "".join("".join(bodies).split()) == "".join(spelt.split())


def test_letters_that_a_radio_lacks_are_spelt():
    assert in_latin_1("Þo\u0301r Łódź – “Œ”…") == 'Þór Lódz - "Oe"...'


def test_a_radios_repeat_is_dropped_and_a_persons_is_not():
    yes, no = text("1", 1), text("2", 2)
    assert said((0, yes), (1, no), (30, yes), (31, text("1", 3)), (600, yes)) == ["1", "2", "1", "1"]
    assert [one.code for one in said((0, 5), (1, 5), (2, 6), (3, 5), (60, 5))] == [5, 6, 5, 5]


def test_parts_are_joined_in_any_order_and_never_with_another_texts():
    assert said((0, part("c", 3, 3)), (1, part("a", 1, 3)), (1, part("a", 1, 3)), (2, part("b", 2, 3))) == ["abc"]
    assert said((0, part("a", 1, 2)), (1, part("x", 1, 2)), (2, part("y", 2, 2))) == ["[incomplete] a [...] ", "xy"]


@pytest.mark.parametrize(("words", "meaning"), [("1", "unclear"), ("Yes, coming", "unclear"), ("MAYDAY", "need_help")])
def test_a_text_that_lacks_a_part_is_never_a_yes(words, meaning):
    arrivals = Arrivals()
    assert arrivals.take("7", "1", read(part(words, 1, 2)), 0) == []
    (late,) = arrivals.overdue(arrivals.due_at)
    assert read_reply(late.said, sent_at=datetime.now(UTC)).meaning == meaning
    assert [one.said for one in arrivals.take("7", "1", read(part("!", 2, 2)), 60)] == [f"{words}!"]


def test_references_wrap_for_each_address_alone():
    reports = Reports()
    (early,) = reports.expect("7", "early", 1)
    used = [reports.expect("8", f"try{number}", 1)[0] for number in range(300)]
    assert set(used) == set(range(256))
    assert reports.receipt("7", Report(early, 0)).attempt == "early"
    assert reports.receipt("8", Report(used[0], 0)).attempt == "try256"
    assert reports.receipt("9", Report(early, 0)) is None


def test_every_meaning_can_have_statuses():
    assert tuple(Statuses.model_fields) == get_args(CodedStatus)
    assert Statuses(coming="0x8005, 7", declined=[8]).meanings() == {
        0: "need_help",
        32773: "coming",
        7: "coming",
        8: "declined",
    }


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"statuses": {"coming": 5, "en_route": [5]}}, "both coming and en_route"),
        ({"statuses": {"all_well": 0}}, "both need_help and all_well"),
        ({"statuses": {"coming": 32000}}, "delivery reports"),
        ({"statuses": {"coming": True}}, "a status number"),
        ({"device": "socket://radio"}, "socket://host:port"),
        ({"device": "socket://radio:99999"}, "socket://host:port"),
    ],
)
def test_bad_settings_are_refused(keys, error):
    with pytest.raises(ValidationError, match=error):
        TetraSettings(**{"device": "/dev/ttyUSB0"} | keys)
