import pytest

from config.refusals import Invalid
from rosters.column_choices import layouts_after
from rosters.sheets.reading import RosterRefused
from rosters.upload import Upload

OWN, OTHER = "+46701740605", "+46701740607"


def read(headings, cells, *columns, layouts=()):
    source = f"Name,Role,{headings}\nBo Lind,police,{cells}\n".encode()
    return Upload(source, columns=columns).read({"police": ()}, layouts)


def remembered(headings, *columns, layouts=()):
    return layouts_after(read(headings, f"{OWN},{OTHER}", *columns).columns, layouts)


@pytest.mark.parametrize("headings", ["Mobile,Phone", "Mobile,"])
def test_a_choice_applies_again_after_files_of_other_shapes(headings):
    layouts = remembered("Tel,GSM", "GSM=landline", layouts=remembered(headings, "D=ignore"))
    sheet = read(headings, f"{OWN},{OTHER}", layouts=layouts)
    assert list(sheet.people[0].phones) == [OWN]
    assert sheet.columns[3].basis == "remembered"


@pytest.mark.parametrize(
    ("before", "choices", "after"),
    [
        ("Mobile,", ["D=landline"], ",Mobile"),
        ("Mobile,Phone", ["Phone=ignore"], "Phone,Mobile"),
        (",", ["C=mobile", "D=ignore"], ","),
        ("Phone,Phone", ["D=ignore"], "Phone,Phone"),
    ],
)
def test_a_column_that_may_have_moved_is_asked_about(before, choices, after):
    layouts = remembered(before, *choices)
    with pytest.raises(RosterRefused, match="Choose its meaning again"):
        read(after, f"{OTHER},{OWN}", layouts=layouts)
    assert list(read(after, f"{OTHER},{OWN}", "C=ignore", "D=mobile", layouts=layouts).people[0].phones) == [OWN]


def test_a_choice_must_name_a_column_and_a_meaning():
    with pytest.raises(RosterRefused, match=r"'Fone'.*no such column"):
        read("Phone", OWN, "Fone=ignore")
    with pytest.raises(Invalid, match="HEADING=MEANING"):
        read("Phone", OWN, "Phone")
