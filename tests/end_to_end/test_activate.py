import json

ACTIVATE = ("activate", "--colour", "green", "--location", "north QUAY", "--live", "--stage")


async def test_only_a_valid_activation_is_sent_and_only_once(daemon):
    await daemon.start(sandbox={})

    unknown = await daemon.run(*ACTIVATE, "panic")
    assert unknown.code == 1
    assert all(stage in unknown.err for stage in ("watch", "alert", "distress"))
    stranger = await daemon.run(*ACTIVATE, "alert", TOCSIN_TOKEN="tocsin_unknown")
    assert stranger.code == 1
    assert "valid token" in stranger.err
    assert "Would call out 3 people" in await daemon.output_of(*ACTIVATE, "alert", "--position", "", "--preview")
    assert (await daemon.get("/incidents"))["incidents"] == []
    assert (await daemon.get("/sandbox"))["traffic"] == []

    ids = [json.loads(await daemon.output_of(*ACTIVATE, "alert", "--key", "once", "--json"))["id"] for _ in range(2)]
    (incident,) = (await daemon.get("/incidents"))["incidents"]
    assert ids == [incident["id"]] * 2
