"""An incident run from the terminal, against a real daemon."""

import json


async def test_a_change_is_previewed_then_made_and_the_incident_stood_down(daemon):
    await daemon.start(sandbox={})
    incident = await daemon.activate("alert", "red")
    preview = await daemon.output_of("change", "--stage", "distress", "--preview")
    unknown = await daemon.run("change", "--stage", "panic")
    empty = await daemon.run("change")
    assert "Would be added: 2 people (coast-guard, hospital, agency)" in preview
    assert "Nothing was sent" in preview
    assert (empty.code, unknown.code) == (1, 1)
    assert "Say what changes" in empty.err
    assert "distress" in unknown.err
    assert (await daemon.get(f"/incidents/{incident['id']}"))["stage"] == "alert"

    assert "LIVE: DISTRESS, RED" in await daemon.output_of("change", "--stage", "distress")
    moved = await daemon.output_of(
        "change", "--place", "muster=Gate 9", "--report", "aboard=112", "--position", "64 09N 21 51W"
    )
    assert all(words in moved for words in ("go to Gate 9", "aboard: 112", "64°09.0'N 021°51.0'W"))
    ordered = await daemon.output_of(
        "incident", "order", "police", "stand-by", "--text", "Keep warm", "--go-to", "Pier"
    )
    assert "STAND BY at Pier: Keep warm" in ordered
    other = await daemon.activate("watch")
    ambiguous = await daemon.run("stand-down")
    assert ambiguous.code == 1
    assert all(one["ref"] in ambiguous.err for one in (incident, other))
    ended = json.loads(await daemon.output_of("stand-down", incident["ref"].lower(), "--text", "All safe", "--json"))
    assert (ended["id"], ended["status"]) == (incident["id"], "stood_down")
    assert (await daemon.get(f"/incidents/{other['id']}"))["status"] == "active"


async def test_status_says_who_is_not_counted_and_why_and_the_commands_mend_it(daemon):
    await daemon.start(sandbox={})
    first, second = await daemon.activate("watch"), await daemon.activate("alert")
    people = await daemon.people(second)
    for incident, name, minutes in ((first, "Anna", 5), (second, "Anna", 5), (second, "Bo", 300)):
        answer = {"person": people[name]["id"], "answer": "coming", "eta_minutes": minutes}
        await daemon.post(f"/incidents/{incident['id']}/answers", **answer)
    await daemon.post("/sandbox/texts", phone="+46701740699", text="Who is this?")

    shown = " ".join((await daemon.output_of("status")).split())
    for words in (f"not counted: went to {second['ref']}", f"taken from {first['ref']}", "not counted: too late"):
        assert words in shown
    assert "1 of 3 places promised, 0 present." in shown
    assert "Jon Borg" in shown, "who is woken about the place that Anna left"
    assert shown.count("Who is this?") == 1
    (stranger,) = json.loads(await daemon.output_of("status", "--json"))["site_alarms"]
    assert f"Site alarm {stranger['key']}" in shown

    assert "Site alarm" not in await daemon.output_of("acknowledge", stranger["key"])
    assert "2 of 3 places promised" in await daemon.output_of("incident", "accept-eta", "bo", "-i", second["ref"])
    await daemon.output_of("incident", "call-again", "Police", "-i", second["ref"])
    log = (await daemon.get(f"/incidents/{second['id']}/log"))["entries"]
    assert "Police is called again" in [entry["text"] for entry in log]
    refused = await daemon.run("incident", "accept-eta", "cia", "-i", second["ref"])
    assert (refused.code, "no late arrival" in refused.err) == (1, True)
    assert f"out on {second['ref']}" in " ".join((await daemon.run("doctor")).out.split()).replace("Out", "out")


async def test_answers_relays_and_staffing_are_entered_by_name(daemon):
    await daemon.start(sandbox={})
    incident = await daemon.activate("distress", "red")

    for words in (
        ("answer", "anna", "arrived"),
        ("check-out", "anna"),
        ("answer", "bo", "coming", "--eta", "10"),  # "Harbour", where Anna works, holds these letters too
        ("relay", "agency"),
        ("add-person", "Kim Ny", "--role", "police", "--phone", "+46701740640"),
        ("release", "--person", "hans"),
        ("add-role", "scout"),
    ):
        await daemon.output_of("incident", *words)
    await daemon.output_of("unit", "check-in", "Magni", "--kind", "tug", "--size", "3")
    await daemon.output_of("unit", "status", "magni", "on-scene")
    await daemon.output_of("tick", "police", "close the quay")
    shown = " ".join((await daemon.output_of("status")).split())
    assert "Magni Magni tug 3 aboard on scene" in shown
    assert "Police Close the quay ✓" in shown
    people = await daemon.people(incident)
    assert people["Anna"]["checked_out_at"]
    assert (people["Bo"]["state"], people["Bo"]["eta_minutes"]) == ("coming", 10)
    assert [people[name]["state"] for name in ("Hans", "Kim", "Ida")] == ["released", "waiting", "waiting"]
    assert (await daemon.roles(incident))["agency"] == "filled"
