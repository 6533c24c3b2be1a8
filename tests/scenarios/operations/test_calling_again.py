"""People are added, or called again after they were sent home."""


async def test_a_reserve_is_added_in_their_own_role_and_someone_called_already_is_updated(site):
    anna, dag = site.phones("Anna", "Dag")
    await site.activate("alert")
    site.skip_traffic()
    await site.api("people", {"person": dag.id})
    dag.gets_sms("Land 1", "1=coming")
    await site.api("people", {"person": dag.id, "role": "command"})
    dag.gets_sms("UPDATE")
    assert (await dag.record())["roles"] == ["command", "police"]
    await site.api("releases", {"role": "command", "text": "Thanks"})
    dag.gets_sms("UPDATE")
    assert (await dag.record())["roles"] == ["police"]
    anna.gets_sms("RELEASED", "Thanks")
    assert await site.strength("command") == "0/1 released"


async def test_someone_who_was_sent_home_is_called_again_by_name_or_with_their_role(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.api("releases", {"person": finn.id})
    finn.gets_sms("RELEASED")
    gro.gets_sms()
    await site.api("people", {"person": finn.id})
    finn.gets_sms("1=coming")
    assert await finn.state() == "waiting"
    await site.api("roles/boat/call-again", {})
    finn.gets_sms("1=coming")

    await site.api("releases", {"person": finn.id})
    await site.api("releases", {"role": "boat"})
    site.skip_traffic()
    await site.api("roles", {"role": "boat"})
    finn.gets_sms("1=coming")


async def test_a_yes_to_an_earlier_callout_does_not_answer_the_next(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("releases", {"role": "boat"})
    await site.clock.advance(60)
    await site.api("roles", {"role": "boat"})
    await finn.replies("1", sent_at=site.clock.now() - 3)
    assert await finn.state() == "waiting"
    await finn.replies("1", sent_at=site.clock.now() - 1)
    await finn.replies("2", sent_at=site.clock.now() - 1.5)
    assert await finn.state() == "coming"
    assert (await site.signed_log("answer"))[-2:] == [
        "Finn Sjö: Finn Sjö is coming (SMS)",
        "Finn Sjö: Not applied, since a later answer stands: Finn Sjö cannot come (SMS)",
    ]
    site.skip_traffic()


async def test_a_delayed_yes_from_before_a_release_does_not_answer_the_next_call_out(site):
    (anna,) = site.phones("Anna")
    incident = await site.activate("watch")
    sent_at = site.clock.now()
    await site.api("releases", {"role": "command"})
    await site.clock.advance(minutes=10)
    await site.api("roles", {"role": "command"})
    await anna.replies(f"{incident['ref']} 1", sent_at=sent_at)
    assert await site.strength("command") == "0/1 calling"
    site.skip_traffic()
