"""A link belongs to a person and not to an id, and can be revoked."""

import re

import pytest

from dispatcher.access.links import link_token

OLD = {"name": "Old Holder", "phone": "+46701740680", "email": "old@example.org"}
NEW = {"name": "New Holder", "phone": "+46701740681"}


@pytest.fixture
async def called(site):
    """Id 17 has said yes. Yields the incident, the role, and their standing and incident links."""
    stage = next(iter(site.plan.stages))
    role = (await site.activate(stage))["roles"][0]["role"]
    await site.api("stand-down", {})
    roles = {"roles": [{"role": role}]}
    await site.api("/roster/people", {"id": "17"} | OLD | roles)
    await site.activate(stage)
    (incident,) = site.hub.engine.state.active()
    link = f"/a/{link_token(incident, incident.muster.find('17'))}"
    await site.http.post(link, data={"answer": "coming"})
    yield incident, roles, (await site.api("/roster/links", {"person": "17"}))["page"], link
    await site.settle()
    site.skip_traffic()


@pytest.mark.parametrize("removed_first", [False, True])
async def test_the_next_holder_of_an_id_inherits_no_link_and_no_yes(site, called, removed_first):
    _, roles, standing, link = called
    if removed_first:
        await site.api("/roster/people/17?confirm=true", method="DELETE")
        await site.api("/roster/people", {"id": "17"} | NEW | roles)
    else:
        await site.api("/roster/people/17", NEW | roles, method="PUT")
    assert (await site.http.get(standing)).status_code == 404
    assert (await site.http.post(link, data={"absence": "back"})).status_code == 404
    await site.restart()
    await site.api("answers", {"person": "17", "answer": "declined"})
    answers = {one["name"]: one["answer"] for one in (await site.read())["people"]}
    assert (answers["Old Holder"], answers["New Holder"]) == ("coming", "declined")
    assert "Old Holder" in (await site.http.get(link)).text


@pytest.mark.parametrize("change", [{"name": "Olde Holder"}, {"phone": NEW["phone"], "email": None}])
async def test_a_corrected_spelling_or_number_keeps_the_links(site, called, change):
    _, roles, *links = called
    await site.api("/roster/people/17", OLD | change | roles, method="PUT")
    assert [(await site.http.get(link)).status_code for link in links] == [200, 200]


@pytest.mark.parametrize(("route", "standing_status"), [("/roster/links/revoke", 404), ("links/revoke", 200)])
async def test_someone_whose_link_is_revoked_is_sent_a_new_one(site, called, route, standing_status):
    incident, _, standing, link = called
    before = len(site.carrier.sent)
    await site.api(route, {"person": "17"})
    assert [(await site.http.get(one)).status_code for one in (link, standing)] == [404, standing_status]
    (new,) = set(re.findall(r"/a/[\w-]+", " ".join(sent.text for sent in site.carrier.sent[before:])))
    await site.http.post(new, data={"answer": "declined"})
    assert incident.muster.find("17").answer == "declined"
    assert any("Revoked the link" in entry["text"] for entry in (await site.api("/audit"))["entries"])


async def test_a_phone_that_passes_on_with_an_id_answers_for_its_new_holder(open_site):
    site = await open_site(roster="id,name,role,phone\nk7,Bo Lind,police,+46701740622\n")
    await site.activate("alert")
    successor = {"id": "k7", "name": "Ulla Holm", "phone": "+46701740622", "roles": [{"role": "police", "tier": 1}]}
    await site.api("/roster/people/k7", successor, method="PUT")
    await site.settle()
    await site.phones("Ulla")[0].replies("1")
    (incident,) = site.hub.engine.state.active()
    assert {one.person.name: one.answer for one in incident.muster.everyone} == {"Bo Lind": None, "Ulla Holm": "coming"}
    site.skip_traffic()
