"""People who hold several roles, phones that several share, and several incidents on one phone."""

import pytest

from tests.site.site import PLAN, ROSTER

CHECK = {"title": "Quay check", "every": "1m", "roles": ["command"]}
SHARED = ROSTER.replace("+46701740623", "+46701740622")


def roster(**roles):
    """A role that ends in 2 is held as a reserve."""
    rows = [
        f"{name} Ek,{role.rstrip('2')},{2 if role.endswith('2') else 1},+467017406{number}"
        for number, (name, held) in enumerate((roles | {"Jon": "chief"}).items(), 40)
        for role in held.split()
    ]
    return "\n".join(("name,role,tier,phone", *rows))


def calling(*roles):
    return PLAN.replace("roles: [command]}", f"roles: [{', '.join(roles)}]}}")


THREE = calling("command", "hospital", "scout")


async def posts(site):
    return {person["name"].split()[0]: person["post"] for person in (await site.read())["people"] if person["post"]}


@pytest.mark.parametrize(
    ("people", "is_enough"),
    [
        ({"Ann": "command hospital", "Bo": "hospital scout", "Cia": "command scout"}, True),
        ({"Ann": "command hospital", "Bo": "command scout", "Cia": "command hospital scout"}, True),
        ({"Ann": "command scout", "Bo": "command hospital", "Cia": "command hospital"}, True),
        ({"Ann": "command hospital scout", "Bo": "command", "Cia": "command"}, False),
        ({"Ann": "command hospital", "Bo": "hospital scout"}, False),
        ({"Ann": "command hospital scout", "Bo": "command hospital scout"}, False),
    ],
)
async def test_a_reserve_is_called_at_once_only_if_those_asked_could_not_fill_every_place(open_site, people, is_enough):
    site = await open_site(THREE, roster(**people, Res="scout2"))
    await site.activate("watch")
    assert await site.phones("Res")[0].state() == (None if is_enough else "waiting")
    assert await site.alarms() == []
    site.skip_traffic()


@pytest.mark.parametrize(("versatile", "is_enough"), [(3, True), (2, False)])
async def test_people_with_the_same_roles_are_hope_for_as_many_places_as_they_are(open_site, versatile, is_enough):
    people = {f"P{number}": "command police" for number in range(versatile)}
    site = await open_site(roster=roster(**people, Res="police2"))
    await site.activate("alert")
    assert await site.phones("Res")[0].state() == (None if is_enough else "waiting")
    site.skip_traffic()


async def test_one_yes_moves_a_chain_of_people_and_each_is_told(open_site):
    site = await open_site(THREE, roster(Ann="command hospital", Bo="hospital scout", Cia="command", Dag="scout"))
    ann, bo, cia, dag = site.phones("Ann", "Bo", "Cia", "Dag")
    await site.activate("watch")
    await site.api("answers", {"person": dag.id, "answer": "coming"})
    for phone in (bo, ann):
        await phone.replies("1")
    await dag.replies("2")
    assert await posts(site) == {"Ann": "command", "Bo": "hospital"}
    site.skip_traffic()
    await cia.replies("1")
    assert await posts(site) == {"Ann": "hospital", "Bo": "scout", "Cia": "command"}
    ann.gets_sms("YOUR POST", "Your post: Hospital")
    bo.gets_sms("YOUR POST", "Your post: Scout")
    assert sorted(await site.log("post")) == ["Ann Ek now counts as Hospital", "Bo Ek now counts as Scout"]


@pytest.mark.parametrize(("better_off", "post"), [("command", "hospital"), ("hospital", "command")])
async def test_a_yes_goes_to_the_open_role_with_the_fewest_others_to_hope_for(open_site, better_off, post):
    people = roster(Ann="command hospital", Bo="command", Cia="hospital", Dag=better_off)
    site = await open_site(calling("command", "hospital"), people)
    await site.activate("watch")
    await site.phones("Ann")[0].replies("1")
    assert await posts(site) == {"Ann": post}
    site.skip_traffic()


async def test_a_post_names_only_its_own_radio_channels(open_site):
    site = await open_site(calling("coast-guard", "boat"), roster(Ann="coast-guard boat", Bo="coast-guard"))
    (ann,) = site.phones("Ann")
    await site.activate("watch")
    await ann.gets_sms("Blue 0, Blue 7, VHF 16").replies("1")
    ann.gets_sms("Your post: Lifeboat", "Blue 0, VHF 16")
    site.skip_traffic()


async def test_someone_who_is_coming_fills_a_role_that_is_added_and_no_reserve_is_called(open_site):
    site = await open_site(roster=roster(Ann="command hospital", Bo="command", Res="hospital2"))
    ann, bo = site.phones("Ann", "Bo")
    await site.activate("watch")
    for phone in (ann, bo):
        await phone.gets_sms().replies("1")
    await site.api("roles", {"role": "hospital"})
    ann.gets_sms("Your post: Hospital")
    await site.clock.advance(minutes=10)
    assert await posts(site) == {"Ann": "hospital", "Bo": "command"}


async def test_a_lenders_reserves_are_called_in_turn_while_a_reported_role_waits_for_its_silent(open_site):
    people = roster(Ann="command hospital", Bo="command", Res="hospital2", Spa="hospital2")
    site = await open_site(calling("hospital"), people)
    ann, res, spa, jon = site.phones("Ann", "Res", "Spa", "Jon")
    await site.activate("watch")
    await ann.replies("1")
    await site.api("roles", {"role": "command"})
    await site.clock.advance(minutes=4)
    await jon.replies("7")
    assert [role["covering"] for role in (await site.read())["roles"]] == [False, True]
    await site.clock.advance(minutes=4)
    site.skip_traffic()
    await spa.replies("3")
    await res.replies("2")
    await spa.gets_sms("YOU ARE NEEDED").replies("1")
    ann.gets_sms("Your post: Command")


async def test_after_a_no_a_shared_phone_may_correct_it_until_the_other_holder_is_asked(open_site):
    site = await open_site(roster=SHARED)
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    await bo.replies("2")
    await bo.replies("3")
    assert (await bo.state(), await cia.state()) == ("limited", "waiting")
    await bo.replies("2")
    await site.api("roles/police/call-again", {})
    await site.api("people", {"person": cia.id, "role": "command"})
    await bo.replies("1")
    assert (await bo.state(), await cia.state()) == ("declined", "coming")
    site.skip_traffic()


async def test_a_shared_phone_answers_for_the_holder_whose_role_is_still_open(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740622", "+46701740621") + "Una Ek,command,1,+46701740632,,,\n")
    anna, bo, una = site.phones("Anna", "Bo", "Una")
    await site.activate("alert")
    await una.replies("1")
    await anna.replies("1")
    assert (await anna.state(), await bo.state()) == ("waiting", "coming")
    site.skip_traffic()


async def test_a_phone_that_has_said_yes_is_not_rung_for_its_other_holder(open_site):
    site = await open_site(roster=SHARED)
    bo, dag = site.phones("Bo", "Dag")
    await site.activate("alert")
    dag.gets_sms()
    await bo.gets_sms().replies("1")
    await site.clock.advance(minutes=6)
    bo.gets_nothing()
    site.skip_traffic()


async def test_ringing_back_plays_an_alarm_before_another_incidents_callout(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.replies("2")
    await site.activate("watch", location="sea")
    assert "Command: 0 of 1" in (await jon.rings_back()).text
    site.skip_traffic()


async def test_ringing_back_plays_a_drills_call_for_help_before_a_live_callout(open_site):
    site = await open_site(roster=ROSTER.replace("Jon Borg,chief", "Jon Borg,chief;boat"))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch", drill=True)
    await site.api("statuses", {"person": anna.id, "status": "need_help"})
    await site.activate("watch", location="sea")
    assert "needs assistance" in (await jon.rings_back()).text
    site.skip_traffic()


async def test_ringing_back_plays_an_owed_status_before_a_callout_that_would_take_them_away(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.replies("arrived")
    for title in ("Quay check", "Gate check"):
        await site.api("status-calls", CHECK | {"title": title})
    await site.clock.advance(minutes=1)
    await site.activate("watch", text="Trawler on fire")
    call = await anna.rings_back()
    assert "Quay check, Gate check" in call.text
    await call.presses("5")
    assert "Trawler" in (await anna.rings_back()).text
    site.skip_traffic()


async def test_a_stand_down_names_a_drill_as_one_and_a_live_callout_does_not(site):
    (anna,) = site.phones("Anna")
    drill = await site.activate("watch", drill=True)
    anna.gets_sms()
    first = await site.activate("watch")
    assert drill["ref"] not in anna.gets_sms().text
    await site.api(f"/incidents/{drill['id']}/changes", {"text": "Use gate 3"})
    anna.gets_sms("EXERCISE", f"{first['ref']} (LIVE) goes on, and needs your answer.")
    await site.api("stand-down", {})
    anna.gets_sms(f"{drill['ref']} (exercise) goes on, and needs your answer.")


@pytest.mark.parametrize(("kind", "path"), [("update", "changes"), ("stand_down", "stand-down")])
async def test_sirens_hear_of_each_role_that_is_called_directly(site, kind, path):
    await site.activate("distress", "red")
    await site.api("messages", {"text": "Bring lamps", "roles": ["police"]})
    await site.api("releases", {"role": "hospital", "text": "Nobody is hurt"})
    await site.api("roles/command/call-again", {})
    await site.api(path, {"text": "Afloat"})
    heard = {
        role: [(one["kind"], one["text"]) for one in site.carrier.published(f"alerts/{role}")]
        for role in ("command", "hospital", "agency")
    }
    assert heard == {
        "command": [("callout", ""), ("callout", ""), (kind, "Afloat")],
        "hospital": [("callout", ""), ("stand_down", "Nobody is hurt")],
        "agency": [],
    }
    assert [(one["kind"], one["text"]) for one in site.carrier.published("messages/police")] == [
        ("message", "Bring lamps")
    ]
    site.skip_traffic()
