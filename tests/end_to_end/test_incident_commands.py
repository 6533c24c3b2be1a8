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
    other = await daemon.activate("watch")
    ambiguous = await daemon.run("stand-down")
    assert ambiguous.code == 1
    assert all(one["ref"] in ambiguous.err for one in (incident, other))
    ended = json.loads(await daemon.output_of("stand-down", incident["ref"].lower(), "--text", "All safe", "--json"))
    assert (ended["id"], ended["status"]) == (incident["id"], "stood_down")
    assert (await daemon.get(f"/incidents/{other['id']}"))["status"] == "active"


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
    people = await daemon.people(incident)
    assert people["Anna"]["checked_out_at"]
    assert (people["Bo"]["state"], people["Bo"]["eta_minutes"]) == ("coming", 10)
    assert [people[name]["state"] for name in ("Hans", "Kim", "Ida")] == ["released", "waiting", "waiting"]
    assert (await daemon.roles(incident))["agency"] == "filled"
