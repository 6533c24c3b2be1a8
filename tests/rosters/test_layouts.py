"""One roster in the shapes that offices give it."""

import csv
import io
import random

import pytest
from openpyxl.styles import Font

from rosters.sheets.reading import RosterRefused, read_sheet
from tests.rosters.test_reading import ROLES, workbook

BO, CIA, OTHER = "+46701740605", "+46701740607", "+46701740699"
PEOPLE = [("Bo Lind", "police", BO), ("Cia Holm", "police", CIA), ("Þóra Ek-Berg", "boat", "+46701740609")]
EXTRAS = [
    {"Fax": "+4684650040"},
    {"Kennitala": "010180-2989"},
    {"Joined": "2020-01-02", "Postcode": "114 55"},
    {"Phone (deputy)": OTHER},
    *({heading: "Dan Ros", "Mobile": OTHER} for heading in ("Deputy", "Anhörig", "Stellvertreter", "Buddy")),
]


def sheet(text, **options):
    return read_sheet(text.encode(), ROLES, **options)


def phones(read):
    return {person.name: person.phones for person in read.people}


def shaped(chance):
    """Returns PEOPLE as a CSV or XLSX file."""
    extra, grouping = chance.choice(EXTRAS), chance.choice(["none", "sections", "blanks", "dittos"])
    second = chance.choice(["Business Phone", "After hours", "", "Phone 2"])
    rows = [["Call-out list"], []] * chance.randrange(2)
    if chance.random() < 0.3:
        rows += [["Name", "Role", "Phone", "", *extra], ["", "", "Mobile", "Work"]]
    else:
        rows.append([chance.choice(["Name", "Nafn"]), "Role", "Phone", second, *extra])
    above = None
    for name, role, phone in PEOPLE:
        if grouping == "sections" and role != above:
            rows.append([role.upper()])
        repeated = {"none": role, "dittos": chance.choice(['"', "same as above"])}.get(grouping, "")
        cell = repeated if role == above or grouping == "sections" else role
        rows.append([name, cell, *chance.sample([phone, ""], 2), *extra.values()])
        above = role
    rows += chance.choice([[], [["Total", "3"]], [["Updated 2024-05-01"]]])
    if chance.random() < 0.3:
        return workbook(rows)
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows)
    return text.getvalue().encode()


def test_every_shape_gives_the_same_people_or_a_refusal_that_says_how_to_mend_it():
    for seed in range(200):
        source, choices = shaped(random.Random(seed)), {}
        try:
            read = read_sheet(source, ROLES)
        except RosterRefused as refusal:
            mendable = [one.column for one in refusal.problems if "--column" in str(one)]
            choices = {column: "phone" if column == "After hours" else "ignore" for column in mendable}
            read = read_sheet(source, ROLES, columns=choices)
        assert [(one.name, one.roles[0].role, *one.phones) for one in read.people] == PEOPLE, (seed, choices)


@pytest.mark.parametrize(
    "name", ["Bo Lind / Cia Holm", "Bo Lind och Cia Holm", "Bo & Cia Lind", "Bo Lind - Cia Holm", "Bo Lind, Cia Holm"]
)
def test_two_people_in_a_cell_are_refused(name):
    with pytest.raises(RosterRefused, match="two people"):
        sheet(f'Name,Role,Phone\n"{name}",boat,{BO} / {CIA}\n')


@pytest.mark.parametrize(
    "name", ["Lind, Bo", "Anna Maria Lind-Holm", "Search and Rescue", "Bo Dan Lind", "Ida van Dijk"]
)
def test_one_name_is_one_person(name):
    read = sheet(f'Name,Role,Phone\n"{name}",boat,{BO} / {CIA}\n')
    assert (phones(read), read.warnings) == ({name: (BO, CIA)}, [])


def test_in_a_list_with_surnames_first_a_comma_parts_one_name():
    read = sheet(f'Name,Role,Phone\n"García López, Juan Carlos",boat,{BO} / {CIA}\n"Lind, Bo",boat,{OTHER}')
    assert phones(read) == {"García López, Juan Carlos": (BO, CIA), "Lind, Bo": (OTHER,)}
    assert "two people" in str(read.warnings[0])


def test_a_fax_is_named_and_refuses_nobody():
    read = sheet(f"Name,Role,Phone,Fax\nBo Lind,boat,,{OTHER}\n")
    assert (phones(read), [one.column for one in read.warnings]) == ({"Bo Lind": ()}, ["", "Fax"])
    assert "cannot be called" in str(read.warnings[0])


def test_a_google_export():
    read = sheet(
        "First Name,Last Name,Labels,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value\n"
        f"Bo,Lind,boat ::: * myContacts,Home Fax,{OTHER},Mobile,{BO} ::: {CIA}\nDan,Ros,* myContacts,Mobile,{OTHER},,\n"
    )
    assert (phones(read), [one.value for one in read.warnings]) == ({"Bo Lind": (BO, CIA)}, [OTHER, "Dan Ros"])


def test_an_outlook_export():
    read = sheet(
        "First Name,Last Name,Spouse,Assistant's Phone,Business Phone,Company Main Phone,"
        "Mobile Phone,Categories,Priority\n"
        f"Bo,Lind,Eva,{OTHER},{CIA},{OTHER},{BO},Blue;boat,Normal\n"
    )
    assert phones(read) == {"Bo Lind": (BO, CIA)}


def test_rows_that_may_be_out_of_date_are_named():
    def mark(book):
        book.active["A2"].font = Font(strike=True)
        book.active.row_dimensions[3].hidden = True

    notes = ["", "", "Left 2024", "left-handed"]
    rows = [["name", "role", "notes"], *([f"P{number}", "boat", note] for number, note in enumerate(notes))]
    read = read_sheet(workbook(rows, mark), ROLES)
    assert (len(read.people), [one.row for one in read.warnings]) == (4, [2, 3, 4])


def test_the_phones_in_a_cell_are_limited():
    with pytest.raises(RosterRefused, match="More than 10 phones"):
        sheet(f"name,role,phone\nBo,boat,{';'.join([BO] * 11)}\n")


@pytest.mark.parametrize(
    ("heading", "code", "phone", "region"),
    [("Vorwahl", "030", "23456789", "DE"), ("Country code", "47", "91234567", "DK")],
)
def test_a_code_in_its_own_column_is_not_dropped(heading, code, phone, region):
    text = f"Name,Role,{heading},Phone\nBo Lind,police,{code},{phone}"
    with pytest.raises(RosterRefused, match="another number would be called"):
        sheet(text, region=region)
    assert sheet(text, region=region, columns={heading: "ignore"}).people


@pytest.mark.parametrize(("heading", "code"), [("Landsnummer", "+46"), ("Riktnummer", "08")])
def test_a_code_that_changes_no_phone_is_passed_over(heading, code):
    read = sheet(f"Name,Role,{heading},Phone\nBo Lind,police,{code},070-174 06 05", region="SE")
    assert phones(read) == {"Bo Lind": (BO,)}


@pytest.mark.parametrize(("cell", "region"), [("611 1001/02", "IS"), ("030 2345678/79", "DE")])
def test_a_second_number_cut_short_is_not_joined_to_the_first(cell, region):
    with pytest.raises(RosterRefused, match=r"possible phone|Not a phone"):
        sheet(f"Name,Role,Phone\nBo Lind,police,{cell}", region=region)


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        (",boat,,", "lists nobody"),
        (f"Dan Ros {OTHER},boat,,", "cannot be called"),
        (f"Bo Lind,police,{OTHER},", "count as two people"),
        (f"Vacant,boat,{OTHER},", "empty post"),
        (f"Dan Ros,boat,{OTHER},2024-03-01", "seems to have left"),
    ],
)
def test_a_row_that_may_not_be_read_as_meant_is_named(row, warning):
    read = sheet(f"Name,Role,Phone,End date\nBo Lind,police,{BO},\n{row}\nCia Holm,police,{CIA},")
    assert [(one.row, warning in str(one)) for one in read.warnings] == [(3, True)]


@pytest.mark.parametrize("heading", ["Tel. privat", "Handy dienstlich", "Tfn arbete", "Sími heima", "Personal mobile"])
def test_a_private_or_work_phone_is_the_persons_own(heading):
    read = sheet(f"Name,Role,Mobile,{heading}\nBo Lind,police,{BO},{OTHER}\nCia Holm,police,,{CIA}")
    assert phones(read) == {"Bo Lind": (BO, OTHER), "Cia Holm": (CIA,)}


def test_a_village_does_not_take_the_landline_after_it():
    read = sheet(
        f"Name,Role,Mobile,Village,Landline\nBo Lind,police,{BO},Upper Heath,{OTHER}\nCia Holm,police,,Long Acre,{CIA}"
    )
    assert [person.landlines for person in read.people] == [(OTHER,), (CIA,)]
    assert "Landline" in [one.column for one in read.warnings]


@pytest.mark.parametrize(("heading", "note"), [("Business Phone", "x23"), ("Tel. privat", "geheim")])
def test_a_note_in_place_of_a_further_phone_refuses_nobody(heading, note):
    read = sheet(f"Name,Role,Email,{heading}\nBo Lind,police,bo@example.org,{note}")
    assert (phones(read), [one.value for one in read.warnings]) == ({"Bo Lind": ()}, [note])


@pytest.mark.parametrize(
    ("text", "numbers", "warning"),
    [
        (f"Name,Role,Mobile (duty manager)\nBo Lind,boat,{BO}", (BO,), "only phone column"),
        (f"Name,Role,Backup,Phone\nBo Lind,boat,Cia Holm,{BO}", (BO,), "may belong to the person under 'Backup'"),
        (f"Name,Role,Phone\nBo Lind,boat,{BO}\nUpdated by Cia Holm,,{CIA}", (BO,), "lists nobody"),
        (f"Name,Labels,Phone 1 - Value\nBo Lind,boat ::: Former members,{BO}", (BO,), "seems to have left"),
        (f"Navn,Rolle,Tlf privat,Sluttdato\nBo Lind,boat,{BO},2024-03-01", (BO,), "seems to have left"),
        (f"Vorname,Nachname,Position,Mobiltelefon,Kategorien\nBo,Lind,,{BO},boat", (BO,), ""),
        (f"Name,Role,Phone\nBo Lind,boat,+4684650040 (home) {BO} (mobile)", (BO, "+4684650040"), ""),
        (f"Name,Phone\nBoats\nBo Lind,{BO}", (BO,), ""),
    ],
)
def test_one_person_is_imported_with_the_warning_that_is_due(text, numbers, warning):
    read = sheet(text)
    assert [(one.roles[0].role, one.phones) for one in read.people] == [("boat", numbers)]
    assert any(warning in str(one) for one in read.warnings) if warning else not read.warnings
