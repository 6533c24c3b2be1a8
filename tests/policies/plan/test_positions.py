import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from console.bodies.incidents import Activation
from policies.plan.positions import in_degrees_and_minutes, read_position
from policies.plan.schema import Location

LATITUDES, LONGITUDES = st.floats(-90, 90), st.floats(-180, 180)
SEEDED = settings(derandomize=True, deadline=None)


@pytest.mark.parametrize(
    "text",
    [
        "64.15, -21.85",
        "64.15,-21.85",
        "(+64.15 \u221221.85)",
        "64,15 -21,85",
        "64,15; -21,85",
        "64,15,-21,85",
        "64.15°N, 21.85°W",
        "64.15 north -21.85 west",
        "N64.15 W21.85",
        "64°09.0'N 021°51.0'W",
        "64º\u00a009,0\u2032 N\u202f21º 51,0\u2019 V",
        "64°09'.0N 21°51'.0W",
        "64 09.0N 021 51.0W",
        "64 09.0n / 021 51.0w.",
        "64 09.0N - 021 51.0W",
        "6409.0N 02151.0W",
        "6409N02151W",
        "640900N 0215100W",
        "64-09.0N 021-51.0W",
        "64:09:00N 21:51:00W",
        "N 64° 9' 0\" W 21° 51' 0''",
        "\u200e64°09\u203200″N 21°51\u203200”W",
        "021 51.0W 64 09.0N",
        "64 09.0 -21 51.0",
    ],
)
def test_one_place_however_it_is_written(text):
    assert read_position(text) == (64.15, -21.85)


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("60 30N 005 15Ø", (60.5, 5.25)),
        ("N57 30 Ö11 45", (57.5, 11.75)),
        ("6°30' LS 106°45' BT", (-6.5, 106.75)),
        ("-0 30, -0 15", (-0.5, -0.25)),
        ("64, 21", (64, 21)),
        ("10 00 36S 180E", (-10.01, 180)),
    ],
)
def test_other_hemispheres(text, position):
    assert read_position(text) == position


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("57 30N 11 45O", "east in some languages"),
        ("64 60.0N 021 51.0W", "60.0 minutes"),
        ("64 09 75N 021 51 00W", "75 seconds"),
        ("-64.15N 21.85W", "disagree"),
        ("64.15N +21.85W", "disagree"),
        ("64.15N 21.85S", "one of E and W"),
        ("64 09.0N 021 51.0", "one of E and W"),
        ("N64 09 21 51W", "both letters"),
        ("64 09.0 021 51.0", "add N or S"),
        ("64 09.5", "add N or S"),
        ("64,15", "write it like"),
        ("64,15,21,85", "write it like"),
        ("64.15 - 21.85", "write it like"),
        ("6409.0N 2151.0W", "3 digits of degrees"),
        ("64.09.30N 21.51.00W", "in that order"),
        ("64.15'N 21.85'W", "in that order"),
        ("64.5 09N 21 51W", "only the last number"),
        ("90 01N 21W", "latitude 90.0167"),
        ("64.15, -181", "longitude -181"),
        ("nan, inf", "is not N, S, E or W"),
        ("", "write it like"),
        ("1" * 101, "too long"),
    ],
)
def test_what_is_wrong_or_could_be_read_two_ways_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        read_position(text)


def test_degrees_and_minutes_are_written_as_on_a_chart():
    assert in_degrees_and_minutes(64.15, -21.854166) == "64°09.0'N 021°51.25'W"
    assert in_degrees_and_minutes(-5.99999999, -0.00000001) == "06°00.0'S 000°00.0'E"


@SEEDED
@given(LATITUDES, LONGITUDES)
def test_what_is_written_reads_back(latitude, longitude):
    chart = in_degrees_and_minutes(latitude, longitude)
    bare, decimal = chart.replace("'", ""), f"{latitude:.6f} {longitude:.6f}"
    for text in (chart, decimal, *(bare.replace("°", gap) for gap in ("", " ", "-"))):
        for written in (text, text.replace(".", ",")):
            assert read_position(written) == pytest.approx((latitude, longitude), abs=1e-5)


def test_a_plan_and_the_api_take_text_or_a_pair():
    for written in ("64 09.0N 021 51.0W", ["64 09.0N", "021 51.0W"], ["64.15", "-21.85"]):
        assert Location(label="Quay", position=written).position == (64.15, -21.85)
    for written in ("64 09.0N 021 51.0W", [64.15, -21.85]):
        assert Activation(plan="harbour", stage="alert", drill=True, position=written).position == (64.15, -21.85)
    forms = Activation.model_json_schema()["properties"]["position"]["anyOf"]
    assert {form["type"] for form in forms} == {"array", "string", "null"}
