"""One rota, written in many shapes, gives the same shifts or a refusal that names the cause."""

import csv
import io
import random
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from config.refusals import Refusal
from rosters.duty.importing import read_rota
from rosters.person import Membership, Person
from rosters.roster import Roster

NAMES = {"bo": "Bo Lind", "jan": "Jan Berg", "finn": "Finn Sjö"}
ROSTER = Roster(Person(key, name, (Membership("boat"),), email=f"{key}@example.org") for key, name in NAMES.items())
ZONE = ZoneInfo("Europe/Oslo")
NOW = datetime(2026, 12, 20, tzinfo=ZONE).timestamp()
HOURS = {"Day": (8, 20), "Night": (20, 32)}


def read(source, *codes):
    source = source.encode() if isinstance(source, str) else source
    rota = read_rota(source, ROSTER, "boat", ZONE.key, NOW, 200, codes)
    return {(shift.start, shift.end, one) for shift in rota.calendar.expanded for one in shift.people}


def span(day, shift):
    return [datetime.combine(day, time(), ZONE) + timedelta(hours=hours) for hours in HOURS[shift]]


def called(rng, person):
    return rng.choice([NAMES[person], NAMES[person].upper(), f"{person}@example.org"])


def as_calendar(rng, days, rota):
    zone = rng.choice([";TZID=Europe/Oslo", ';TZID="(UTC+01:00) Amsterdam, Berlin, Bern, Rome"', ""])
    uid = rng.choice(["UID:same\n", ""])
    events = ["DTSTART:20190105T080000\nDTEND:20190104T080000", "DTSTART;TZID=Mars:20190105T080000\nEXDATE:x"]
    for (day, shift), person in rota.items():
        start, end = span(day, shift)
        times = f"{uid}DTSTART{zone}:{start:%Y%m%dT%H%M%S}\nDTEND{zone}:{end:%Y%m%dT%H%M%S}\nSUMMARY:"
        name, other = called(rng, person), NAMES[rng.choice([one for one in NAMES if one != person])]
        summaries = [[f"Vakt: {name}"], [other, f"{name} ersätter {other}"], [name, other, f"{other} cuti"]]
        events += [times + summary for summary in rng.choice([*summaries, [name, f"Abgesagt: {other}"]])]
    rng.shuffle(events)
    return "BEGIN:VCALENDAR\n" + "".join(f"BEGIN:VEVENT\n{one}\nEND:VEVENT\n" for one in events) + "END:VCALENDAR"


def grid_rows(rng, days, rota):
    form = rng.choice([None, "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.", "%a %d %b", "%B %d, %Y", "%d"])
    rows = [["Name", *(day.strftime(form) if form else day for day in days)]]
    if form == "%d":
        rows.insert(0, ["", *(f"{day:%B %Y}" if day.day == 1 or day == days[0] else "" for day in days)])
    if rng.random() < 0.5:
        rows.append(["", *(f"{day:%a}" for day in days)])
    legend = []
    if rng.random() < 0.3:
        rows += [[shift, *(called(rng, rota[day, shift]) for day in days)] for shift in HOURS]
    else:
        marks = rng.choice([("D", "N"), ("08-20", "20:00–08:00"), ("dag", "natt"), ("A", "B")])
        legend = [["A = 08-20, B = Night (20-08)"]] if "A" in marks else []
        for person in NAMES:
            own = {day: marks[shift == "Night"] for (day, shift), one in rota.items() if one == person}
            rows.append([called(rng, person), *(own.get(day) or rng.choice(["", "-", "Urlaub"]) for day in days)])
        rows += [["Total", *[2] * len(days)]] * rng.randrange(2)
    rows = [list(line) for line in zip(*rows, strict=True)] if rng.random() < 0.5 else rows
    return [["Duty rota"], []] * rng.randrange(2) + rows + legend


def as_csv(rng, days, rota):
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(grid_rows(rng, days, rota))
    return text.getvalue().encode(rng.choice(["utf-8-sig", "utf-16"]))


def workbook(*sheets, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def as_workbook(rng, days, rota):
    return workbook(*(grid_rows(rng, part, rota) for part in rng.choice([[days], [days[:4], days[4:]]])))


@pytest.mark.parametrize("write", [as_calendar, as_csv, as_workbook])
def test_every_shape_gives_the_same_shifts(write):
    for seed in range(50):
        rng = random.Random(seed)
        first = rng.choice([date(2026, 12, 27), date(2027, 2, 1), date(2027, 3, 25)])
        days = [first + timedelta(days=ahead) for ahead in range(rng.randint(8, 11))]
        crews = {day: rng.sample(list(NAMES), 2) for day in days}
        rota = {(day, shift): crews[day][place] for day in days for place, shift in enumerate(HOURS)}
        expected = {(*(at.timestamp() for at in span(*key)), person) for key, person in rota.items()}
        assert read(write(rng, days, rota)) == expected, seed


HEAD = "Name,2027-01-04,2027-01-05\n"


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        (HEAD + "Bo Lind,x,Q", "C2: The code 'Q'"),
        (HEAD + "Bo Lind,x,x?", "The code 'x\\?'"),
        (HEAD + "Bo Lind,x,\nx = training", "The code 'x'"),
        (HEAD + "Bo Lind,,", "Colours"),
        (HEAD + "Bo Lind,x,\nUlf Ny,,x", "Ulf Ny"),
        (HEAD + "Bo Lind,x,\nBo Lind,sick,", "contradicts"),
        (HEAD + "Backup,Bo Lind,Jan Berg", "'Backup'"),
        (HEAD + ",Tue,Wed\nBo Lind,x,", "weekdays"),
        ("Name,01/02/2027,03/04/2027\nBo Lind,x,", "two ways"),
        ("Name,4,5,6\nBo Lind,x,,", "months"),
        ("Name,2027-01-04,,2027-01-05\nBo Lind,x,x,", "no readable date"),
        ("A,B,Name\n2027-01-04,2027-01-10,Bo Lind\n2027-01-11,2027-01-17,Jan Berg", "belongs to nobody"),
        ("From,To,Name\n2027-01-04,,Bo Lind\n2027-01-11,2027-01-17,Jan Berg", "no length"),
        ("From,To,Name\n2027-01-04,soon,Bo Lind\n2027-01-11,2027-01-17,Jan Berg", "no readable date"),
        ("From,To,Night\n2027-01-04,2027-01-10,Bo Lind\n2027-01-11,2027-01-17,Jan Berg", "'Night' does not say"),
        (HEAD + "Duty,Bo Lind 08-12 / Jan Berg 12-20,", "does not say clearly"),
        ("Date,Name,Note\n2027-01-04,Bo Lind,sick\n2027-01-05,Jan Berg,", "'Note'"),
        ("Week of,Weekend\n2027-01-04,Bo Lind\n2027-01-11,Jan Berg", "'Weekend'"),
        (HEAD + "Bo Lind,yes,N", "The code 'N'"),
        (HEAD + "Bo Lind,x,\nHoliday\nJan Berg,x,x", "'Holiday' may mean absence"),
        ("Name,Status,2027-01-04,2027-01-05\nBo Lind,sick,x,", "'sick' may mean absence"),
        ("Date,Name\n2027-01-04,Bo Lind\n,Finn Sjö\n2027-01-05,Jan Berg", "no readable date"),
        ("Until,Duty\n2027-01-10,Bo Lind\n2027-01-17,Jan Berg", "only the ends"),
        (HEAD + "Duty,Bo Lind (Jan Berg),", "does not say clearly"),
        ("Name,Phone\nBo Lind,1", "neither"),
    ],
)
def test_a_grid_that_is_not_clear_is_refused(grid, cause):
    with pytest.raises(Refusal, match=cause):
        read(grid)


def test_a_given_code_outranks_the_usual_meaning():
    assert read(HEAD + "Bo Lind,D,x", "d=07-19", "X=off") == read(HEAD + "Bo Lind,07-19,")


def test_a_shift_beside_a_name_gives_its_marks_their_hours():
    numbered = "January 2027\nNo,Name,Shift,4,5\n1,Bo Lind,Night,x,\n2,Bo Lind,07-15,,1\n3,Jan Berg,,,"
    assert read(numbered) == read(HEAD + "Bo Lind,N,07-15")


def test_people_before_the_dates_are_read():
    assert read("Bo Lind,Date,Jan Berg\nx,2027-01-04,\n,2027-01-05,x") == read(HEAD + "Bo Lind,x,\nJan Berg,,x")


def test_a_merged_cell_marks_each_of_its_dates():
    rows = [["Name", date(2027, 1, 4), date(2027, 1, 5)], ["Bo Lind", "x"]]
    assert read(workbook(rows, merged=["B2:C2"])) == read(HEAD + "Bo Lind,x,x")


@pytest.mark.parametrize(
    "grid",
    [
        "Name,2027-01-04,,2027-01-05,\n,Day,Night,Day,Night\nBo Lind,x,,,\nJan Berg,,,,x",
        "Date,Shift,Name\n2027-01-04,Day,Bo Lind\n2027-01-05,Day,\n,Night,Jan Berg",
        "Datum;Zeit;Name\n2027-01-04;08-20;Bo Lind\n2027-01-05;20-08;Jan Berg",
        "Date,Start,End,Name\n2027-01-04,08:00,20:00,Bo Lind\n2027-01-05,8 PM,8 AM,Jan Berg",
        "Nafn,Frá,Til\nBo Lind,2027-01-04 08:00,2027-01-04 20:00\nJan Berg,2027-01-05 20:00,2027-01-06 08:00",
        "Date,Duty boat\n2027-01-04,Bo Lind 08-20\n2027-01-05,Jan Berg (night)",
        HEAD + "Day\nBo Lind,x,\nNight\nJan Berg,,x",
        f"Day shift\n{HEAD}Bo Lind,x,\n\nNight shift\n{HEAD}Jan Berg,,x",
        "Datum,Från,Till,Namn\n2027-01-04,08.00,20.00,Bo Lind\n2027-01-05,20,8,Jan Berg",
        "Date,Day,Night\n2027-01-04,Bo Lind 08-12 34 56,\n2027-01-05,,Jan Berg 555-0100",
        "Name,46391,46392\nBo Lind,D,\nJan Berg,,N",
        "Name,Vorname,2027-01-04,2027-01-05\nLind,Bo,D,\nBerg,Jan,,N",
    ],
)
def test_hours_are_read_wherever_they_stand(grid):
    assert read(grid) == read(HEAD + "Bo Lind,D,\nJan Berg,,N")


@pytest.mark.parametrize(
    "grid",
    [
        "KW;Von;Bis;Name\n51;15.12.2026;21.12.2026;Bo Lind\n52;22.12.2026;28.12.2026;Jan Berg",
        "Datum;Dienst\n15.12.2026 - 21.12.2026;Bo Lind\n22.-28.12.2026;Jan Berg",
        "Vecka;Datum;Jour\n51;15/12-21/12 2026;Bo Lind\n52;Dec 22-28, 2026;Jan Berg",
        "Week commencing,Duty\n2026-12-15,Bo Lind\n2026-12-22,Jan Berg",
        workbook(
            [
                ["Name", "From", "To"],
                ["Bo Lind", date(2026, 12, 15), date(2026, 12, 21)],
                ["Jan Berg", date(2026, 12, 22), date(2026, 12, 28)],
            ]
        ),
    ],
    ids=["from and to", "ranges", "short ranges", "weeks", "date cells"],
)
def test_a_period_includes_its_last_day_and_may_have_begun(grid):
    first, second, third = (datetime(2026, 12, day, tzinfo=ZONE).timestamp() for day in (15, 22, 29))
    assert read(grid) == {(first, second, "bo"), (second, third, "jan")}


@pytest.mark.parametrize("title", ["Reserve", "Night duty 18:00-06:00 in January"])
def test_a_title_that_may_change_the_marks_is_warned_of(title):
    grid = f"{HEAD}Bo Lind,x,\n{title}\nJan Berg,,x".encode()
    assert [title in str(one) for one in read_rota(grid, ROSTER, "boat", ZONE.key, NOW, 200).warnings] == [True]


def test_times_beside_a_name_are_warned_of():
    grid = b"Name,From,To,2027-01-04,2027-01-05\nBo Lind,20:00,08:00,x,"
    warnings = read_rota(grid, ROSTER, "boat", ZONE.key, NOW, 200).warnings
    assert list(map(str, warnings)) == ["B2: '20:00' was not read", "C2: '08:00' was not read"]


@pytest.mark.parametrize(("title", "more"), [("December 2026", ""), ("January 2027", ",3")])
def test_day_numbers_may_cross_a_month(title, more):
    expected = read("Name,2026-12-30,2027-01-02\nBo Lind,x,x")
    assert read(f"{title}\nName,30,31,1,2{more}\nBo Lind,x,,,x") == expected


def test_a_ditto_mark_repeats_the_cell_above():
    assert read("Date,Duty\n2027-01-04,Bo Lind\n2027-01-05,〃") == read(HEAD + "Bo Lind,x,x")


def test_struck_out_and_hidden_rows_are_warned_of():
    rows = [["Name", date(2027, 1, 4), date(2027, 1, 5)], *([name, "x"] for name in NAMES.values())]
    book, file = openpyxl.load_workbook(io.BytesIO(workbook(rows))), io.BytesIO()
    sheet = book.worksheets[-1]
    sheet["A2"].font = sheet["B3"].font = openpyxl.styles.Font(strike=True)
    sheet.row_dimensions[4].hidden = True
    book.save(file)
    struck, hidden = map(str, read_rota(file.getvalue(), ROSTER, "boat", ZONE.key, NOW, 200).warnings)
    assert "2, 3: Text in this row is struck out" in struck
    assert "4: This row is hidden" in hidden


def test_a_title_or_hours_are_not_taken_for_a_range_of_dates():
    assert read("4-5 January 2027\nName,4,5\nBo Lind,20.30-08.30,") == read(HEAD + "Bo Lind,20:30-08:30,")
