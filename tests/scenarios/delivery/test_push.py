"""Pushes, and the links that answer them."""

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
