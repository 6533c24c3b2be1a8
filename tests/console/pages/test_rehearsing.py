"""The ways to a rehearsal. The daemon runs it in another process."""


async def test_the_page_shows_a_forecast_or_why_there_is_none(site):
    browser = await site.browser("coordinator")
    assert "Stays unfilled" not in (await browser.get("/plans/port/rehearsal")).text
    shown = await browser.get("/plans/port/rehearsal", params={"stage": "alert", "runs": 2, "text": "<b>Fire</b>"})
    assert all(words in shown.text for words in ("ALERT · RED", "Bottleneck", "Police", "&lt;b&gt;Fire"))
    for query, cause in (("eta=15", "has no unit"), ("silent=101", "from 0 to 100"), ("stage=panic", "Allowed")):
        refused = await browser.get(f"/plans/port/rehearsal?{query}")
        assert (refused.status_code, cause in refused.text) == (422, True)
    assert (await (await site.browser("viewer")).get("/plans/port/rehearsal")).status_code == 403


async def test_one_runs_at_a_time(site):
    async with site.hub.rehearsing:
        await site.api("/rehearsals", {"plan": "port"}, status=409)
    found = await site.api("/rehearsals", {"plan": "port", "runs": 2}, role="coordinator")
    assert [role["role"] for role in found["roles"]][:2] == ["command", "police"]
