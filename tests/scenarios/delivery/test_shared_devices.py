"""Each holder of a shared device can tell which words are theirs."""

import pytest

PLAN = """
id: quay
title: Quay
stages: {alert: ALERT}
locations: {quay: {label: Quay, places: {gate: North gate}}}
roles: {command: Command, scout: Scout}
callouts:
  - {roles: [command], go_to: gate}
  - {roles: [scout], go_to: gate, text: Cover the boat}
escalations:
  default: [{channels: [CHANNEL], wait: 5m}]
"""
DEVICES = {"pager": ("pager", "1000001"), "sms": ("phone", "+46701740621"), "radio": ("radio", "2000002")}


@pytest.fixture(params=DEVICES)
async def shared(request, open_site):
    """Anna and Finn share a device. Finn has said yes to the second incident, and Anna to the first."""
    column, address = DEVICES[request.param]
    roster = f"name,role,{column}\nAnna,command,{address}\nFinn,scout,{address}\n"
    site = await open_site(PLAN.replace("CHANNEL", request.param), roster)
    anna, finn = site.phones("Anna", "Finn")
    first = await site.activate("alert")
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    second = await site.activate("alert")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    site.incident = first
    stop = ". " if request.param == "pager" else ".\n"
    yield site, lambda: [sent.text for sent in site.carrier.to(request.param, address)], stop, second["ref"]
    site.skip_traffic()


async def test_each_order_ends_before_the_next_name(shared):
    _, texts, stop, _ = shared
    assert f"Finn: to go; Cover the boat; place: North gate{stop}For Anna:" in texts()[0]


async def test_a_yes_elsewhere_is_put_to_the_holder_who_gave_it(shared):
    site, texts, _, other = shared
    callout = next(text for text in texts() if other in text)
    assert f"Anna: You said yes to {site.incident['ref']}." in callout


async def test_an_update_gives_no_order_to_a_holder_whom_another_incident_has(shared):
    site, texts, _, other = shared
    await site.api("changes", {"text": "Two aboard"})
    update = texts()[-1]
    assert f"Finn: You said yes to {other}." in update
    assert "For Anna:" in update
    assert not any(words in update for words in ("Cover the boat", "Only for"))


async def test_a_release_names_the_holder_whom_another_incident_counts_on(shared):
    site, texts, _, other = shared
    await site.api("releases", {"person": site.phones("Anna")[0].id})
    (release,) = (text for text in texts() if "RELEASED" in text)
    assert f"Finn: {other} goes on, and counts on you." in release
