import io
import re
import unicodedata
import zipfile

import openpyxl
import pytest

from config.refusals import Invalid, TooLarge
from rosters.person import Membership
from rosters.sheets.reading import MAX_BYTES, RosterRefused, read_sheet

ROLES = {"police": ["Lögregla"], "boat": ["Rescue boat"]}
CLEAN = "name,role,tier,phone\nÞóra Guðnadóttir,police,1,+3545550100\nBjørn Åsén,boat,2,+46701740605\n"


def read(source, **options):
    return read_sheet(source.encode() if isinstance(source, str) else source, ROLES, **options).people


def problems(source, **options):
    with pytest.raises(RosterRefused) as refused:
        read(source, **options)
    return [problem[:3] for problem in refused.value.problems]


def workbook(rows, edit=None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book)
    book.save(saved)
    return saved.getvalue()


def rewritten(source, edit):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(source)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
    return saved.getvalue()


def test_a_clean_file():
    assert [(person.name, person.roles, person.phone) for person in read(CLEAN)] == [
        ("Þóra Guðnadóttir", (Membership("police", 1),), "+3545550100"),
        ("Bjørn Åsén", (Membership("boat", 2),), "+46701740605"),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(page) for page in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_iceland", "cp850")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        "sep=;\r\n" + CLEAN.replace(",", ";"),
        "Roster, by name\n\n" + CLEAN.replace("\n", "\r,,,\r"),
        unicodedata.normalize("NFD", CLEAN),
        CLEAN.replace("name,role,tier,phone", "NAFN,Hlutverk,Þrep,Farsími"),
        CLEAN.replace("name", "Förnamn,Efternamn").replace(" ", ","),
        CLEAN.replace("police", "LÖGREGLA").replace("boat", "rescue boat"),
        CLEAN.replace("\n", ",notes\n"),
        CLEAN.replace("+", "'+"),
        CLEAN.replace(",1,", ",1E+00,").replace(",2,", ",２,"),
        CLEAN.replace("Åsén", "\x1b[32mÅsén\x1b[0m\u200d"),
        CLEAN.replace("Bjørn", "Bj\x1bø\u202ern"),
        workbook(
            [
                ["Roster"],
                [],
                ["Name", "Role", "Tier", "Mobile"],
                ["Þóra Guðnadóttir", "police", None, 3545550100],
                ["Bjørn Åsén", "boat", 2.0, 46701740605],
            ]
        ),
    ],
    ids=lambda _: "",
)
def test_every_way_of_saving_gives_the_same_people(saved):
    assert read(saved) == read(CLEAN)


def test_an_unclear_code_page_is_not_guessed():
    source = "name,role\nBjörn,boat\n".encode("mac_roman")
    with pytest.raises(RosterRefused, match="--encoding"):
        read(source)
    assert read(source, encoding="mac_roman")[0].name == "Björn"
    with pytest.raises(Invalid, match="not a text encoding"):
        read(source, encoding="hex")


def test_one_person_with_several_roles_and_phones():
    [anna] = read(
        "id,name,role,phone,phone 2,landline\n7,Anna,police,555 0100; 555 0101,555 0102,555 0103\n7.0,Anna,boat,,,\n",
        region="IS",
    )
    assert (anna.id, anna.roles) == ("7", (Membership("police"), Membership("boat")))
    assert anna.mobiles == ("+3545550100", "+3545550101", "+3545550102")
    assert anna.phones == (*anna.mobiles, "+3545550103")
    assert anna.addresses("email") == ()


def test_every_problem_is_reported_at_once():
    source = "id,name,role,phone,email\n1,A,polise,3.5E+9,a@\n\n2,B,boat,,\n2,C,boat,,\n3,,boat,,,x\n"
    assert problems(source) == [
        (2, "email", "a@"),
        (2, "phone", "3.5E+9"),
        (2, "role", "polise"),
        (5, "name", "C"),
        (6, "6", "x"),
        (6, "name", ""),
    ]
    with pytest.raises(RosterRefused, match=r"row 2, column 'role', value 'polise'.*Did you mean 'police'"):
        read(source)


@pytest.mark.parametrize(("right", "wrong"), [("phone", "phnoe"), ("phone", "contact"), ("tier", "teir")])
def test_a_misspelt_header_drops_nothing_silently(right, wrong):
    assert [column for _, column, _ in problems(CLEAN.replace(right, wrong))] == [wrong]


def test_an_open_quote_swallows_nobody():
    assert problems('name,role,notes\nAnna,boat,"away\nBjörn,boat,\n') == [(2, "", "")]


def test_a_failed_formula_is_not_an_empty_phone():
    source = workbook([["name", "role", "phone"], ["Anna", "boat", "#REF!"], ["Björn", "boat", "=Z9"]])
    assert problems(source) == [(2, "phone", "#REF!"), (3, "phone", "#UNCALCULATED!")]


def test_a_merged_cell_applies_to_each_row():
    rows = [["name", "role", "tier"], ["Anna", "boat", 2], ["Björn", "boat"]]
    people = read(workbook(rows, lambda book: book.active.merge_cells("C2:C3")))
    assert [person.roles for person in people] == [(Membership("boat", 2),)] * 2


def test_two_rosters_in_one_workbook_are_ambiguous():
    with pytest.raises(RosterRefused, match="Several sheets"):
        read(workbook([["name", "role"], ["Anna", "boat"]], lambda book: book.copy_worksheet(book.active)))


@pytest.mark.parametrize("source", [b"", b"name,role\n", b"PK\x03\x04cut short", bytes(range(256))], ids=len)
def test_what_is_no_roster_is_refused(source):
    assert len(problems(source)) == 1


def test_size_limits():
    far = workbook([["name", "role"]], lambda book: book.active.cell(100_000, 16_000, "x"))
    far_unannounced = rewritten(far, lambda part: re.sub(rb"<dimension[^>]*>", b"", part))
    for source in (b" " * (MAX_BYTES + 1), "name,role\n" + "A,boat\n" * 200_100, far, far_unannounced):
        with pytest.raises(TooLarge):
            read(source)


def test_progress_ends_at_the_total():
    calls = []
    read(CLEAN, progress=lambda *call: calls.append(call))
    assert calls == [(0, 2), (2, 2)]


def test_a_workbook_that_unpacks_too_far(monkeypatch):
    monkeypatch.setattr("rosters.sheets.unpacking.MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(TooLarge, match="unpacks"):
        read(workbook([["name", "role"], *([f"{row} " * 5000, "boat"] for row in range(20))]))


def test_a_problem_is_translated_and_the_files_own_words_are_not():
    with pytest.raises(RosterRefused) as refused:
        read_sheet(b"name,role\nAnna,polise\n", {"police": ["Police"]})
    (problem,) = refused.value.problems
    marked = problem.message.translated(lambda template: template.replace(" role ", " ROLE ").replace("mean", "MEAN"))
    assert marked == "No loaded plan has the ROLE 'polise'. Did you MEAN 'police'?"
