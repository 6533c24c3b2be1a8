"""What operators and coordinators do beyond the plan."""


async def test_a_role_added_by_hand_climbs_its_ladder_and_its_need_can_be_raised(site):
    anna, finn, gro = site.phones("Anna", "Finn", "Gro")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.api("roles", {"role": "boat"})
    await finn.gets_sms("WATCH").replies("1")
    await site.api("roles", {"role": "boat"}, status=409)
    await site.api("roles", {"role": "boat", "need": 2})
    gro.gets_sms("WATCH")
    assert await site.strength("boat") == "1/2 calling"


async def test_someone_from_outside_the_roster_is_called_and_chased(site):
    await site.activate("watch")
    await site.api("people", {"role": "command", "name": "Dr Moen", "phone": "+46 70 174 06 40"})
    await site.clock.advance(minutes=2)
    assert [sent.channel for sent in site.unread() if sent.outgoing.address == "+46701740640"] == ["sms", "voice"]
    site.skip_traffic()


async def test_a_message_goes_to_the_chosen_roles_except_those_who_declined(site):
    bo, cia, dag = site.phones("Bo", "Cia", "Dag")
    await site.activate("alert")
    await bo.replies("2")
    site.skip_traffic()
    await site.api("messages", {"roles": ["police"], "text": "Use gate 5"}, role="coordinator")
    for phone in (cia, dag):
        phone.gets_sms("MESSAGE", "Use gate 5")
    assert site.carrier.published("messages/police", text="Use gate 5")


async def test_a_handover_is_announced_and_the_post_stays_filled(site):
    anna, bo, cia, jon = site.phones("Anna", "Bo", "Cia", "Jon")
    await site.activate("alert")
    await anna.replies("1")
    site.skip_traffic()
    await site.api("handovers", {"role": "command", "to": jon.id})
    anna.gets_sms("RELEASED")
    jon.gets_sms("ALERT", "Gate 2")
    for phone in (jon, bo, cia):
        phone.gets_sms("HANDOVER", "Command: Anna Ek -> Jon Borg")
    assert await site.strength("command") == "1/1 filled"
    assert await site.log("role_reopened") == []


async def test_check_in_and_check_out_times_are_kept(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.api("check-outs", {"person": anna.id}, status=409)
    await site.clock.advance(minutes=12)
    await anna.replies("arrived")
    await site.api("stand-down", {})
    anna.gets_sms("STAND DOWN")
    await site.clock.advance(minutes=30)
    await site.api("check-outs", {"person": anna.id})
    record = await anna.record()
    assert (record["checked_in_at"], record["checked_out_at"]) == ("2027-01-15T08:12:00Z", "2027-01-15T08:42:00Z")
