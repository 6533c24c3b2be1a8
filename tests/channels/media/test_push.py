"""How a push is worded, and which are urgent."""

import pytest

from channels.media.push import MAX_LENGTH, compose
from channels.wording.notice_kinds import is_urgent
from channels.wording.phrasebook import drill_mark
from channels.wording.segments import utf16_length
from tests.channels.notices import LINK, harbour, notice


def pushed(about, link=LINK, **plan):
    worded = compose(harbour(**plan), about, link)
    return worded.text.replace(worded.link_placeholder, link) if worded.link_placeholder else worded.text


def test_a_call_out_ends_with_the_link_and_asks_for_no_reply():
    text = pushed(notice())
    assert text.endswith(f"Ref K47\nAnswer on your page:\n{LINK}")
    assert "Fire on deck 3" in text
    assert "Reply" not in text


@pytest.mark.parametrize("language", ["en", "is", "de"])
@pytest.mark.parametrize("word", ["smoke ", "🔥", "þ"])
def test_the_link_the_order_and_the_drill_marks_survive_any_length(language, word):
    long, mark = word * 2000, drill_mark(language)
    order = "Bring the long ladder and both pumps, and wait by the north gate until you are met"
    about = notice(
        text=long, note=long, first_report=(("hazards", long),), order_text=order, language=language, drill=True
    )
    text = pushed(about, locations={"sund": long[:100]})
    assert MAX_LENGTH - 20 < utf16_length(text) <= MAX_LENGTH
    assert text.startswith(mark)
    assert text.endswith(f"{LINK}\n{mark}")
    assert order in text
    assert "Gate 4" in text


@pytest.mark.parametrize("link", ["", "http://127.0.0.1:8112/a/x", "http://[::]:8112/a/x"])
def test_without_a_link_that_a_phone_can_open_it_says_how_else_to_answer(link):
    assert "Give your answer to the coordinator, quoting K47" in pushed(notice(), link)


@pytest.mark.parametrize("kind", ["callout", "reminder", "update", "needed", "report", "alarm", "help"])
def test_what_is_live_and_cannot_wait_is_urgent(kind):
    assert is_urgent(notice(kind))
    assert not is_urgent(notice(kind, drill=True))


def test_a_test_asks_for_an_answer():
    assert "Answer on your page" in pushed(notice("test"))
    assert "to the coordinator" in pushed(notice("test"), "http://127.0.0.1:8112/a/x")


def test_information_is_not_urgent():
    calm = [notice(kind) for kind in ("stand_down", "release", "message", "meeting", "post")]
    assert not any(map(is_urgent, [*calm, notice(order="inform"), notice("update", is_elsewhere=True)]))


def test_a_template_is_used_unless_the_push_would_be_too_long():
    messages = {"callout.push": "Turn out! {{ text }} {{ text }} {{ go_to }}"}
    assert "Turn out!" in pushed(notice(), messages=messages)
    long = pushed(notice(text="smoke " * 80), messages=messages)
    assert "Turn out!" not in long
    assert "Gate 4" in long
