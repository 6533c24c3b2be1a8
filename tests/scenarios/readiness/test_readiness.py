"""Finding out that the list is wrong before a call-out does."""

from policies.exchange.outcomes import Refused
from tests.site.site import PLAN, ROSTER

MONTHLY = PLAN + "tests:\n  monthly: {day: 1st Tuesday, at: 19:00, roles: [command], channels: sms}\n"


def with_rule(rule):
    return PLAN.replace("callouts:", f"callouts:\n  - {rule}")


async def gaps(site):
    (plan,) = (await site.api("/readiness"))["plans"]
    return {gap["role"]: (gap["kind"], gap["available"], gap["now"]) for gap in plan["gaps"]}


async def people(site):
    return {person["name"]: person["kind"] for person in (await site.api("/readiness"))["people"]}


async def test_a_sound_roster_is_ready(site):
    readiness = await site.api("/readiness")
    assert (readiness["ready"], readiness["people"], await gaps(site)) == (True, [], {})


async def test_people_with_no_route_or_in_a_tier_never_called_do_not_count(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "").replace("police,2", "police,3"))
    assert await gaps(site) == {"police": ("short", 1, True)}
    assert await people(site) == {"Cia Holm": "no_route"}
    assert not (await site.api("/readiness"))["ready"]


async def test_one_person_cannot_fill_two_roles_that_are_called_together(open_site):
    roster = ROSTER.replace("Anna Ek,command", 'Anna Ek,"command, hospital"').replace("Dal,hospital", "Dal,scout")
    assert await gaps(await open_site(roster=roster)) == {"hospital": ("shared_people", 0, True)}


async def test_people_who_are_out_on_a_live_incident_are_not_ready_for_another(site):
    ref = (await site.activate("watch"))["ref"]
    await site.phones("Anna")[0].gets_sms().replies("1")
    readiness = await site.api("/readiness")
    (gap,) = readiness["plans"][0]["gaps"]
    assert (readiness["ready"], readiness["committed"]) == (False, [{"ref": ref, "people": 1}])
    assert (gap["role"], gap["available"], gap["committed_to"]) == ("command", 0, [ref])
    assert f"out on {ref}" in gap["text"]
    await site.api("stand-down", {})
    site.skip_traffic()
    assert await gaps(site) == {}


async def test_a_drill_takes_nobody_and_a_concurrent_role_keeps_those_who_are_out(open_site):
    site = await open_site(PLAN.replace("need: 2", "need: 2\n    concurrent: yes"))
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("watch", drill=True)
    await site.api("answers", {"person": anna.id, "answer": "coming"})
    await site.activate("alert")
    for phone in (bo, cia):
        await site.api("answers", {"person": phone.id, "answer": "coming"})
    site.skip_traffic()
    assert (await gaps(site), (await site.api("/readiness"))["committed"]) == ({}, [])


async def test_a_role_that_alarms_would_wake_needs_somebody_who_can_be_reached(open_site):
    plan = PLAN.replace("  chief: Duty chief", "  chief: Duty chief\n  director: Director") + "alarms_to: director\n"
    readiness = await (await open_site(plan)).api("/readiness")
    (gap,) = readiness["plans"][0]["gaps"]
    assert (readiness["ready"], gap["role"], gap["wakes"]) == (False, "director", True)


async def test_a_rules_need_is_checked_at_the_hour_that_it_holds(open_site):
    site = await open_site(with_rule("{when: {days: sat, hours: 22:00-06:00}, roles: police, need: 4}"))
    (gap,) = (await site.api("/readiness"))["plans"][0]["gaps"]
    assert (gap["role"], gap["need"], gap["available"], gap["now"]) == ("police", 4, 3, False)
    assert gap["at"].startswith("2027-01-16T00:00")


async def test_mutual_aid_needs_its_people_too(open_site):
    site = await open_site(with_rule("{when: {short: police}, roles: scout, need: 2}"))
    assert await gaps(site) == {"scout": ("short", 1, True)}


async def test_an_informed_role_needs_one_person_who_may_fill_another(open_site):
    plan = with_rule("{roles: mayor, order: inform}").replace("  scout:", "  mayor: {label: Mayor, need: 3}\n  scout:")
    site = await open_site(plan, ROSTER.replace("Anna Ek,command", 'Anna Ek,"command, mayor"'))
    assert await gaps(site) == {}
    await site.load(roster=ROSTER)
    assert await gaps(site) == {"mayor": ("short", 0, True)}


async def test_a_shift_with_nobody_to_relieve_it_is_a_warning(open_site):
    plan = PLAN.replace("within: 20m", "shift: 8h").replace("need: 2", "need: 2\n    shift: 8h")
    site = await open_site(plan)
    assert await gaps(site) == {"police": ("no_relief", 1, True)}
    assert (await site.api("/readiness"))["ready"]


async def test_an_opt_out_is_shown(site):
    await site.phones("Cia")[0].replies("STOP")
    assert await people(site) == {"Cia Holm": "opted_out"}


async def test_a_test_reaches_every_tier_reports_each_channel_and_feeds_readiness(site):
    bo, cia, dag = site.phones("Bo", "Cia", "Dag")
    site.carrier.spoil("sms", dag.number, Refused("The number is a landline"))
    test = await site.api("/tests", {"plan": "port", "roles": ["Police"], "answer_within": "10m"}, status=201)
    await site.clock.advance(20)
    sms = bo.gets_sms("EXERCISE\nCOMMUNICATIONS TEST", "7")
    assert "WATCH" not in sms.text
    await sms.replies("7")
    await site.http.post(bo.gets_mail().link, data={"confirm": "yes"})
    await site.clock.advance(20)
    assert "confirmed" in (await cia.gets_call().presses("7")).text
    site.skip_traffic()
    await site.api(f"/incidents/{test['id']}/changes", {"stage": "alert"}, status=409)
    await site.clock.advance(hours=1)

    report = await site.api(f"/tests/{test['ref']}")
    assert (report["running"], report["confirmed"]) == (False, 2)
    assert [tuple(one.values()) for one in report["channels"]] == [
        ("sms", 3, 2, 1, 20),
        ("voice", 3, 1, 1, 40),
        ("email", 1, 1, 1, 20),
    ]
    assert report["people"][0]["channels"][0]["reason"] == "The number is a landline"
    assert await people(site) == {"Dag Berg": "silent_in_test"}
    assert not [sent for sent in site.carrier.sent if sent.channel == "mqtt"]

    await site.api("/tests", {"plan": "port", "roles": ["police"], "channels": ["sms"]})
    await dag.replies("ok")
    site.skip_traffic()
    await site.clock.advance(hours=1)
    assert "Dag Berg" not in await people(site)


async def test_a_test_gives_way_to_a_live_incident(site):
    (anna,) = site.phones("Anna")
    await site.api("/tests", {"plan": "port", "roles": ["command"], "channels": ["sms"]})
    anna.gets_sms("TEST")
    await site.activate("watch")
    await anna.gets_sms("WATCH").replies("1")
    assert await anna.state() == "coming"
    assert await people(site) == {}
    await site.api("/tests", {"plan": "port"}, status=409)


async def test_a_scheduled_test_runs_once_and_not_long_after_its_time(open_site):
    site = await open_site(MONTHLY)
    (anna,) = site.phones("Anna")
    await site.clock.advance(60)
    await site.restart(down_for=18 * 86400 + 10 * 3600)  # to Tuesday 2 February, 18:01
    await site.clock.advance(minutes=58)
    anna.gets_nothing()
    await site.clock.advance(minutes=1)
    anna.gets_sms("COMMUNICATIONS TEST")
    await site.restart()
    await site.restart(down_for=28 * 86400 + 8 * 3600)  # to 03:00, the night after the next one
    anna.gets_nothing()


async def test_a_gap_later_in_the_week_and_an_overdue_review_are_found(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.api("/roster/absences", {"person": gro.id, "until": "2027-01-25"})
    shift = {"replaces": finn.id, "person": gro.id, "from": "2027-01-18T08:00", "to": "2027-01-19T08:00"}
    await site.api("/roster/duty/boat/overrides", shift)
    assert await gaps(site) == {"boat": ("nobody_on_duty", 0, False)}

    await site.api("/roster/imports", content=ROSTER.encode())
    await site.restart(down_for=366 * 86400)
    assert "Police" in [review["organisation"] for review in (await site.api("/readiness"))["overdue_reviews"]]
