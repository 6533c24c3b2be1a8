"""A role that is notified by another."""


async def test_a_relayer_hears_when_a_relayed_role_is_added_called_again_or_released(site):
    (eva,) = site.phones("Eva")
    await site.activate("watch")
    await site.api("roles", {"role": "coast-guard"})
    for phone in site.phones("Anna", "Eva"):
        await phone.gets_sms().replies("1")
    await site.api("roles", {"role": "agency"})
    eva.gets_sms("UPDATE", "Notify: Environment agency")
    await site.clock.advance(minutes=2)
    assert [(alarm["role"], alarm["text"]) for alarm in await site.alarms()] == [
        ("agency", "Coast guard has not confirmed telling Environment agency")
    ]
    await site.api("roles/agency/call-again", {})
    eva.gets_sms("Notify: Environment agency")
    await site.clock.advance(119)
    assert (await site.strength("agency"), await site.alarms()) == ("0/1 calling", [])
    await site.clock.advance(1)
    assert await site.strength("agency") == "0/1 unfilled"
    await site.api("messages", {"roles": ["agency"], "text": "Diesel"})
    eva.gets_sms("MESSAGE", "Diesel")
    await site.api("releases", {"role": "agency"})
    assert "Notify" not in eva.gets_sms("UPDATE").text
    await site.clock.advance(minutes=5)
    assert await site.alarms() == []


async def test_a_relay_is_confirmed_on_the_page_of_whoever_notifies_and_of_nobody_else(site):
    bo, eva = site.phones("Bo", "Eva")
    await site.activate("distress", "red")
    await site.http.post(bo.gets_mail().link, data={"relay": "agency"})
    assert await site.strength("agency") == "0/1 calling"
    await site.http.post(eva.gets_mail().link, data={"relay": "agency"})
    assert await site.signed_log("relay") == ["Eva Strand: Environment agency has been told"]
    site.skip_traffic()
