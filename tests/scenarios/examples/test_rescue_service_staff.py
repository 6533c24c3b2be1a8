"""A ship fire: a crew goes on board, a staff is formed, and the diary records it."""

from tests.scenarios.steps import hear, instant

FOREWARNED = ("Karin", "Elin", "Sara", "Göran", "Åsa", "Emil")
ASHORE = ("Amira", "Per", "Henrik")
STAFF = ("Lena", "Märta", "Samir")


def at(time):
    return f"2027-01-15T{time}+01:00"


async def come(phones, *words):
    for phone in phones:
        await phone.gets_sms(*words).replies("kommer om 10 min")


async def check_in(phones):
    for phone in phones:
        await phone.replies("på plats")


async def write(site, text, **details):
    return await site.api("log", {"text": text} | details, role="coordinator", status=201)


async def test_from_the_first_warning_to_stand_down(open_example):
    site = await open_example("rescue-service-staff")
    first, ashore, staff = (site.phones(*names) for names in (FOREWARNED, ASHORE, STAFF))
    leader, vessel, police, relief = site.phones("Karin", "Göran", "Henrik", "Mats")
    absent, reserve, spare = site.phones("Nils", "Linnea", "Viktor")
    site.clock.time = instant(at("14:00"))
    report = {"vessel": "M/S Havsvide", "persons-on-board": "46"}
    ref = (await site.activate("standby", location="roads", text="Brand i maskinrummet", first_report=report))["ref"]
    assert "Antal ombord: 46" in (await site.log("activation"))[0]

    await come(first, "FÖRVARNING Redden", "Brand i maskinrummet", "Antal ombord: 46")
    await absent.gets_sms().replies("kan inte, är sjuk")
    await site.clock.advance(5)
    await come([reserve], "FÖRVARNING")
    await spare.gets_sms("FÖRVARNING").replies("vid behov")
    assert await site.strength("boarding-crew") == "3/3 filled"
    site.skip_traffic()
    await site.clock.advance_to(at("14:10"))
    await check_in(first[:3])

    # Those who stood by are asked again. The signals plan: each function's call-out names its channels.
    await site.api("changes", {"stage": "response"})
    leader.gets_sms("ÄNDRING", "RÄDDNINGSINSATS", "Kanal 02, Kanal 26")
    hear(site.phones("Elin", "Sara"), "ÄNDRING", "RÄDDNINGSINSATS")
    await come([vessel], "Ny order", "VHF 16")
    await come((*site.phones("Åsa", "Emil"), reserve), "Ny order", "Hamnens brandstation")
    await absent.gets_sms("Ny order").replies("nej")
    await spare.gets_sms("Ny order").replies("3")
    await come([police], "RÄDDNINGSINSATS", "Kanal 02, Kanal 62")
    await come(site.phones("Amira", "Per"), "RÄDDNINGSINSATS", "Kanal 26")
    await site.api("changes", {"phase": "staff"})
    hear((*first, reserve, spare, absent, *ashore), "ÄNDRING", "Stabsarbete")
    await come(staff, "Stabsarbete")
    await site.clock.advance_to(at("14:20"))
    await check_in([*first[3:], reserve, *ashore, *staff])
    assert [role["state"] for role in (await site.read())["roles"]] == ["filled"] * 10

    # The diarist catches up on a decision taken before the staff was in, and corrects a figure.
    decision = await write(site, "Styrkan sätts ombord", why="Besättningen når inte branden", at="14:12")
    await write(site, "Går ombord för att släcka", level="unit", unit="boarding-crew")
    mistake = await write(site, "21 personer har förts i land")
    await site.clock.advance(minutes=5)
    correction = await write(site, "12 personer har förts i land", why="Omkastade siffror", corrects=mistake["seq"])

    await site.clock.advance_to(at("14:40"))
    await vessel.gets_sms("Lägesrapport från olycksplatsen").replies("Branden är begränsad till maskinrummet")
    assert "begränsad till maskinrummet" in (await site.log("status"))[-1]
    (unread_report,) = await site.alarms("status_report")
    await site.api(f"alarms/{unread_report['id']}/acknowledge", {}, role="coordinator")

    # The local channel does not carry below deck, so its users fall back to the joint one.
    await site.api("radio", {"from": "channel-26"})
    on_the_channel = site.phones("Karin", "Åsa", "Emil", "Amira", "Per", "Samir")
    hear((*on_the_channel, reserve, spare, absent), "ÄNDRING", "Radio: Kanal 02")
    assert not site.unread()

    await site.clock.advance_to(at("15:10"))
    await vessel.gets_sms("Lägesrapport").replies(f"{ref} 5")
    await site.clock.advance_to(at("15:20"))
    await site.api("handovers", {"role": "rescue-leader", "to": relief.id})
    leader.gets_sms("DU BEHÖVS INTE")
    await relief.gets_sms("RÄDDNINGSINSATS").replies("på plats")
    on_duty = (relief, *first[1:], reserve, *ashore, *staff)
    hear((*on_duty, spare), "AVLÖSNING", "Räddningsledare: Karin Sjöhed -> Mats Ekvide")

    # The organisation plan has changed, so it is numbered and sent to the whole list.
    assert not site.unread()
    site.skip_traffic()  # the mail so far
    await site.api("reissues", {"lists": ["203"]}, role="coordinator")
    for phone in (*on_duty, spare):
        gets = phone.gets_mail if phone.email else phone.gets_sms
        gets("ICS 203 #1, 15:20", "Räddningsledare: Mats Ekvide")
    assert "<dd>No. 1</dd>" in await site.api("forms/203")
    await site.api("check-outs", {"person": leader.id})
    record = await leader.record()
    assert (record["checked_in_at"], record["checked_out_at"]) == ("2027-01-15T13:10:00Z", "2027-01-15T14:20:00Z")
    assert not await site.alarms()

    await write(site, "Släckningen är slutförd", level="unit", unit="boarding-crew")
    await site.api("stand-down", {"text": "Branden är släckt"})
    await site.clock.advance(hours=2)
    hear((*on_duty, leader, spare, absent), "AVBLÅST", "Branden är släckt")
    for phone in on_duty:
        await site.api("check-outs", {"person": phone.id})
    people = (await site.read())["people"]
    assert [bool(person["checked_out_at"]) for person in people if person["checked_in_at"]] == [True] * 14
    rings = site.carrier.published("bell", kind="ring")
    assert [(instant(ring["at"]), ring["title"]) for ring in rings] == [(instant(at("15:10")), "Stabsorientering")]

    # The diary is in time order, marks what was reconstructed, and keeps the text that was corrected.
    diary = {entry["seq"]: entry for entry in (await site.api("log?limit=1000"))["entries"]}
    written = [instant(entry["at"]) for entry in diary.values()]
    assert written == sorted(written)
    (late,) = (entry for entry in diary.values() if entry["reconstructed"])
    assert (late["seq"], late["why"]) == (decision["seq"], "Besättningen når inte branden")
    assert (instant(late["happened_at"]), instant(late["at"])) == (instant(at("14:12")), instant(at("14:20")))
    corrected = diary[mistake["seq"]]
    assert (corrected["text"], corrected["corrected_by"]) == ("21 personer har förts i land", [correction["seq"]])
    assert [(instant(entry["at"]), entry["text"]) for entry in diary.values() if entry["level"] == "unit"] == [
        (instant(at("14:20")), "Går ombord för att släcka"),
        (instant(at("15:20")), "Släckningen är slutförd"),
    ]
    assert (await site.api("log/verify"))["fault"] is None
