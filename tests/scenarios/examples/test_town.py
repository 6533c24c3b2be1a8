"""A brigade that is short of a driver, and a lifeboat crew's shorthand."""


async def crew(site, role):
    return [person for person in (await site.read())["people"] if role in person["roles"]]


async def test_the_neighbours_are_called_when_no_driver_can_come(open_example):
    site = await open_example("town")
    await site.activate("fire-1", location="12 Mill Lane", first_report={"hazards": "Gas bottles"})
    (sms,) = site.carrier.to("sms", (await crew(site, "driver"))[0]["phone"])
    assert sms.text.splitlines()[:3] == ["FIRE 1 at 12 Mill Lane", "Go to: Fire station", "Hazards: Gas bottles"]
    assert not await crew(site, "neighbours")

    while drivers := [one for one in await crew(site, "driver") if one["state"] == "waiting"]:
        await site.api("answers", {"person": drivers[0]["id"], "answer": "declined"})
    assert await site.strength("driver") == "0/1 unfilled"
    (neighbour,) = await crew(site, "neighbours")
    assert "Bring one crewed engine" in site.carrier.to("sms", neighbour["phone"])[0].text
    site.skip_traffic()


async def test_the_lifeboat_crew_answers_in_its_own_words(open_example):
    site = await open_example("town")
    await site.activate("boat-launch")
    for person, text in zip(
        await crew(site, "boat-crew"), ("SAR A 20", "SAR A60", "SAR L available after 14:15", "SAR N"), strict=True
    ):
        await site.api("/sandbox/texts", {"phone": person["phone"], "text": text})
    answers = [(one["state"], one["eta_minutes"]) for one in (await crew(site, "boat-crew"))[:4]]
    assert [state for state, _ in answers] == ["coming", "coming", "limited", "declined"]
    assert [minutes for _, minutes in answers[:2]] == [20, 60]
    site.skip_traffic()
