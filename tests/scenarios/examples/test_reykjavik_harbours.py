"""A passenger ship is aground off Sundahöfn."""

RELAYED = ("transport-authority", "environment-agency", "ship-agent")


def everyone_hears(site, numbers, *words):
    """Each of these phones has one new SMS with these words, and no other phone has anything."""
    assert sorted(sent.outgoing.address for sent in site.unread()) == sorted(numbers)
    assert [sent.text for sent in site.unread() if not all(word in sent.text for word in words)] == []
    site.skip_traffic()


async def called_phones(site):
    return site.phones(*(person["name"].split()[0] for person in (await site.read())["people"]))


async def roles_by_order(site, order):
    return {role["role"] for role in (await site.read())["roles"] if role["order"] == order}


def patches(site):
    latest = site.carrier.published(f"radio/{site.incident['id']}")[-1]
    return {tuple(patch["join"]): patch["wanted"] for patch in latest["patches"]}


async def test_from_alert_to_distress_and_stand_down(open_example):
    site = await open_example("reykjavik-harbours")
    await site.activate("alert", "yellow", "sundahofn", requested_by="Lögreglan", text="Farþegaskip strandað")
    await site.clock.advance(30)
    assert "Lögreglan" in (await site.log("activation"))[0]
    site.phones("Lilja")[0].gets_call("Sundahöfn")  # the duty officer is also rung at once
    first = await called_phones(site)
    for phone in first:
        sms = phone.gets_sms("HÆTTUSTIG Innan hafnar GULUR Sjóslys Sundahöfn", "Blár 1-0")
        record = await phone.record()
        assert ("Samgöngustofa" in sms.text) == (record["roles"] == ["coast-guard"])
        assert ("Klettagarða" in sms.text) == (record["roles"] == ["fire-standby"])
        if record["order"] != "inform":
            await sms.replies("1")
    assert await roles_by_order(site, "inform") == {"hospital-akureyri", "accident-board", *RELAYED}
    assert {"boat-reykjavik", "sar-area-1-teams", "hospital-national"} <= await roles_by_order(site, "stand-by")

    # The coast guard notifies three roles itself, and patches its talk group to VHF.
    for role in RELAYED:
        await site.api(f"relays/{role}", {})
    assert patches(site) == {("blar-1-7", "vhf-16"): True}
    await site.api("patches/sea-land", {"state": "up"})
    await site.clock.advance(minutes=5)
    assert sorted(role["state"] for role in (await site.read())["roles"]) == ["filled"] * 24 + ["informed"] * 5

    # Those who stood by are sent out, and answer again. The printed list drops Akranes, which goes on standing by.
    await site.api("changes", {"stage": "distress"})
    await site.clock.advance(30)
    assert await site.strength("boat-reykjavik") == "0/2 calling"
    for phone in first:
        sms = phone.gets_sms("NEYÐARSTIG Innan hafnar GULUR")
        if await phone.state() == "waiting":
            await sms.replies("1")
    assert (await site.strength("boat-reykjavik"), await site.strength("boat-akranes")) == ("3/2 filled", "2/2 filled")
    assert "boat-akranes" in await roles_by_order(site, "stand-by")
    for phone in site.phones("Védís", "Elvar", "Viðar", "Valur"):
        await phone.gets_sms("NEYÐARSTIG").replies("1")
    numbers = [phone.number for phone in await called_phones(site)]

    await site.api("radio", {"from": "vhf-16"})
    await site.clock.advance(30)
    everyone_hears(site, numbers, "VHF 6")
    assert patches(site) == {("blar-1-7", "vhf-16"): False, ("blar-1-7", "vhf-6"): True}
    await site.api("patches/sea-land", {"state": "up"})
    await site.clock.advance(minutes=5)
    assert not await site.alarms()

    await site.api("stand-down", {"text": "Allir komnir í land"})
    await site.clock.advance(hours=1)
    everyone_hears(site, numbers, "AFTURKÖLLUN", "Allir komnir í land")
    assert not any(patches(site).values())
