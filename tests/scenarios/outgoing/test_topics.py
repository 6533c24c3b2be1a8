"""What is published on MQTT, and when."""

import pytest

from policies.exchange.outcomes import Deferred
from tests.scenarios.steps import tell
from tests.scenarios.variants import BUSY


async def test_a_burst_of_answers_is_one_publication_and_the_topics_are_cleared_a_day_after_the_end(site):
    await site.activate("alert")
    topics = [f"{family}/{site.incident['id']}" for family in ("incidents", "radio")]
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.replies("arrived")
    await site.clock.advance(1)
    await site.api("stand-down", {})
    await site.clock.advance(hours=24)
    start = site.carrier.sent[0].at
    assert [[(sent.at - start, bool(sent.text)) for sent in site.carrier.to("mqtt", topic)] for topic in topics] == [
        [(0, True), (0.25, True), (1, True), (86401, False)],
        [(0, True), (1, True), (86401, False)],
    ]
    site.skip_traffic()


@pytest.mark.parametrize(("kind", "path"), [("update", "changes"), ("stand_down", "stand-down")])
async def test_sirens_hear_of_each_role_that_is_called_directly(site, kind, path):
    await site.activate("distress", "red")
    await site.api("messages", {"text": "Bring lamps", "roles": ["police"]})
    await site.api("releases", {"role": "hospital", "text": "Nobody is hurt"})
    await site.api("roles/command/call-again", {})
    await site.api(path, {"text": "Afloat"})
    heard = {
        role: [(one["kind"], one["text"]) for one in site.carrier.published(f"alerts/{role}")]
        for role in ("command", "hospital", "agency")
    }
    assert heard == {
        "command": [("callout", ""), ("callout", ""), (kind, "Afloat")],
        "hospital": [("callout", ""), ("stand_down", "Nobody is hurt")],
        "agency": [],
    }
    assert [(one["kind"], one["text"]) for one in site.carrier.published("messages/police")] == [
        ("message", "Bring lamps")
    ]
    site.skip_traffic()


async def test_a_state_that_waits_for_the_broker_is_published_once_as_it_then_is(site):
    await site.activate("alert")
    topic = f"incidents/{site.incident['id']}"
    site.carrier.spoil("mqtt", topic, BUSY)
    for phone in site.phones("Anna", "Bo", "Cia"):
        await site.clock.advance(1)
        await phone.gets_sms().replies("arrived")
    await site.clock.advance(minutes=1)
    assert [sent.at - site.carrier.sent[0].at for sent in site.carrier.to("mqtt", topic)] == [0, 31]


async def test_a_message_for_a_role_does_not_wait_for_one_that_the_broker_put_off(site):
    await site.activate("watch", location="sea")
    site.carrier.spoil("mqtt", "messages/boat", Deferred("Busy", retry_after=30))
    for text in ("Bring lamps", "Use gate 3"):
        await tell(site, "boat", text)
    assert [one["text"] for one in site.carrier.published("messages/boat")] == ["Use gate 3"]
    site.skip_traffic()


@pytest.mark.parametrize(("put_off", "is_published"), [(299, True), (300, False)])
async def test_nothing_goes_to_a_siren_ten_minutes_late(site, put_off, is_published):
    for topic in ("alerts/boat", "messages/boat"):
        site.carrier.spoil("mqtt", topic, Deferred("Busy", retry_after=300), Deferred("Busy", retry_after=put_off))
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].gets_sms().replies("arrived")
    await tell(site, "boat", "Bring lamps")
    await site.clock.advance(minutes=10)
    assert [len(site.carrier.published(f"{family}/boat")) for family in ("alerts", "messages")] == [is_published] * 2
    assert ("The call-out by MQTT to alerts/boat expired: Busy" in await site.log("message_failed")) != is_published
    site.skip_traffic()
