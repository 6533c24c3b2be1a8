"""Each reader's own order, on every medium."""

import pytest

from channels.media.email import word_email
from channels.media.sms import word_sms
from channels.media.voice import word_call, word_key_response
from channels.wording.briefing import brief
from channels.wording.dictation import spelled_ref
from channels.wording.phrasebook import phrase
from channels.wording.segments import count_segments, utf16_length
from channels.wording.shortening import CUT_MARK
from config.languages import LANGUAGES
from policies.exchange.notice import RelayOrder, Remark
from tests.channels.notices import LINK, harbour, notice

PLAN = harbour()
REPORT = (("hazards", "Chlorine"), ("aboard", "112"))


def on_every_medium(told):
    mail = word_email(PLAN, told, LINK)
    return word_sms(PLAN, told), word_call(PLAN, told), mail.text, mail.html


def with_duties(*duties, **changes):
    return harbour(roles={"police": {"label": "Police", "duties": {"alert": list(duties)}}}, **changes)


def test_a_stand_by_in_order():
    held = notice(order="stand-by", order_text="Get dressed", go_to="The boathouse", first_report=REPORT)
    assert word_sms(PLAN, held).splitlines() == [
        "ALERT RED Sundahöfn",
        "STAND BY. Be ready to go.",
        "Get dressed",
        "Wait at: The boathouse",
        "Fire on deck 3",
        "Hazards: Chlorine",
        "Aboard? 112",
        "Radio: VST 1, Ch 16",
        "Duties: Prepare cordons",
        "Reply K47 1=can stand by 2=no 3=only if needed",
    ]
    assert word_email(PLAN, held, LINK).subject == "STAND BY: ALERT RED Sundahöfn (K47)"
    assert "\nStand By. Be ready to go.\n" in word_call(PLAN, held)


@pytest.mark.parametrize("order", ["go", "stand-by", "inform"])
def test_every_medium_gives_the_order_then_the_text_then_the_first_report(order):
    for words in on_every_medium(notice(order=order, order_text="Launch", go_to="Berth 9", first_report=REPORT)):
        places = [words.index(part) for part in ("Sundahöfn", "Launch", "Berth 9", "Fire on", "Chlorine", "VST 1")]
        assert places == sorted(places)
        assert "Gate 4" not in words


@pytest.mark.parametrize("kind", ["callout", "reminder", "update", "needed", "hint", "read_back"])
def test_nothing_said_to_a_stand_by_sends_them_or_expects_them(kind):
    remarks = tuple(map(Remark, ("needed", "not_counted", "counted_standing_by", "counted_if_confirmed")))
    said = on_every_medium(notice(kind, order="stand-by", go_to="", remarks=remarks, wants_answer=kind != "read_back"))
    assert "1=can stand by" in said[0]
    assert said[1].endswith(phrase("en", "stand-by.voice.answer"))
    assert [words for words in said for sign in ("coming", "Go to", "Gate 4", "needed now") if sign in words] == []


@pytest.mark.parametrize("heard", ["coming", "limited", "declined", "not_understood"])
def test_a_key_is_confirmed_as_an_answer_to_the_stand_by(heard):
    assert "stand" in word_key_response("en", False, heard, order="stand-by")
    assert "coming" not in word_key_response("en", False, heard, order="stand-by")


@pytest.mark.parametrize("kind", ["callout", "update", "hint", "read_back"])
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_informed_are_asked_nothing(kind, language):
    sms, call, *mail = on_every_medium(notice(kind, order="inform", go_to="", language=language, wants_answer=True))
    assert sms.endswith(phrase(language, "sms.ref", ref="K47"))
    assert call.endswith(spelled_ref("K47", language) + ".")
    assert not any(phrase(language, key) in part for part in mail for key in ("email.answer", "banner.callout"))


def test_a_change_of_order_is_said_just_before_the_order():
    raised = notice(remarks=(Remark("order_raised"), Remark("post", "Police")))
    assert "Your post: Police\nNew order. Answer again.\nGO NOW\nGo to: Gate 4\n" in word_sms(PLAN, raised)
    lowered = notice("update", order="stand-by", go_to="", remarks=(Remark("order_lowered"),))
    assert "\nOrder changed: you are now only to stand by.\nSTAND BY" in word_sms(PLAN, lowered)


def test_a_relief_for_later_is_not_told_to_go_now():
    sms = word_sms(PLAN, notice(remarks=(Remark("order_raised"), Remark("relief", "19:00"))))
    assert "Relief: take over at 19:00.\nGo to: Gate 4" in sms


def test_someone_whom_another_incident_has_is_not_told_to_wait():
    briefing = brief(PLAN, notice("update", order="stand-by", go_to="", is_elsewhere=True))
    assert (briefing.order_lines, briefing.places) == ((), ())


def test_a_relayer_is_told_the_order_to_pass_on():
    relays = (RelayOrder("agency", "stand-by", "Load booms", "Depot"), RelayOrder("centre"))
    for words in on_every_medium(notice(relays=relays)):
        assert "Environment agency (to stand by; Load booms; place: Depot)" in words
        assert "JRCC (to go)" in words


def test_duties_fill_the_room_that_is_left_and_are_all_in_the_mail():
    duties = [f"Close the road at junction {number}" for number in range(12)]
    plan = with_duties(*duties, sms={"max_segments": 2})
    sms = word_sms(plan, notice())
    assert f"Duties: {'; '.join(duties[: sms.count('junction')])}{CUT_MARK}\n" in sms
    assert count_segments(sms) == 2
    assert count_segments(word_sms(with_duties(*duties), notice())) == count_segments(word_sms(harbour(), notice())) + 1
    assert "Duties" not in word_sms(plan, notice(text="Fire aft " * 40))
    assert all(duty in word_email(plan, notice(), LINK).text for duty in duties)


def test_the_text_and_long_fields_give_way_and_the_order_does_not():
    report = (("hazards", "Chlorine " * 100), ("aboard", "112"))
    told = notice(text="Fire aft " * 100, order_text="Launch " * 22, go_to="Berth " * 20, first_report=report)
    for limit in (1, 4):
        sms = word_sms(harbour(sms={"max_segments": limit}), told)
        assert f"\n{told.order_text}\nGo to: {told.go_to}\nFire aft " in sms
        assert "\nHazards: Chlorine Chlorine Chlorine" in sms
        assert f"{CUT_MARK}\nAboard? 112\n" in sms
        assert count_segments(sms) == 4


def test_the_order_outlasts_labels_too_long_for_any_sms():
    fields = {f"f{number}": {"label": f"Question {number}", "send": True} for number in range(80)}
    told = notice(
        order_text="🚤" * 160, go_to="⚓" * 160, first_report=tuple((key, "Unknown so far") for key in fields)
    )
    sms = word_sms(harbour(first_report=fields), told)
    assert f"{told.order_text}\nGo to: {told.go_to}\n" in sms
    assert utf16_length(sms) <= 1600
