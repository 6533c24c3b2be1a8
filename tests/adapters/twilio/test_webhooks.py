from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from adapters.twilio.forms import incoming_text, receipt, signature_is_valid
from adapters.twilio.twiml import spoken
from config.refusals import Invalid
from tests.peers.twilio import signature

SITE, FORM = "https://example.org/tocsin", {"From": "+46701740605", "Body": "Já þú", "Empty": ""}


def test_a_signature_covers_the_address_and_every_field():
    signed = signature(SITE + "/sms?d=7", FORM, "token")
    assert signature_is_valid("token", SITE, "/sms?d=7", FORM, signed)
    assert not signature_is_valid("token", SITE, "/sms?d=8", FORM, signed)
    assert not signature_is_valid("token", SITE, "/sms?d=7", FORM | {"Body": "Nei"}, signed)
    assert not signature_is_valid("other", SITE, "/sms?d=7", FORM, signed)
    assert not signature_is_valid("token", SITE, "/sms?d=7", FORM, None)


def test_a_text_without_an_id_is_refused():
    with pytest.raises(Invalid, match="MessageSid"):
        incoming_text(FORM)


@pytest.mark.parametrize(
    ("kind", "status", "code", "progress", "flags"),
    [
        ("Message", "sending", "", "accepted", set()),
        ("Message", "sent", "", "sent", set()),
        ("Message", "delivered", "0", "delivered", set()),
        ("Message", "partially_delivered", "", "failed", {"worth_retrying"}),
        ("Message", "undelivered", "30007", "failed", set()),
        ("Message", "undelivered", "39999", "failed", {"worth_retrying"}),
        ("Message", "failed", "21610", "failed", {"opted_out"}),
        ("Message", "failed", "30002", "failed", {"provider_fault"}),
        ("Message", "canceled", "", "failed", set()),
        ("Call", "ringing", "", "sent", set()),
        ("Call", "completed", "", "delivered", set()),
        ("Call", "busy", "", "unanswered", set()),
        ("Call", "canceled", "", "unanswered", set()),
        ("Call", "failed", "", "failed", {"worth_retrying"}),
    ],
)
def test_statuses(kind, status, code, progress, flags):
    news = receipt("a", {f"{kind}Sid": "X1", f"{kind}Status": status, "ErrorCode": code})
    assert (news.attempt, news.provider_id, news.status) == ("a", "X1", progress)
    assert {flag for flag in ("worth_retrying", "opted_out", "provider_fault") if getattr(news, flag)} == flags


@pytest.mark.parametrize("form", [{}, {"MessageSid": "SM1", "MessageStatus": "newly-invented"}])
def test_an_unknown_status_is_no_news(form):
    assert receipt("a", form) is None


@settings(derandomize=True, deadline=None, max_examples=40, database=None)
@given(st.text(st.characters(), max_size=30), st.integers(1, 500))
@example("&", 5000)
@example("a\n", 1000)
@example("\x00\ud800\uffff</Say>", 1)
def test_any_text_fits_and_keeps_its_start_and_end(piece, times):
    text = f"EXERCISE\n{piece * times}\nPress 1 if you are coming.\nEXERCISE"
    twiml = spoken(text, "en", {}, keys_url=SITE + "/keys?attempt=a&turn=1", twice=True)
    assert len(twiml.encode()) <= 4000
    script = ElementTree.fromstring(twiml)
    assert {element.tag for element in script.iter()} == {"Response", "Gather", "Say", "Pause"}
    words = " ".join(script.itertext())
    assert words.startswith("EXERCISE")
    assert words.rstrip(".").endswith("Press 1 if you are coming. EXERCISE")


def test_the_repeat_is_dropped_before_any_word():
    text = "word " * 500 + "end"
    assert [say.text for say in ElementTree.fromstring(spoken(text, "sv", {}, twice=True)).iter("Say")] == [text]
