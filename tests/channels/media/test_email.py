import re

import pytest

from channels.media.email import word_email
from channels.wording.notice_kinds import KINDS
from channels.wording.phrasebook import drill_mark
from config.languages import LANGUAGES
from policies.exchange.notice import Shortfall
from tests.channels.notices import AGENCY, LINK, harbour, notice


def visible(html):
    return " ".join(re.sub(r"<[^>]*>", " ", html).split())


def test_both_parts_hold_the_whole_briefing():
    mail = word_email(harbour(), notice(relays=AGENCY, position=(64.15, -21.9)), LINK)
    assert mail.subject == "ALERT RED Sundahöfn (K47)"
    facts = ("Fire on deck 3", "Police", "Prepare cordons", "Muster point: Gate 4", "Ch 16 (VHF, 156.8 MHz)")
    for fact in (*facts, "Environment agency", "64.1500,-21.9000", "K47", "Replying to this mail does not count"):
        assert fact in mail.text
        assert fact in visible(mail.html)
    assert LINK in mail.text.splitlines()


@pytest.mark.parametrize("placeholder", ["\0link\0", "<link>", "{a&b}"])
def test_a_placeholder_link_can_be_replaced_afterwards(placeholder):
    shared, personal = (word_email(harbour(), notice(), link) for link in (placeholder, LINK))
    assert shared.text.replace(placeholder, LINK) == personal.text
    assert shared.html.replace(placeholder, LINK) == personal.html


def test_without_a_page_it_says_whom_to_answer():
    mail = word_email(harbour(), notice(), "")
    assert "Give your answer to the coordinator, quoting K47." in mail.text
    assert "href" not in mail.html
    assert "link" not in mail.text


def test_a_report_lists_shortfalls_and_how_to_acknowledge():
    mail = word_email(harbour(), notice("report", shortfalls=(Shortfall("police", 1, 2),)), "")
    assert "- Police 1/2" in mail.text
    assert "K47 7" in mail.text


def test_users_text_stays_text():
    plan = harbour(title="<i>Ship</i>", messages={"callout.subject": "{{ text }}"})
    mail = word_email(plan, notice(text="<script>x</script>\nBcc: a@example.org", location="<u>Pier</u>"), LINK)
    assert mail.subject == "<script>x</script> Bcc: a@example.org (K47)"
    assert "&lt;script&gt;x&lt;/script&gt;<br>Bcc" in mail.html
    assert not re.findall("<(?:script|i|u)>", mail.html)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_drill_is_marked_at_both_ends_of_subject_and_bodies(language):
    for kind in KINDS:
        mail = word_email(harbour(), notice(kind, language=language, drill=True, location="Pier " * 50), LINK)
        for part in (mail.subject, mail.text, visible(mail.html)):
            assert part.split()[0] == part.split()[-1] == drill_mark(language)
