"""What other agencies are told."""

from xml.etree.ElementTree import fromstring

from tests.site.alerts import CAP_PLAN

ATOM = "{http://www.w3.org/2005/Atom}"


async def message(site, path="cap"):
    return fromstring(await site.api(path, role="viewer"))


def said(root, *paths):
    return [root.findtext("/".join(f"{{*}}{name}" for name in path.split("/"))) for path in paths]


def cited(root):
    return ",".join(said(root, "sender", "identifier", "sent"))


async def test_alert_update_and_cancel_each_cite_all_before_them(open_site):
    site = await open_site(CAP_PLAN)
    await site.activate("watch", text='Smoke <b> & "fumes" ]]>')
    first = await message(site)
    await site.clock.advance(61)
    await site.api("changes", {"stage": "distress", "colour": "red"})
    second = await message(site)
    await site.api("stand-down", {"text": "All safe"})
    await site.restart()
    last = await message(site)
    site.skip_traffic()

    facts = ("msgType", "references", "info/urgency", "info/severity", "info/description")
    assert said(first, *facts) == ["Alert", None, "Expected", "Minor", 'Smoke <b> & "fumes" ]]>']
    assert said(second, *facts)[:4] == ["Update", cited(first), "Immediate", "Extreme"]
    assert said(last, *facts) == ["Cancel", f"{cited(first)} {cited(second)}", "Past", "Extreme", "All safe"]
    assert said(first, "sent", "status", "info/area/circle") == [
        "2027-01-15T08:00:00-00:00",
        "Actual",
        "64.15000,-21.86000 0",
    ]
    assert cited(await message(site, "cap/1")) == cited(first)
    await site.api("cap/4", status=404)
    assert [child.tag.partition("}")[2] for child in last] == [
        *(
            "identifier",
            "sender",
            "sent",
            "status",
            "msgType",
            "scope",
            "restriction",
            "references",
            "incidents",
            "info",
        )
    ]


async def test_a_drill_is_an_exercise_and_a_plan_that_maps_nothing_claims_nothing(site):
    await site.activate("alert", drill=True)
    site.skip_traffic()
    assert said(await message(site), "status", "info/headline", "info/urgency", "info/severity") == [
        "Exercise",
        "EXERCISE ALERT GREEN North quay EXERCISE",
        "Unknown",
        "Unknown",
    ]


async def test_the_feed_holds_the_messages_of_active_and_lately_ended_incidents(site):
    async def feed():
        entries = fromstring(await site.api("/cap/feed", role="viewer")).findall(f"{ATOM}entry")
        for entry in entries:
            linked = await message(site, entry.find(f"{ATOM}link").get("href").partition("/api/v1")[2])
            assert cited(linked) == cited(entry.find(f"{ATOM}content")[0])
        return [entry.findtext(f"{ATOM}title") for entry in entries]

    assert await feed() == []
    await site.activate("watch", location="sea")
    await site.activate("watch")
    await site.api("stand-down", {})
    assert await feed() == ["STAND DOWN: WATCH GREEN North quay", "WATCH GREEN North quay", "WATCH GREEN Open sea"]
    await site.restart(down_for=2 * 86400)
    assert await feed() == ["WATCH GREEN Open sea"]
    site.skip_traffic()
