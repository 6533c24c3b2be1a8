from datetime import UTC, datetime

import pytest

from config.refusals import Refusal
from rosters.duty.importing import read_rota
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
    calendar = read_rota(text.encode(encoding), ROSTER, "boat", "Europe/Oslo", NOW, 30).calendar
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


SERIES = "UID:s|DTSTART;VALUE=DATE:20270322|RRULE:FREQ=DAILY;COUNT=2|SUMMARY:Duty Bo Lind"


@pytest.mark.parametrize(
    ("summary", "instead"),
    [
        ("Canceled: Duty Bo Lind", []),
        ("Bo Lind on holiday", []),
        ("bo@example.org í fríi", []),
        ("Finn Sjö (covering for Bo Lind)", [("21 23", 24, "finn")]),
        ("Bo Lind krank, vertreten durch Finn Sjö", [("21 23", 24, "finn")]),
    ],
)
def test_an_event_takes_someone_out_of_a_series(summary, instead):
    assert shifts(ics(SERIES, DAY.replace("Finn Sjö", summary))) == [*instead, ("22 23", 24, "bo")]


@pytest.mark.parametrize(
    "summary",
    ["Finn Sjö subbing Bo Lind", "Bo Lind -> Finn Sjö", "Finn Sjö, Bo Lind sick", "Holiday duty Bo Lind", "Bo Lind?"],
)
def test_a_summary_with_two_readings_is_refused(summary):
    with pytest.raises(Refusal, match="does not say clearly"):
        shifts(ics(DAY.replace("Finn Sjö", summary)))


def test_an_unknown_word_is_warned_of():
    rota = read_rota(ics(f"{DAY} dentist").encode(), ROSTER, "boat", "Europe/Oslo", NOW, 30)
    assert ["'dentist'" in str(warning) for warning in rota.warnings] == [True]


@pytest.mark.parametrize("until", ["20270323T230000Z", "20270324T235959Z", "20270324T225959Z", "20270324"])
def test_an_all_day_series_ends_on_its_last_day(until):
    series = f"{DAY}|RRULE:FREQ=DAILY;UNTIL={until}|EXDATE:20270322T230000Z"
    assert shifts(ics(series)) == [("21 23", 24, "finn"), ("23 23", 24, "finn")]


def test_a_later_revision_replaces_an_event():
    assert shifts(ics(f"UID:1|{DAY}", f"UID:1|SEQUENCE:1|{DAY}".replace("Finn Sjö", "Bo Lind"))) == [
        ("21 23", 24, "bo")
    ]


@pytest.mark.parametrize("zone", ["", ";TZID=Europe/Oslo"])
def test_bare_days_end_and_change_a_timed_series(zone):
    series = f"UID:1|DTSTART{zone}:20270322T080000|DURATION:PT8H|RRULE:FREQ=DAILY;UNTIL=20270324|SUMMARY:Bo Lind"
    swap = f"UID:1|RECURRENCE-ID{zone}:20270323T000000|DTSTART{zone}:20270323T080000|DURATION:PT8H|SUMMARY:Finn Sjö"
    assert shifts(ics(series, swap)) == [("22 07", 8, "bo"), ("23 07", 8, "finn"), ("24 07", 8, "bo")]


def test_someone_who_passed_a_shift_on_is_not_on_duty():
    assert shifts(ics(f"{DAY}|ATTENDEE;PARTSTAT=DELEGATED:mailto:bo@example.org")) == [("21 23", 24, "finn")]
    with pytest.raises(Refusal, match="does not say clearly"):
        shifts(ics(f"{DAY}|ATTENDEE;PARTSTAT=DECLINED:mailto:finn@example.org"))


def test_a_cancellation_message_has_no_shift():
    with pytest.raises(Refusal, match="no shift"):
        shifts(ics(DAY).replace("VERSION:2.0", "METHOD:CANCEL"))


@pytest.mark.parametrize("more", [" 08-20", " night"])
def test_hours_that_are_not_followed_are_warned_of(more):
    rota = read_rota(ics(DAY + more).encode(), ROSTER, "boat", "Europe/Oslo", NOW, 30)
    assert ["was not read" in str(warning) for warning in rota.warnings] == [True]


@pytest.mark.parametrize("label", ["CATEGORIES:Urlaub", "X-MICROSOFT-CDO-BUSYSTATUS:OOF"])
def test_an_event_marked_as_absence_puts_nobody_on_duty(label):
    assert shifts(ics(f"{DAY}|{label}", DAY.replace("Finn Sjö", "Bo Lind"))) == [("21 23", 24, "bo")]
    with pytest.raises(Refusal, match="does not say clearly"):
        shifts(ics(f"{DAY} on duty|{label}"))


@pytest.mark.parametrize(
    ("more", "word"),
    [("STATUS:TENTATIVE", "tentative"), ("ATTENDEE;ROLE=OPT-PARTICIPANT:mailto:bo@example.org", "optional")],
)
def test_what_is_not_settled_is_warned_of(more, word):
    rota = read_rota(ics(f"{DAY}|{more}").encode(), ROSTER, "boat", "Europe/Oslo", NOW, 30)
    assert ([word in str(one) for one in rota.warnings], rota.calendar.expanded[0].people) == ([True], ("finn",))


@pytest.mark.parametrize("name", ["Duty Sjö\\, Finn", "Finn Sjo", "Finn Sjoe", "Duty (Finn Sjö)"])
def test_a_name_may_be_inverted_or_lack_its_accents(name):
    assert shifts(ics(DAY.replace("Finn Sjö", name))) == shifts(ics(DAY))


@pytest.mark.parametrize(("other", "role"), [("Finn Sjó", "boat"), ("Finn Sjo", "police")])
def test_a_name_without_accents_must_fit_one_person(other, role):
    roster = Roster([*ROSTER.people.values(), Person("other", other, (Membership(role),))])
    with pytest.raises(Refusal, match=r"several people|nobody in the role"):
        read_rota(ics(DAY.replace("ö", "o")).encode(), roster, "boat", "UTC", NOW, 30)


@pytest.mark.parametrize("zone", ["Mitteleuropäische Zeit", "Centraleuropeisk normaltid", "(UTC+01:00) Brüssel"])
def test_a_zone_may_be_named_in_another_language(zone):
    event = f'DTSTART;TZID="{zone}":20270330T080000|DURATION:PT2H|SUMMARY:Bo Lind'
    assert shifts(ics(event)) == [("30 06", 2, "bo")]
