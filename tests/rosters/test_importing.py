"""Replacing the roster or a part of it, and exporting it."""

import csv
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from config.refusals import Invalid
from rosters.importing import SheetImport
from rosters.organisations import part_of, review_dates
from rosters.person import Listing, Person
from rosters.safe_csv import csv_bytes
from rosters.sheets.reading import RosterRefused, read_sheet
from rosters.sheets.values import clean_id, clean_name
from rosters.sheets.writing import write_roster

ROLES = {"police": ["Police"], "boat": ["Boat"], "scout": ["Scout"]}
ANNA = "Anna,police,+46701740621,Police"
JON = "Jón,boat,+46701740622,Lifeboat"


def imported(everyone, *rows, organisation=None, header="name,role,phone,organisation"):
    return SheetImport(read_sheet("\n".join((header, *rows)).encode(), ROLES, organisation=organisation))(everyone)


def roster(*rows, **options):
    return imported({}, *rows, **options).after


def reasons(difference):
    return [str(reason) for reason in difference.drastic]


def test_an_id_survives_a_changed_phone_and_is_not_given_to_a_namesake():
    first = roster(ANNA)
    moved = imported(first, ANNA.replace("21", "29")).after
    assert list(moved) == list(first)
    both = imported(moved, ANNA, ANNA.replace("21", "29"))
    assert ([one.phone for one in both.added], both.changed, both.unchanged) == (["+46701740621"], [], 1)


def test_namesakes_who_both_change_phones_are_not_guessed_at():
    before = roster(JON, JON.replace("22", "23"))
    difference = imported(before, JON.replace("22", "24"), JON.replace("22", "25"))
    assert (len(difference.added), len(difference.removed)) == (2, 2)


def test_a_namesake_in_another_organisation_is_someone_else():
    difference = imported(roster(ANNA, JON), ANNA, "Jón,police,+46701740629,", organisation="police")
    assert [(one.name, one.organisation) for one in difference.added] == [("Jón", "Police")]
    assert difference.unchanged == 2


@pytest.mark.parametrize("role", ["boat", "police"])
def test_an_organisation_removes_only_its_own_listing_of_someone(role):
    before = roster(ANNA, f"Anna,{role},+46701740621,LIFEBOAT", JON)
    anna, _ = imported(before, JON, organisation="lifeboat").after.values()
    assert (len(before), anna.listings) == (2, [Listing("police", 1, "Police")])


def test_one_list_does_not_blank_what_another_gave():
    before = roster(f"{ANNA},anna@example.org,+46701740629", header="name,role,phone,organisation,email,phone 2")
    (anna,) = imported(before, "Anna,boat,+46701740621,", organisation="Lifeboat").after.values()
    assert (anna.email, anna.other_phones) == ("anna@example.org", ("+46701740629",))
    assert anna.organisations == ["Police", "Lifeboat"]


def test_a_part_may_not_name_another_organisation_or_take_its_ids():
    with pytest.raises(RosterRefused, match="row 3, column 'organisation', value 'Lifeboat'"):
        roster(ANNA, JON, organisation="Police")
    with pytest.raises(Invalid, match="Name the organisation"):
        roster(ANNA, organisation=" ")
    header = "name,role,phone,organisation,id"
    with pytest.raises(RosterRefused, match="'Anna', who is not in this organisation"):
        imported(roster(f"{ANNA},1", header=header), f"{JON},1", header=header, organisation="Lifeboat")


def test_removing_most_is_judged_by_the_part_replaced():
    crew = [f"Crew {n},boat,+4670174063{n},Lifeboat" for n in range(6)]
    police = [ANNA, "Bo,police,+46701740625,Police", "Cia,police,+46701740626,Police"]
    before = roster(*crew, *police)
    assert reasons(imported(before, ANNA, organisation="Police")) == ["it removes 2 of the 3 people in Police"]
    assert imported(before, *crew[:3], organisation="Lifeboat").drastic == []
    assert reasons(imported(before, *crew)) == ["it leaves nobody in the role police"]


def test_review_dates():
    rows = (ANNA, JON, "Ida,scout,+46701740623,")
    dates = {"POLICE": 1, "": 1, "Gone": 1}
    assert review_dates(dates, imported({}, *rows), 2) == {"Police": 1, "Lifeboat": 2, "": 2}
    part = imported(roster(*rows), ANNA, organisation="police")
    assert review_dates(dates | {"Lifeboat": 1}, part, 2) == {"Police": 2, "Lifeboat": 1, "": 1}


PIECES = [*"'\"=+-@;,#|\\ aÞö07", "<r>", "</r>", "&", "_x000D_", "1e5", "sep=", "名", "😀"]
TEXT = st.lists(st.sampled_from(PIECES), min_size=1, max_size=5).map("".join).filter(str.strip)
LISTINGS = st.builds(Listing, st.sampled_from(list(ROLES)), st.integers(1, 99), st.sampled_from(["", "=A", "Björg"]))
PEOPLE = st.builds(
    Person.listed_as,
    st.builds(
        Person,
        id=TEXT.map(clean_id),
        name=TEXT.map(clean_name),
        phone=st.just("+46701740621"),
        other_phones=st.sampled_from([(), ("+3546110100", "+12025550100")]),
        landlines=st.sampled_from([(), ("+46846500400",)]),
        email=st.sampled_from([None, "=a@example.org"]),
        language=st.sampled_from([None, "no", "id"]),
        call_sign=st.none() | TEXT.map(clean_name),
    ),
    st.lists(LISTINGS, min_size=1, max_size=3),
)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(people=st.lists(PEOPLE, min_size=1, max_size=5, unique_by=lambda person: person.id))
def test_an_export_imports_again_unchanged(file_format, people):
    assert read_sheet(write_roster(people, file_format), ROLES).people == people


def test_an_exported_part_imports_again_unchanged():
    before = roster(ANNA, "Anna,boat,+46701740621,Lifeboat", JON)
    for name in ("Police", "Lifeboat"):
        sheet = read_sheet(write_roster(part_of(before, name), "csv"), ROLES, organisation=name)
        assert SheetImport(sheet)(before).after == before


def test_no_export_holds_a_formula():
    source = csv_bytes([["=1+1", "+1", "@x", "\t=1", "a;=1", "Þór", -1, None]])
    assert source.startswith(b"\xef\xbb\xbf")
    (cells,) = csv.reader([source.decode("utf-8-sig")])
    assert cells == ["'=1+1", "'+1", "'@x", "'\t=1", "a;'=1", "Þór", "-1", ""]
    people = [Person(name, name).listed_as([Listing("boat", 1, "")]) for name in ("=1+1", "<r><f>1</f></r>")]
    workbook = write_roster(people, "xlsx")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml")
    assert read_sheet(workbook, ROLES).people == people
