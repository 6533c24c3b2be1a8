from policies.exchange.outcomes import Refused
from tests.console.pages.reading import day_after, words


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
