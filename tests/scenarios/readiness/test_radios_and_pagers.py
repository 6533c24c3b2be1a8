"""Readiness, tests and the sandbox, where ladders use radios, pagers and push."""

import re

import pytest

from adapters.settings import Settings
from tests.site.site import PLAN

ROSTER = """name,role,phone,email,issi,pager,push
Anna Ek,command,+46701740621,anna@example.org,2741001,0012345,anna-topic
Bo Lind,command,+46701740622,,,2741001,
Cia Holm,command,,,,007,
"""


def by(channels):
    return re.sub(r"channels: \[[^]]*\]", f"channels: [{channels}]", PLAN)


@pytest.fixture
async def site_by(open_site):
    yield lambda channels, **settings: open_site(by(channels), ROSTER, **settings)
    for site in open_site.sites:
        site.skip_traffic()


async def states(site):
    return {one["name"].split()[0]: one["state"] for one in (await site.read())["people"]}


@pytest.mark.parametrize(
    ("channels", "expected"),
    [("radio", {"Bo Lind": "off_ladder", "Cia Holm": "off_ladder"}), ("pager", {"Cia Holm": "cannot_answer"})],
)
async def test_readiness_names_those_whom_the_ladder_misses_or_who_cannot_answer(site_by, channels, expected):
    readiness = await (await site_by(channels)).api("/readiness")
    assert {person["name"]: person["kind"] for person in readiness["people"]} == expected


async def test_a_preview_starts_as_each_device_then_does(site_by):
    site = await site_by("radio, pager, push")
    body = {
        "plan": site.plan.id,
        "drill": False,
        "colour": "green",
        "stage": "watch",
        "location": next(iter(site.plan.locations)),
    }
    preview = await site.api("/incidents/preview", body)
    assert preview["messages"] == {"radio": 1, "pager": 3, "push": 1}
    await site.activate("watch")
    shown = {item.channel: item.text for item in site.sandbox.traffic}
    for text in preview["texts"]:
        assert text["text"][:30] == shown[text["channel"]][:30]


async def test_the_phones_page_has_a_radio_that_answers_and_a_pager_that_only_shows(site_by):
    site = await site_by("radio, pager, push")
    await site.activate("watch")
    await site.api("/sandbox/radio-statuses", {"issi": "2741001", "status": "coming"})
    assert (await states(site))["Anna"] == "coming"
    await site.api("/sandbox/radio-texts", {"issi": "2741001", "text": "Sorry, cannot come"})
    assert (await states(site))["Anna"] == "declined"
    async with await site.browser("coordinator") as browser:
        page = (await browser.get("/phones")).text
    shown = dict(re.findall(r'class="handset[^"]*" aria-label="([^"]+)"(.*?)</section>', page, re.DOTALL))
    assert {name: "<form" in card for name, card in shown.items() if ":" in name} == {
        "Anna Ek: Radio": True,  # and not Bo, whose pager has the same digits
        "Anna Ek: Pager": False,
        "Bo Lind: Pager": False,
        "Cia Holm: Pager": False,
    }
    assert 'href="/a/' in shown["Anna Ek"]


async def test_a_test_credits_the_channel_that_brought_it(site_by):
    site = await site_by("sms")
    site.incident = await site.api("/tests", {"plan": site.plan.id, "channels": ["email", "pager", "push"]})
    (push,) = (item for item in site.sandbox.traffic if item.channel == "push")
    link = re.search(r"/a/\S+", push.text)[0]
    form = dict(re.findall(r'name="(by|confirm)" value="(\w*)"', (await site.http.get(link)).text))
    await site.http.post(link.partition("?")[0], data=form)
    await site.api("/sandbox/texts", {"phone": "+46701740622", "text": "7"})
    report = await site.api(f"/tests/{site.incident['id']}")
    assert {one["channel"]: one["confirmed"] for one in report["channels"]} == {"email": 0, "pager": 1, "push": 1}


@pytest.mark.parametrize("first_step", ["pager, radio", "pager, radio, sms"])
async def test_a_site_with_no_such_gear_texts_at_once_and_rings_nobody_early(open_site, monkeypatch, first_step):
    monkeypatch.setattr(Settings, "channels", frozenset(("sms", "voice")))
    senders = Settings.senders.fget
    monkeypatch.setattr(Settings, "senders", property(lambda self: {c: senders(self)[c] for c in self.channels}))
    plan = by("sms, voice").replace("channels: [sms, voice]", f"channels: [{first_step}]", 1)
    site = await open_site(plan, ROSTER.replace("Cia Holm,command,,,,007,\n", ""))
    await site.activate("watch")
    assert sorted(item.channel for item in site.sandbox.traffic) == ["sms", "sms"]
    site.skip_traffic()
