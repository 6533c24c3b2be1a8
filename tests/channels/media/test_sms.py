import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from channels.media.sms import word_sms
from channels.wording.notice_kinds import KINDS
from channels.wording.phrasebook import drill_mark, phrase
from channels.wording.segments import count_segments, is_gsm7, utf16_length
from channels.wording.shortening import CUT_MARK
from config.languages import LANGUAGES
from policies.exchange.notice import RelayOrder, Shortfall
from policies.plan.free_text import operator_text
from tests.channels.notices import AGENCY, LINK, harbour, notice

ANSWER = "Reply K47 1=coming 2=no 3=only if needed"
PLANS = {limit: harbour(sms={"max_segments": limit}) for limit in (1, 4, 10)}


def test_a_callout_in_order():
    assert word_sms(harbour(), notice(position=(64.15, -21.9), relays=AGENCY), LINK).splitlines() == [
        "ALERT RED Sundahöfn",
        "Go to: Gate 4",
        "Fire on deck 3",
        "Pos 64.1500,-21.9000",
        "Radio: VST 1, Ch 16",
        "Notify: Environment agency",
        "Duties: Prepare cordons",
        ANSWER,
        LINK,
    ]


def test_an_update_names_a_later_phase_and_asks_nothing_of_someone_who_answered():
    sms = word_sms(harbour(), notice("update", phase="extended"))
    assert sms.startswith("UPDATE\nALERT RED Sundahöfn\nExtended response\n")
    assert sms.endswith("\nRef K47")


@pytest.mark.parametrize("kind", ["stand_down", "release"])
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_dismissal_looks_nothing_like_a_callout(kind, language):
    sms = word_sms(harbour(), notice(kind, language=language, note="False alarm"))
    assert sms.startswith(phrase(language, f"banner.{kind}"))
    assert all(part in sms for part in ("Sundahöfn", "False alarm", "K47"))
    assert not any(part in sms for part in ("ALERT", "RED", "Fire", "Gate 4", "VST", "1="))


def test_a_hint_and_a_question_say_how_to_answer():
    assert word_sms(harbour(), notice("hint")).endswith(ANSWER)
    assert "Reply K47 1 or M12 1 (1=yes" in word_sms(harbour(), notice("which"))


def test_the_operators_text_is_shortened_at_a_word():
    sms = word_sms(harbour(), notice(text="150 aboard " * 90))
    headline, place, text, *rest = sms.splitlines()
    assert [headline, place, "Fire on deck 3", *rest] == word_sms(harbour(), notice(roles=())).splitlines()
    assert set(text.removesuffix(CUT_MARK).split()) == {"150", "aboard"}
    assert text.endswith(CUT_MARK)
    assert is_gsm7(sms)
    assert count_segments(sms) == 4
    assert count_segments(sms + " 150 aboard") == 5


@pytest.mark.parametrize("grapheme", ["👩‍👩‍👧‍👦", "🇮🇸", "👍🏽", "q\u0323\u0307"])
def test_a_grapheme_is_never_cut(grapheme):
    text = word_sms(harbour(), notice("message", note=grapheme * (1000 // len(grapheme)))).splitlines()[2]
    assert text.replace(grapheme, "") == CUT_MARK


def test_the_start_of_the_text_is_worth_passing_the_limit():
    text = "Þrír menn í sjónum við Viðey. " * 20
    assert text[:60] in word_sms(PLANS[1], notice(text=text, language="is"))


def test_labels_too_long_for_any_sms_leave_the_text_and_the_way_to_answer():
    roles = {f"r{n}": f"Neighbouring fire service {n}" for n in range(200)}
    sms = word_sms(harbour(roles=roles), notice(roles=(), relays=tuple(map(RelayOrder, roles)), drill=True), LINK)
    assert len(sms) <= 1600
    assert sms.startswith("EXERCISE\nALERT RED Sundahöfn\nGo to: Gate 4\nFire on deck 3\n")
    assert sms.endswith(f"{CUT_MARK}\n{ANSWER}\n{LINK}\nEXERCISE")


def test_a_report_lists_what_fits_and_counts_the_rest():
    roles = {f"r{n}": f"Rescue vessel {n}" for n in range(60)}
    sms = word_sms(harbour(roles=roles), notice("report", shortfalls=tuple(Shortfall(role, 1, 2) for role in roles)))
    assert "\nRescue vessel 0 1/2, Rescue vessel 1 1/2, " in sms
    assert sms.endswith(f" +{60 - sms.count('1/2')}\nReply K47 7 to acknowledge")
    assert count_segments(sms) == 4


@settings(derandomize=True, deadline=None, max_examples=100, database=None)
@given(
    words=st.text(min_size=1, max_size=12),
    times=st.integers(1, 300),
    kind=st.sampled_from(list(KINDS)),
    language=st.sampled_from(list(LANGUAGES)),
    limit=st.sampled_from(list(PLANS)),
)
def test_any_text_leaves_the_marks_the_ref_and_the_limits(words, times, kind, language, limit):
    text = operator_text(words * times, limit=20_000)[:1000].strip()
    field = "text" if KINDS[kind].briefs else "note"
    sms = word_sms(PLANS[limit], notice(kind, language=language, drill=True, **{field: text}))
    lines = sms.splitlines()
    assert lines[0] == lines[-1] == drill_mark(language)
    assert "K47" in lines[-2]
    assert text[:60].rstrip() in sms
    assert text in sms or CUT_MARK in sms
    assert utf16_length(sms) <= 1600
    assert limit < 10 or count_segments(sms) <= limit
