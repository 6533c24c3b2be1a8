import re

import pytest

from channels.media.pager import word_page
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import drill_mark, phrase_for
from channels.wording.seven_bits import seven_bits
from config.languages import LANGUAGES
from policies.exchange.notice import AnswerNumbers, Remark
from policies.plan.schema import ORDERS
from tests.channels.notices import harbour, notice

PLAN = harbour()
NUMBER = "+46701740699"
BOTH = AnswerNumbers(NUMBER, "+46701740698")


def page(*kind, **changes):
    return word_page(PLAN, notice(*kind, **{"answer_at": BOTH} | changes))


def test_a_page_with_room_says_everything():
    assert page() == (
        "CALL-OUT. ALERT RED Sundahofn. Go to: Gate 4. Fire on deck 3. Radio: VST 1, Ch 16. "
        "SMS +46701740699: Reply K47 1=coming 2=no 3=only if needed. Ring +46701740698 to answer"
    )


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("numbers", [BOTH, AnswerNumbers("", NUMBER), AnswerNumbers()])
def test_the_essentials_survive_in_150_characters(language, numbers):
    for kind, contents in KINDS.items():
        for order in ORDERS if contents.briefs else ("go",):
            long = {"text": "Þilfar 3 " * 30, "note": "Þilfar 4 " * 30, "wants_answer": contents.briefs}
            said = notice(kind, language=language, order=order, drill=True, answer_at=numbers, max_length=150, **long)
            worded, mark = word_page(PLAN, said), seven_bits(drill_mark(language))
            banner, name = (seven_bits(phrase_for(order, language, key)) for key in (f"banner.{kind}", "order.name"))
            assert re.fullmatch("[ -~]{1,150}", worded), worded
            assert re.fullmatch(f"{mark} {re.escape(banner)}.*K47.* {mark}", worded), worded
            assert ("ALERT" in worded) == (contents.heading == "situation"), worded
            assert ("Sundahofn" in worded) == (contents.heading != "none"), worded
            assert ("Gate 4" in worded) == contents.briefs, worded
            assert order == "go" or name in worded, worded
            assert (NUMBER in worded) == (any(numbers) and request_of(said) not in (None, "join")), worded
            assert "..." in worded, worded


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_shortest_page_keeps_the_place_before_the_number_to_text(language):
    assert page(max_length=80) == "CALL-OUT. ALERT RED Sundahofn. Go to: Gate 4. (...) SMS K47 1=yes 2=no"
    for kind, contents in KINDS.items():
        worded = page(kind, language=language, order="stand-by" if contents.briefs else "go", drill=True, max_length=80)
        mark = seven_bits(drill_mark(language))
        assert len(worded) <= 80, worded
        assert re.fullmatch(f"{mark} .*K47.* {mark}", worded), worded
        assert ("Sund" in worded) == (contents.heading != "none"), worded


def test_a_cut_is_marked_and_splits_no_number():
    for length in range(120, 145):
        worded = page(text="Fire on the car deck with 1500 aboard and spreading fast to the bow", max_length=length)
        assert "..." in worded
        assert "15" not in worded or "1500" in worded


def test_an_order_goes_whole_or_is_marked_as_left_out():
    order = "Enter the hold only after the gas has been measured by the fire brigade's own officer"
    assert order in page(order_text=order)
    short = page(order_text=order, max_length=120)
    assert "Enter" not in short
    assert "(...)" in short


def test_a_stand_down_names_another_incident_before_its_note():
    worded = page("stand_down", note="Thanks " * 50, remarks=(Remark("still_counted", ref="M12"),), max_length=120)
    assert worded.startswith("STAND DOWN. Sundahofn.")
    assert "M12 goes on, and counts on you." in worded


def test_a_template_is_used_if_it_fits_whole():
    plan = harbour(messages={"callout.pager": "Harbour {{ stage }}"})
    worded = word_page(plan, notice(answer_at=BOTH))
    assert worded == f"Harbour ALERT. Go to: Gate 4. Fire on deck 3. SMS {NUMBER}: K47 1=yes 2=no"
    assert word_page(plan, notice(text="Fire " * 60)).startswith("CALL-OUT.")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("ÆFING Þórshöfn", "AEFING Thorshofn"),
        ("1½ m, 10² l", "1 1/2 m, 10^2 l"),
        ("A ≠ B", "A != B"),
        ("a\u030a\r\nb", "a b"),
    ],
)
def test_transliteration_keeps_the_meaning(text, shown):
    assert seven_bits(text) == shown
