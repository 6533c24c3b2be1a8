"""A fire on a platform: the stage goes up and down, and the call-backs go on throughout."""

from tests.scenarios.steps import hear

AT_MUSTER = ("Morag", "Duncan", "Priya", "Angus", "Helen", "Tomasz", "Ruth")
AT_ALERT = ("Rhona", "Gareth", "Fiona")
AT_DISTRESS = ("Struan", "Niall", "Yasmin")


async def come(phones, *words):
    for phone in phones:
        await phone.gets_sms(*words).replies("1")


async def test_from_muster_to_mayday_and_back_to_stand_down(open_example):
    site = await open_example("offshore-installation")
    first, second, third = (site.phones(*names) for names in (AT_MUSTER, AT_ALERT, AT_DISTRESS))
    coordinator, liaison, vessel, police = site.phones("Morag", "Priya", "Angus", "Kirsty")
    report = {"nature": "Fire in the turbine hall", "persons-on-board": "84", "caller": "Duncan Rigsby"}
    ref = (await site.activate("uncertainty", location="Kittiwake A", first_report=report))["ref"]
    assert "Persons on board: 84" in (await site.log("activation"))[0]
    await come(first, "UNCERTAINTY Kittiwake A", "Fire in the turbine hall", "Persons on board: 84", ref)
    assert "Duncan Rigsby" not in police.gets_sms("FOR INFORMATION", "Persons on board: 84").text

    await site.clock.advance(minutes=15)
    await liaison.gets_call("Call-back").presses("5")
    await site.api("changes", {"stage": "alert"})
    await come([vessel], "New order", "Approach the installation")
    hear([one for one in (*first, police) if one.id != vessel.id], "UPDATE", "ALERT")
    await come(second, "ALERT")

    # A silent call-back is tried by SMS, and then alarms.
    await site.clock.advance(minutes=19)
    liaison.gets_call("Call-back")
    second_try = liaison.gets_sms("Call-back", ref)
    assert [alarm["role"] for alarm in await site.alarms("status_call_missed")] == ["installation-liaison"]
    await second_try.replies(f"{ref} 9")
    assert [alarm["kind"] for alarm in await site.alarms()] == ["need_help"]
    assert await liaison.state() == "coming"
    await site.clock.advance(5)
    coordinator.gets_call("Priya")
    await coordinator.gets_sms("EMERGENCY", "Priya").replies(f"{ref} 7")

    await site.api("changes", {"stage": "distress", "first_report": {"helideck": "Closed by smoke"}})
    hear((*first, *second, police), "UPDATE", "DISTRESS", "Closed by smoke")
    await come(third, "DISTRESS")
    assert [role["state"] for role in (await site.read())["roles"]] == ["filled"] * 9 + ["informed", "filled"]

    await site.api("radio", {"from": "air-123-1"})
    hear(site.phones("Morag", "Rhona", "Gareth", "Fiona", "Struan"), "Local traffic frequency")
    assert not site.unread()

    await site.api("changes", {"stage": "alert"})
    hear((*first, *second, police), "UPDATE", "ALERT")
    hear(third, "RELEASED")

    await site.api("stand-down", {"text": "The fire is out"})
    await site.clock.advance(hours=2)
    hear((*first, *second, *third, police), "The fire is out")


async def test_a_long_incident_has_fewer_call_backs_a_conference_and_a_medical_check(open_example):
    site = await open_example("offshore-installation")
    everyone = site.phones(*AT_MUSTER, "Kirsty")
    manager, liaison, police = site.phones("Duncan", "Priya", "Kirsty")
    await site.activate("uncertainty", location="Kittiwake A")
    police.gets_sms("FOR INFORMATION")
    await site.api("roles", {"role": "police", "order": "go", "text": "Attend: one person is severely injured"})
    await come(everyone)
    await site.api("changes", {"phase": "prolonged"})
    hear(everyone, "Prolonged incident")
    check = {"title": "Medical update", "every": "6h", "roles": ["installation-manager"], "channel": "sms"}
    await site.api("status-calls", check)
    await site.clock.advance(30)  # calls are paced, so those due together take some seconds

    for hour in range(1, 7):
        await site.clock.advance(hours=1)
        if hour == 4:
            calls = [sent for sent in site.unread() if "All-parties conference" in sent.text]
            assert {sent.outgoing.address for sent in calls} == {one.number for one in everyone if one.id != manager.id}
            for phone in site.phones("Morag", "Priya", "Kirsty"):
                await phone.gets_call("All-parties conference").presses("1")
            for phone in site.phones("Angus", "Helen", "Tomasz", "Ruth"):
                phone.gets_call("All-parties conference")
        await liaison.gets_call("Hourly call-back").presses("5")

    await manager.gets_sms("Medical update").replies("Patient stable, no fever")
    assert "Patient stable, no fever" in (await site.log("status"))[-1]
    (held,) = (meeting for meeting in (await site.api("meetings"))["meetings"] if meeting["state"] == "held")
    assert held["attended"] == ["Morag Skerrow", "Priya Hallowmere", "Kirsty Wardlow"]
    assert not await site.alarms("status_call_missed")

    await site.api("stand-down", {})
    await site.clock.advance(hours=12)
    hear(everyone, "The call-out is over")
