import pytest

from rosters.importing import SheetImport
from rosters.sheets.reading import RosterRefused, read_sheet
from rosters.sheets.writing import write_roster

ROLES = {"police": [], "boat": []}


def sheet_with(header, *cells, **options):
    rows = "".join(f'Person {number},police,"{cell}"\n' for number, cell in enumerate(cells))
    return read_sheet(f"name,role,{header}\n{rows}".encode(), ROLES, **options)


@pytest.mark.parametrize(
    ("header", "cell", "devices"),
    [
        ("ISSI", "2741001.0", {"issi": "2741001"}),
        ("Talstöð", "0274 1001", {"issi": "2741001"}),
        ("radio", "16777214", {"issi": "16777214"}),
        ("pager", " 0012345 ", {"pager": "0012345"}),
        ("Melder", "1234567,0", {"pager": "1234567"}),
        ("push", "Anna_x-7", {"push": "Anna_x-7"}),
        ("push", "-100200", {"push": "-100200"}),
        ("issi", "n/a", {}),
    ],
)
def test_an_address_is_read_and_survives_an_export(header, cell, devices):
    sheet = sheet_with(header, cell)
    assert ([person.devices for person in sheet.people], sheet.warnings) == ([devices], [])
    for file_format in ("csv", "xlsx"):
        assert read_sheet(write_roster(sheet.people, file_format), ROLES).people == sheet.people


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("issi", cell) for cell in ("0", "16777215", "2.741E+06", "١٢٣", "2741001 2741002", "12\nAT")),
        *(("pager id", cell) for cell in ("12 34", "12\nQUIT", "1.2E+07", "1" * 33)),
        *(("push address", cell) for cell in ("a/b", "..", "a@b", "a?b=c", "a%2Fb", "a:80", "a#b", "a,b", "Já")),
    ],
)
def test_a_column_that_is_named_outright_refuses_a_bad_address(header, cell):
    with pytest.raises(RosterRefused) as refused:
        sheet_with(header, cell)
    assert [problem[:3] for problem in refused.value.problems] == [(2, header, cell)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Radio", ["AV-01", "16", "Rescue 1"]), ("Pager (old)", ["+354 555 0100"]), ("push", ["yes", "NEI", "maybe"])],
)
def test_a_column_of_other_content_is_left_out_with_a_warning(header, cells):
    sheet = sheet_with(header, *cells)
    assert [person.devices for person in sheet.people] == [{}] * len(cells)
    assert [warning[:3] for warning in SheetImport(sheet)({}).warnings] == [(1, header, cells[0])]


def test_one_odd_value_costs_only_that_address():
    sheet = sheet_with("pager", "001", "in repair", "003")
    assert [person.pager for person in sheet.people] == ["001", None, "003"]
    assert [warning[:3] for warning in sheet.warnings] == [(3, "pager", "in repair")]


def test_rows_are_merged_and_the_plainest_header_counts():
    source = b"name,role,radio,issi,pager (old),pager\nAnna,police,AV-01,7,1,\nAnna,boat,,,1,02\n"
    assert [person.devices for person in read_sheet(source, ROLES).people] == [{"issi": "7", "pager": "02"}]


def test_another_organisations_list_erases_no_address():
    everyone = SheetImport(sheet_with("issi", "2741001", organisation="Police"))({}).after
    [person] = SheetImport(sheet_with("pager", "007", organisation="Harbour"))(everyone).after.values()
    assert person.devices == {"issi": "2741001", "pager": "007"}
    assert person.matches(["2741001"])
