"""The duty team comes in, the response grows, and the bell keeps the day."""

import pytest

from config.example_sites import example_plan, example_roster
from tests.scenarios.steps import instant

DUTY_TEAM = ("Ingrid", "Bjørn", "Åse", "Håkon", "Sunniva", "Øystein", "Kari")

# The procedure's day from mid-morning: the time, the meeting, its leader, and the example's minutes of warning.
UNTIL_MIDNIGHT = [
    ("11:00", "Statusmøte", "Beredskapsleder", 5),
    ("12:00", "Taktikkmøte", "Leder Plan og miljø", 5),
    ("15:00", "Statusmøte", "Beredskapsleder", 5),
    ("17:00", "Planmøte", "Leder Plan og miljø", 5),
    ("19:00", "Vaktskifte med brief", "Beredskapsleder", 5),
    ("21:00", "Frist for godkjent aksjonsplan", "Leder Plan og miljø", 30),
    ("22:00", "Ordremøte med enhetene i felt", "Leder Operasjon", 10),
]
BEFORE_THE_CHANGE = [("01:00", "Statusmøte natt", "Leder Plan og miljø", 5)]
AFTER_THE_CHANGE = [
    ("03:00", "Statusmøte natt", "Leder Plan og miljø", 5),
    ("05:00", "Statusmøte natt", "Leder Plan og miljø", 5),
    ("06:30", "Statusmøte med innsatsledere", "Leder Operasjon", 10),
    ("07:00", "Vaktskifte med brief", "Beredskapsleder", 5),
    ("09:00", "Mål- og strategimøte", "Leder Plan og miljø", 5),
]


def bells(site):
    return [(sent.at, sent.payload["kind"], sent.payload["title"]) for sent in site.carrier.to("mqtt", "bell")]


async def the_rest_arrive(site):
    for person in (await site.read())["people"]:
        if person["state"] == "waiting" and "1/1" not in await site.strength(person["roles"][0]):
            await site.api("answers", {"person": person["id"], "answer": "arrived"})


@pytest.mark.parametrize(
    ("eve", "day", "old", "new"),
    [("2027-03-27", "2027-03-28", "+01:00", "+02:00"), ("2027-10-30", "2027-10-31", "+02:00", "+01:00")],
    ids=["spring", "autumn"],
)
async def test_each_bell_of_the_day_rings_once_across_a_clock_change(open_site, eve, day, old, new):
    without_reliefs = example_plan("oil-spill-staff").decode().replace("&shift 12h", "&shift 2d")
    site = await open_site(without_reliefs, example_roster("oil-spill-staff").decode())
    site.clock.time = instant(f"{eve}T10:00{old}")
    await site.activate("response", location="Nordfeltet", phase="phase-3")
    await the_rest_arrive(site)
    site.skip_traffic()

    await site.clock.advance_to(f"{day}T10:00{new}")

    parts = [(eve, old, UNTIL_MIDNIGHT), (day, old, BEFORE_THE_CHANGE), (day, new, AFTER_THE_CHANGE)]
    meetings = [(instant(f"{date}T{at}{offset}"), *rest) for date, offset, part in parts for at, *rest in part]
    assert bells(site) == [
        bell for at, title, _, warn in meetings for bell in ((at - 60 * warn, "warning", title), (at, "ring", title))
    ]
    rings = site.carrier.published("bell", kind="ring")
    assert [(instant(ring["at"]), ring["leader"]) for ring in rings] == [(at, leader) for at, _, leader, _ in meetings]
    for phone in site.phones("Håkon", "Kari", "Trygve"):
        assert phone.gets_sms("Ordremøte", "22:00").at == instant(f"{eve}T21:50{old}")
        assert phone.gets_sms("Statusmøte med innsatsledere", "06:30").at == instant(f"{day}T06:20{new}")
    assert not await site.alarms()


async def test_a_post_is_relieved_after_twelve_hours(open_example):
    site = await open_example("oil-spill-staff")
    holder, relief = site.phones("Bjørn", "Solveig")
    site.clock.time = instant("2027-01-15T07:00+01:00")
    await site.activate("response", location="Nordfeltet")
    await the_rest_arrive(site)
    site.skip_traffic()

    await site.clock.advance_to("2027-01-15T18:01+01:00")
    await relief.gets_sms("19:00", "Beredskapsrommet").replies("1")
    await site.clock.advance_to("2027-01-15T19:00+01:00")
    await relief.replies("på plass")
    assert await site.log("handover") == [f"Leder Logistikk: {holder.name} -> {relief.name}"]
    assert (await holder.state(), await site.strength("logistics-leader")) == ("released", "1/1 filled")
    site.skip_traffic()


async def test_from_the_first_response_to_stand_down(open_example):
    site = await open_example("oil-spill-staff")
    leader, *team = site.phones(*DUTY_TEAM)
    commander, assistant, reserve = site.phones("Trygve", "Astrid", "Sindre")
    site.clock.time = instant("2027-01-15T09:10+01:00")
    assert (await site.activate("response", location="Nordfeltet"))["phase"] == "phase-2"

    # The post's phone gets one SMS; the shared mailbox gets a mail for each person.
    await leader.gets_sms("OLJEVERNAKSJON Nordfeltet", "Beredskapsrommet").replies("1")
    assert len(site.carrier.to("email", "plan@example.org")) == 2
    assert await site.strength("directors") == "0/0 informed"
    *in_time, too_far = team
    for phone in (*in_time, commander, assistant):
        await phone.gets_sms("OLJEVERNAKSJON").replies("kommer 30 min")
    await too_far.gets_sms().replies("kommer 90 min")
    assert await site.strength("operations-coordinator") == "0/1 calling"
    await site.clock.advance(5)
    await reserve.gets_sms("OLJEVERNAKSJON").replies("1")
    assert {role["state"] for role in (await site.read())["roles"]} == {"filled", "informed"}
    site.skip_traffic()

    # Every post is manned, so the leader calls the first meeting. Phase 2 has no others.
    await site.clock.advance_to("2027-01-15T09:35+01:00")
    for person in (await site.read())["people"]:
        if person["state"] == "coming":
            await site.api("answers", {"person": person["id"], "answer": "arrived"})
    await site.api("meetings", {"title": "Første møte", "at": "09:45", "leader": "leader"})
    await site.clock.advance_to("2027-01-15T11:30+01:00")
    await site.api("bell", {"title": "Viktig informasjon", "in": "3m"})
    await site.clock.advance(minutes=10)

    await site.api("changes", {"phase": "phase-3"})
    leader.gets_sms("ENDRING", "Fase 3")
    assert "ENDRING" not in site.phones("Oddvar")[0].gets_sms("Fase 3").text
    await the_rest_arrive(site)
    assert [role["state"] for role in (await site.read())["roles"]].count("filled") == 21
    await site.clock.advance_to("2027-01-15T13:00+01:00")
    site.skip_traffic()

    await site.api("stand-down", {})
    await site.clock.advance(hours=24)
    for phone in (leader, *team, commander, assistant, reserve):
        phone.gets_sms("AVBLÅST")
    assert ["AVBLÅST" in sent.text for sent in site.unread()] == [True] * 13  # the posts of phase 3, and a director
    site.skip_traffic()
    assert bells(site) == [
        (instant(f"2027-01-15T{at}+01:00"), kind, title)
        for title, warning, ring in [
            ("Første møte", "09:40", "09:45"),
            ("Viktig informasjon", "11:30", "11:33"),
            ("Taktikkmøte", "11:55", "12:00"),
        ]
        for at, kind in ((warning, "warning"), (ring, "ring"))
    ]
