"""The times that the board, its chart and the retained topics show."""

import pytest

from policies.exchange.outcomes import Deferred, Refused
from tests.scenarios.roles.test_ladders import with_ladder
from tests.site.radio import PATCHED_PLAN
from tests.site.site import PLAN

CHECK = {"title": "Quay check", "every": "10m", "roles": ["command"], "answer_within": "15s"}
PATCH = "  initial: [all]\n  patches: {link: {join: [sea-talk, vhf-16], within: 10s, when: {phase: long}}}\n"


def strength_history(site):
    """What the chart is drawn from: seconds since the start, places filled, places needed."""
    history = site.hub.engine.state.incidents[site.incident["id"]].overview.strength
    return [(round(at - history[0][0], 3), have, need) for at, have, need in history]


async def test_the_chart_has_a_point_for_each_change_and_one_for_a_burst(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    for waited, phone, reply in [(0.2, anna, "1"), (0.3, bo, "1"), (9, bo, "1"), (1, cia, "1"), (0.5, cia, "2")]:
        await site.clock.advance(waited)
        await phone.replies(reply)
    assert strength_history(site) == [(0, 0, 3), (0.2, 1, 3), (0.5, 2, 3), (10.5, 3, 3), (11, 2, 3)]
    for waited, reply in [(0.4, "1"), (0.1, "2")]:
        await site.clock.advance(waited)
        await cia.replies(reply)
    assert strength_history(site)[3:] == [(10.5, 3, 3), (11.4, 3, 3), (11.5, 2, 3)]
    site.skip_traffic()


async def test_a_long_chart_drops_the_point_that_lies_closest_to_its_neighbours(site):
    await site.activate("watch")
    anna = {"person": site.phones("Anna")[0].id, "answer": "arrived"}
    for path, body in [("answers", anna), ("roles", {"role": "agency"}), ("relays/agency", {})]:
        await site.clock.advance(5)
        await site.api(path, body)
    times = [at for at, _, _ in strength_history(site)]
    while len(times) <= 120:
        waited = 2 if len(times) in (50, 51) else 5
        await site.clock.advance(waited)
        await site.api("roles", {"role": "agency", "need": 2 + len(times) % 2})
        times.append(times[-1] + waited)
    site.skip_traffic()
    assert [at for at, _, _ in strength_history(site)] == times[:50] + times[51:]


async def test_a_role_is_manned_when_the_last_that_it_needs_arrives_and_promised_anew_after_a_vacancy(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone, answer in [(anna, "coming"), (anna, "declined"), (bo, "arrived"), (cia, "coming"), (anna, "coming")]:
        await site.clock.advance(10)
        await site.api("answers", {"person": phone.id, "answer": answer})
    for phone in (dag, cia, anna):
        await site.clock.advance(60)
        await site.api("answers", {"person": phone.id, "answer": "arrived"})
    incident = await site.read()
    assert [(role["filled_at"], role["manned_at"]) for role in incident["roles"]] == [
        ("2027-01-15T08:00:10Z", "2027-01-15T08:03:50Z"),
        ("2027-01-15T08:00:40Z", "2027-01-15T08:01:50Z"),
    ]
    assert (incident["promised_at"], incident["manned_at"]) == ("2027-01-15T08:00:50Z", "2027-01-15T08:03:50Z")
    site.skip_traffic()


async def test_a_burst_of_answers_is_one_publication_and_the_topics_are_cleared_a_day_after_the_end(site):
    await site.activate("alert")
    topics = [f"{family}/{site.incident['id']}" for family in ("incidents", "radio")]
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.replies("arrived")
    await site.clock.advance(1)
    await site.api("stand-down", {})
    await site.clock.advance(hours=24)
    start = site.carrier.sent[0].at
    assert [[(sent.at - start, bool(sent.text)) for sent in site.carrier.to("mqtt", topic)] for topic in topics] == [
        [(0, True), (0.25, True), (1, True), (86401, False)],
        [(0, True), (1, True), (86401, False)],
    ]
    site.skip_traffic()


@pytest.mark.parametrize(("minutes", "counts"), [(20, True), (21, False)])
@pytest.mark.parametrize("mishap", ["delayed", "lost"])
async def test_the_time_allowed_runs_from_the_first_message_that_got_through(site, mishap, minutes, counts):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    if mishap == "delayed":
        site.carrier.spoil("sms", finn.number, Deferred("Busy", retry_after=60))
    await site.activate("watch", location="sea")
    await site.clock.advance(60)
    if mishap == "lost":
        await finn.gets_sms().is_reported("failed", reason="Barred")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": minutes})
    assert (await finn.record())["counts"] == counts
    site.skip_traffic()


async def test_after_a_move_an_eta_that_has_passed_is_dropped_and_the_time_allowed_starts_anew(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 5})
    await site.clock.advance(minutes=15)
    assert await site.alarms("responder_overdue")
    await site.api("changes", {"stage": "alert", "location": "quay"})
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.replies("arrived")
    assert ((await finn.record())["eta_minutes"], await site.alarms()) == (None, [])
    site.skip_traffic()
    await site.clock.advance(59, minutes=19)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE")


async def test_a_yes_after_an_eta_has_passed_keeps_it_only_for_someone_who_was_on_their_way(site):
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    for phone, answer in [(bo, "coming"), (cia, "limited")]:
        await site.api("answers", {"person": phone.id, "answer": answer, "eta_minutes": 1})
    await site.clock.advance(minutes=1)
    for phone in (bo, cia, bo):
        await site.api("answers", {"person": phone.id, "answer": "coming"})
    assert [(await phone.record())["expected_at"] for phone in (bo, cia)] == ["2027-01-15T08:01:00Z", None]
    site.skip_traffic()


async def test_an_accepted_eta_is_overdue_ten_minutes_after_it_and_not_at_the_time_allowed(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 25})
    await site.api("answers", {"person": finn.id, "answer": "coming", "eta_minutes": 30})
    assert [(alarm["role"], alarm["person"], alarm["text"][-36:]) for alarm in await site.alarms()] == [
        ("boat", finn.id, "at 08:30, which is too late to count")
    ]
    await site.api("accept-eta", {"person": finn.id})
    site.skip_traffic()
    await site.clock.advance(59, minutes=39)
    finn.gets_nothing()
    await site.clock.advance(1)
    finn.gets_sms("OVERDUE", "1=coming")


async def test_someone_overdue_and_silent_wakes_the_chief_within_the_plans_own_limit(open_site):
    plan = PLAN.replace("within: 20m", "within: 20m, check_in: yes") + "confirm_within: 30s\n"
    site = await open_site(plan)
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await finn.replies("1")
    await site.clock.advance(59, minutes=20)
    assert await site.alarm_texts() == ["Finn Sjö (Lifeboat) has not arrived or answered, and no longer counts"]
    site.skip_traffic()
    await site.clock.advance(1)
    jon.is_woken(f"Overdue and silent: Finn Sjö, Lifeboat, {finn.number}")


async def test_a_relay_a_status_call_and_a_patch_wait_no_longer_than_their_own_limits(open_site):
    plan = with_ladder("channels: [sms], wait: 20s", "report_to: chief")
    site = await open_site(plan.replace("  initial: [all]\n", PATCH))
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    for path, body, waited, words in [
        ("roles", {"role": "agency"}, 40, "Environment agency 0/1"),
        ("status-calls", CHECK, 630, "No answer to a status call: Command"),
        ("changes", {"phase": "long"}, 20, "Radio patch not up: Blue 7 + VHF 16"),
    ]:
        await site.api(path, body)
        await site.clock.advance(waited - 1)
        jon.gets_nothing()
        await site.clock.advance(1)
        await jon.is_woken(words).replies("7")
    site.skip_traffic()


@pytest.mark.parametrize(
    ("channel", "drill", "wakes"), [("sms", False, True), ("email", False, False), ("sms", True, False)]
)
async def test_an_outage_wakes_only_for_phones_and_only_in_a_live_incident(site, channel, drill, wakes):
    anna, jon = site.phones("Anna", "Jon")
    address = anna.email if channel == "email" else anna.number
    site.carrier.spoil(channel, address, *[Refused("Suspended", provider_fault=True)] * 9)
    await site.activate("watch", drill=drill)
    await site.clock.advance(minutes=1)
    assert ["Sending is failing: SMS" in sent.text for sent in site.carrier.to("voice", jon.number)] == [True] * wakes
    site.skip_traffic()


async def test_the_plans_status_call_returns_with_its_stage_unless_it_was_stopped_by_hand(open_site):
    site = await open_site(
        PLAN + "status_calls: {check: {title: Check, every: 15m, roles: [boat], when: {phase: first}}}\n"
    )
    await site.activate("watch", location="sea")
    await site.phones("Finn")[0].replies("arrived")

    async def next_round_after(change):
        await site.clock.advance(60)
        calls = (await site.api("changes", change))["status_calls"]
        return calls[0]["next_at"] if calls else None

    assert await next_round_after({"text": "Towing"}) == "2027-01-15T08:15:00Z"
    assert await next_round_after({"phase": "long"}) is None
    assert await next_round_after({"phase": "first"}) == "2027-01-15T08:18:00Z"
    await site.api("status-calls/check/stop", {})
    assert await next_round_after({"text": "Afloat"}) is None
    site.skip_traffic()


@pytest.mark.parametrize(("late", "next_at"), [(299, "08:20:00"), (300, "08:25:00")])
async def test_a_late_round_keeps_the_rhythm_unless_the_next_would_follow_too_soon(site, late, next_at):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await site.api("status-calls", CHECK)
    await site.restart(down_for=600 + late)
    anna.gets_call("Quay check")
    assert (await site.read())["status_calls"][0]["next_at"] == f"2027-01-15T{next_at}Z"


async def test_whoever_makes_a_patch_is_told_when_it_fails_anew_and_not_at_each_report(open_site):
    site = await open_site(PATCHED_PLAN.replace("when: {stage: distress}}", "by: scout, when: {stage: distress}}"))
    (ida,) = site.phones("Ida")
    await site.activate("distress")
    site.skip_traffic()
    await site.api("patches/sea-land", {"state": "failed"})
    ida.is_woken("RADIO PATCH", "Blue 7 + VHF 16")
    await site.api("patches/sea-land", {"state": "down"})
    await ida.replies("7")
    await site.api("patches/sea-land", {"state": "down"})
    ida.gets_nothing()
    await site.api("patches/sea-land", {"state": "failed"})
    ida.is_woken("RADIO PATCH")
    await site.api("changes", {"stage": "alert"})
    await site.api("patches/sea-land", {"state": "down"})
    assert await site.alarms() == []
    site.skip_traffic()


@pytest.mark.parametrize(("since", "follows"), [(3599, True), (3600, False)])
async def test_a_finished_incident_follows_a_step_back_only_while_receipts_may_come(site, since, follows):
    site.carrier.receipts = False
    await site.activate("watch")
    await site.api("stand-down", {})
    await site.clock.advance(since)
    await site.clock.step(-90)
    entry = "tocsin: The clock was set back by 1m30s. Earlier entries keep the time that it showed"
    assert await site.signed_log("clock") == [entry] * follows
    site.skip_traffic()


async def test_a_meeting_is_announced_with_its_time_leader_and_agenda_and_called_off_without(open_site):
    meeting = "{title: Daily, at: '08:30', roles: [command], channels: [sms], leader: command, agenda: [Tide, Fuel]}"
    site = await open_site(PLAN + f"meetings: {{daily: {meeting}}}\n")
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await site.clock.advance(minutes=25)
    anna.gets_sms("MEETING", "08:30 Daily (Command)\n- Tide\n- Fuel")
    await site.api(f"meetings/{(await site.read())['meetings'][0]['id']}/cancel", {})
    assert "Tide" not in anna.gets_sms("MEETING CANCELLED", "08:30 Daily (Command)").text


async def test_a_meeting_that_a_wrong_clock_jumped_over_is_shown_as_planned_again(open_site):
    site = await open_site(PLAN + "meetings: {daily: {title: Daily, at: '08:30'}}\n")
    await site.activate("watch")
    await site.phones("Anna")[0].gets_sms().replies("arrived")
    await site.clock.step(7200)
    await site.clock.step(-7200)
    first = (await site.read())["meetings"][0]
    assert (first["at"], first["state"]) == ("2027-01-15T08:30:00Z", "planned")
