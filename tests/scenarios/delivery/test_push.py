"""Pushes, and the links that answer them."""

import pytest

from adapters.sandbox.settings import NUMBER
from tests.site.site import PLAN

ROSTER = "name,role,email,push\nBo Lind,police,bo@example.org,station\nCia Holm,police,,station\n"


def pushes(site):
    return [sent.outgoing for sent in site.carrier.to("push", "station")]


async def test_two_people_at_one_address_each_answer_for_themselves(open_site):
    site = await open_site(plan=PLAN.replace("[sms, email]", "[push]"), roster=ROSTER)
    bo, cia = site.phones("Bo", "Cia")
    incident = await site.activate("alert")
    called = {one.name: one for one in pushes(site)}
    assert [one.is_urgent and one.text.endswith(one.link) for one in called.values()] == [True, True]
    await site.http.post(called["Bo Lind"].link, data={"answer": "declined"})
    await site.http.post(called["Cia Holm"].link, data={"answer": "coming"})
    assert (await bo.state(), await cia.state()) == ("declined", "coming")

    await site.api(f"/incidents/{incident['id']}/stand-down", {})
    assert "STAND DOWN" in pushes(site)[-1].text
    assert not pushes(site)[-1].is_urgent
    site.skip_traffic()


async def test_a_pushed_link_confirms_a_test_of_push_and_not_of_mail(open_site):
    site = await open_site(roster=ROSTER)
    test = await site.api("/tests", {"plan": "port", "roles": ["Police"]}, status=201)
    link = next(one.link for one in pushes(site) if one.name == "Bo Lind")
    assert (
        'name="confirm"'
        not in (
            await site.http.post(link, data={"confirm": "yes", "by": link.partition("?by=")[2]}, follow_redirects=True)
        ).text
    )
    assert 'name="confirm"' in (await site.http.get(site.phones("Bo")[0].gets_mail().link)).text
    report = await site.api(f"/tests/{test['ref']}")
    assert {one["channel"]: one["confirmed"] for one in report["channels"]} == {"push": 1, "email": 0}
    site.skip_traffic()


async def test_someone_with_only_push_is_asked_for_their_status(open_site):
    site = await open_site(plan=PLAN.replace("[sms, email]", "[push]"), roster=ROSTER)
    await site.activate("alert")
    await site.api("answers", {"person": site.phones("Cia")[0].id, "answer": "coming"})
    await site.api("status-calls", {"roles": ["police"], "every": "1m", "title": "Check"})
    await site.clock.advance(minutes=1)
    (asked,) = (one for one in pushes(site) if "STATUS CALL" in one.text)
    assert (asked.name, "to the coordinator" in asked.text) == ("Cia Holm", True)
    site.skip_traffic()


@pytest.mark.parametrize(("phone", "words"), [("+46701740625", f"SMS {NUMBER}: Reply"), ("", "to the coordinator")])
async def test_a_pushed_alarm_names_a_way_to_acknowledge_that_the_reader_has(open_site, phone, words):
    site = await open_site(roster=f"name,role,phone,push\nEva Ros,chief,{phone},station\n")
    await site.activate("watch")
    await site.clock.advance(minutes=2)
    assert words in pushes(site)[0].text
    site.skip_traffic()
