from unittest.mock import Mock

from console.pages.site import readiness
from policies.exchange.outcomes import Refused
from tests.console.pages.reading import day_after, words, words_of
from tests.scenarios.steps import rotate


async def test_readiness_names_a_short_role_and_offers_operators_a_test(site):
    await site.api("/roster/absences", {"person": "Hans Dal", "until": day_after(site, 3)})
    shown = await words(await site.browser("viewer"), "/readiness")
    assert "Not ready Hospital Needs 1, and 0 can be reached." in shown
    assert "Send the test" not in shown
    assert "Send the test" in await words(await site.browser("operator"), "/readiness")


async def test_readiness_names_the_incident_that_has_a_roles_people(site):
    ref = (await site.activate("watch"))["ref"]
    await site.phones("Anna")[0].gets_sms().replies("1")
    shown = await words(await site.browser("viewer"), "/readiness")
    assert f"1 person is out on {ref}." in shown
    assert f"Not ready Command Needs 1, and 0 can be reached. Those who are out on {ref} are not counted." in shown


async def test_the_chart_is_kept_until_something_changes(site, monkeypatch):
    monkeypatch.setattr(readiness, "strength_chart", drawn := Mock(wraps=readiness.strength_chart))
    viewer = await site.browser("viewer")
    for _ in range(3):
        assert "Not ready" not in await words(viewer, "/readiness")
    assert drawn.call_count == 1
    await site.api("/roster/absences", {"person": "Hans Dal", "until": "2027-01-15T08:00:30"})
    assert "Short for" in await words(viewer, "/readiness")
    await site.clock.advance(seconds=31)
    shown = await words(viewer, "/readiness")
    assert "Not ready" not in shown
    assert "Short for" not in shown


async def test_a_preview_tells_of_the_present_while_the_week_is_being_searched(site):
    await site.api("/roster/absences", {"person": "Gro Vik", "until": day_after(site, 3)})
    await rotate(site)
    await site.api("/roster/absences", {"person": "Finn Sjö", "from": day_after(site, 1), "until": day_after(site, 2)})
    operator, body = (
        await site.browser("operator"),
        {"plan": "port", "stage": "watch", "location": "sea", "drill": False},
    )
    async with site.hub.forecasts.turn:
        shown = words_of(await operator.post("/activate/preview", json=body | {"colour": "green"}))
    assert "Nobody is on duty" in shown  # the worse gap of tomorrow does not hide it


async def test_a_report_follows_its_test_to_the_end(site):
    operator = await site.browser("operator")
    test = await site.api("/tests", {"plan": "port", "roles": ["police"], "channels": ["sms"]})
    await site.api("/sandbox/texts", {"phone": "+46701740622", "text": "1"})
    assert "People who have confirmed 1 / 3" in await words(operator, f"/tests/{test['id']}")
    assert "Confirmed 1 / 3" in await words(operator, "/")
    await site.api(f"/incidents/{test['id']}/stand-down", {})
    site.skip_traffic()
    assert "Cia Holm Police SMS delivered ▲ Not confirmed" in await words(operator, f"/tests/{test['id']}")


async def test_an_outage_is_one_banner_until_a_message_gets_through(site):
    viewer = await site.browser("viewer")
    for phone in ("+46701740621", "+46701740622", "+46701740623", "+46701740624"):
        site.carrier.spoil("sms", phone, Refused("The account is suspended", provider_fault=True))
    await site.activate("alert")
    sms = next(one for one in (await site.api("/providers", role="viewer"))["providers"] if one["channel"] == "sms")
    assert (sms["state"], sms["accepted"], sms["last_trouble"]) == ("failing", 0, "The account is suspended")
    for address in ("/", "/providers", "/wall", f"/incidents/{site.incident['id']}"):
        shown = await words(viewer, address)
        assert shown.count("A provider is failing") + shown.count("has been failing since") == 1, address
    await site.activate("watch", location="sea")
    site.skip_traffic()
    assert "failing" not in await words(viewer, "/providers")


async def test_a_channel_without_a_provider_says_so(open_site):
    site = await open_site(sandbox=None)
    assert {one["state"] for one in (await site.api("/providers"))["providers"]} == {"no_provider"}
    assert (await words(await site.browser("viewer"), "/providers")).count("No provider") == 4
