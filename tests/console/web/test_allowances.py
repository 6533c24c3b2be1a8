"""The limits on posts to a link and on event streams."""

from contextlib import ExitStack

from dispatcher.access.allowances import POST_EVERY, POSTS_AT_ONCE, STREAMS_FOR_ONE
from dispatcher.access.links import link_token
from dispatcher.access.tokens import find_token


async def test_a_flood_of_posts_is_refused_but_a_withdrawal_is_not(site):
    await site.activate(next(iter(site.plan.stages)))
    (incident,) = site.hub.engine.state.active()
    responder = incident.muster[0]

    async def post(answer):
        return (await site.http.post(f"/a/{link_token(incident, responder)}", data={"answer": answer})).status_code

    assert [await post("coming") for _ in range(POSTS_AT_ONCE + 2)] == [303] * POSTS_AT_ONCE + [429] * 2
    assert [await post("declined"), await post("declined"), await post("coming")] == [303, 429, 429]
    assert incident.muster[0].answer == "declined"
    await site.clock.advance(POST_EVERY)
    assert await post("coming") == 303
    await site.settle()
    site.skip_traffic()


async def test_a_refused_post_is_explained_in_the_responders_language(open_site):
    site = await open_site(roster="id,name,role,phone,language\n7,Bo Lind,police,+46701740622,sv\n")
    await site.activate("alert")
    (incident,) = site.hub.engine.state.active()
    standing = (await site.api("/roster/links", {"person": "7"}))["page"].rpartition("/")[2]
    for token in (link_token(incident, incident.muster[0]), standing):
        for _ in range(POSTS_AT_ONCE + 1):
            page = await site.http.post(f"/a/{token}", data={"absence": "back"}, headers={"Accept-Language": "de"})
        assert page.status_code == 429
        assert 'lang="sv"' in page.text
        assert f"Försök igen om {POST_EVERY} sekunder" in page.text
    site.skip_traffic()


async def test_one_caller_cannot_take_every_stream(site):
    viewer = await site.run(lambda work: find_token(work.tx, site.tokens["viewer"]))
    site.hub.closing = True  # so that a stream ends at once
    with ExitStack() as streams:
        for _ in range(STREAMS_FOR_ONE):
            streams.enter_context(site.hub.streams.one_for(str(viewer.id)))
        assert "Too many event streams" in (await site.api("/events", role="viewer", status=429))["detail"]
        await site.api("/events", role="admin", status=200)
    await site.api("/events", role="viewer", status=200)
