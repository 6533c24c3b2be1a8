from datetime import UTC, datetime

import pytest

from config.refusals import Refusal
from rosters.duty.importing import read_calendar
from rosters.person import Membership, Person
from rosters.roster import Roster

NAMES = {"bo": "Bo Lind", "ek": "Bo Lind Ek", "finn": "Finn Sjö"}
ROSTER = Roster(Person(key, name, (Membership("boat"),), email=f"{key}@example.org") for key, name in NAMES.items())
NOW = datetime(2027, 3, 20, tzinfo=UTC).timestamp()
DAY = "DTSTART;VALUE=DATE:20270322|SUMMARY:Finn Sjö"


def ics(*events):
    body = "".join(f"BEGIN:VEVENT|{event}|END:VEVENT|" for event in events)
    return f"BEGIN:VCALENDAR|VERSION:2.0|{body}END:VCALENDAR|".replace("|", "\r\n")


def shifts(text, encoding="utf-8"):
    calendar = read_calendar(text.encode(encoding), ROSTER, "boat", "Europe/Oslo", NOW, 30)
    return [
        (f"{datetime.fromtimestamp(one.start, UTC):%d %H}", (one.end - one.start) / 3600, *one.people)
        for one in calendar.expanded
    ]


def test_a_series_with_exceptions_across_daylight_saving():
    zone = ";TZID=Europe/Oslo:202703"
    assert shifts(
        ics(
            f"UID:1|DTSTART{zone}26T200000|DTEND{zone}27T080000|RRULE:FREQ=DAILY;COUNT=6|EXDATE{zone}28T200000"
            "|SUMMARY:Watch: bo lind",
            f"UID:1|RECURRENCE-ID{zone}29T200000|DTSTART{zone}29T220000|DURATION:PT2H|SUMMARY:Bo Lind Ek",
            f"UID:1|RECURRENCE-ID{zone}30T200000|DTSTART{zone}30T200000|STATUS:CANCELLED",
        )
    ) == [("26 19", 12, "bo"), ("27 19", 11, "bo"), ("29 20", 2, "ek"), ("31 18", 12, "bo")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_all_day_and_floating_events_are_local(encoding):
    text = ics(DAY.replace("0322", "0328"), "DTSTART:20270322T080000|DTEND:20270322T160000|SUMMARY:Bo Lind")
    assert shifts(text, encoding) == [("22 07", 8, "bo"), ("27 23", 23, "finn")]


def test_the_organiser_and_those_who_declined_are_not_on_duty():
    people = (
        "ORGANIZER:mailto:ek@example.org|ATTENDEE:mailto:ek@example.org|ATTENDEE:MAILTO:Bo@example.org"
        "|ATTENDEE;PARTSTAT=DECLINED:mailto:finn@example.org"
    )
    assert shifts(ics(f"DTSTART;VALUE=DATE:20270322|{people}")) == [("21 23", 24, "bo")]


def test_everyone_unmatched_is_refused_at_once():
    with pytest.raises(Refusal, match=r"(?s)(?=.*Ulf Ny)(?=.*who@example\.org)"):
        shifts(ics(DAY.replace("Finn Sjö", "Ulf Ny"), f"{DAY}|ATTENDEE:mailto:who@example.org"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ics(f"{DAY}|RRULE:FREQ=SECONDLY"), "SECONDLY"),
        (ics(f"{DAY}|RRULE:FREQ=DAILY;INTERVAL=0"), "INTERVAL=0"),
        (ics(f"{DAY}|RRULE:FREQ=DAILY;BYMINUTE=1,2,3"), "BYMINUTE"),
        (ics(f"{DAY}|RRULE:FREQ=HOURLY".replace("2027", "1900")), "200,000"),
        (ics(f"{DAY}|EXDATE:soon"), "EXDATE"),
        (ics(f"{DAY}|DTEND;VALUE=DATE:20270321"), "ends before"),
        (ics("DTSTART;TZID=Mars/Base:20270322T080000"), "Mars/Base"),
        (ics("DTSTART:20270322T080000|SUMMARY:Bo Lind"), "no length"),
        (ics(DAY)[:-20], "END:VCALENDAR"),
        (ics(), "no shift"),
        pytest.param(" " * 2_000_001, "2,000,000", id="large"),
    ],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(Refusal, match=cause):
        shifts(text)
