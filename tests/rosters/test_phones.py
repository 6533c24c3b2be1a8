import pytest

from config.refusals import Invalid
from rosters.phones import clean_phone, clean_phones


@pytest.mark.parametrize(
    ("written", "region", "number"),
    [
        ("+1 202 555 0100", None, "+12025550100"),
        ("+44 7700 900123", None, "+447700900123"),
        ("+46 (0)70-174 06 05", None, "+46701740605"),
        ("+46 070 174 06 05", None, "+46701740605"),
        ("0046 70 174 06 05", "IS", "+46701740605"),
        ("\u202a+46\xa070\u2011174 06 05\u202c", None, "+46701740605"),
        ("070-174 06 05", "se", "+46701740605"),
        ("701740605", "SE", "+46701740605"),
        ("46701740605", "SE", "+46701740605"),
        ("12025550100.0", None, "+12025550100"),
        ("12025550100", "IS", "+12025550100"),
        ("3545550100", "IS", "+3545550100"),
        ("555 0100", "IS", "+3545550100"),
        ("81234567890", "ID", "+6281234567890"),
    ],
)
def test_a_number_as_people_write_it(written, region, number):
    assert clean_phone(written, region) == number


@pytest.mark.parametrize(
    ("written", "region", "cause"),
    [
        ("4.67017E+10", "SE", "Scientific"),
        ("555 0100", None, "No country code[^-]*$"),
        ("81234567890", None, "No country code"),  # Indonesian, but valid in Japan with a plus
        ("+46 70 174 06 0", None, "count of digits"),
        ("+354 555 01000", None, "count of digits"),
        ("+999 555 0100", None, "country code"),
        ("+1 202 555 0100 ext 4", None, "Not a phone"),
        ("555 0100", "Iceland", "not a region"),
    ],
)
def test_a_doubtful_number_is_refused(written, region, cause):
    with pytest.raises(Invalid, match=cause):
        clean_phone(written, region)


def test_a_slash_parts_two_numbers_but_not_one():
    assert clean_phones("555 0100 / 555 0101", "IS") == ("+3545550100", "+3545550101")
    assert clean_phones("070/174 06 05", "SE") == ("+46701740605",)
