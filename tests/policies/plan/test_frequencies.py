import pytest

from policies.plan.reading import check_plan
from tests.policies.plan.samples import SMALL

WATCHED = SMALL.replace("title: Ship accident", "title: Ship accident\nalarms_to: police")


def warnings(name, mhz, key="sea", kind="vhf"):
    report = check_plan(f"{WATCHED}radio:\n  channels:\n    {key}: {{kind: {kind}, name: '{name}', mhz: {mhz}}}\n")
    assert not report.errors
    return report.warnings


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("VHF 16", 156.8, 161.4),  # simplex, so it has no coast frequency
        ("VHF16", 156.8, 156.3),
        ("Ch.06", 156.3, 156.8),
        ("Kanal 67", 156.375, 156.35),
        ("Rás 1", 156.05, 156.025),
        ("Rás 1", 160.65, 160.625),
        ("60", 160.625, 160.65),
        ("VHF 28", 162.0, 157.425),
        ("VHF 88", 157.425, 157.4),
        ("VHF 22A", 157.1, 161.7),
        ("VHF 1019", 156.95, 161.55),
        ("VHF 2019", 161.55, 156.95),
        ("VHF 10 (156.5 MHz)", 156.5, 156.25),
        ("Team 2 on VHF 12", 156.6, 156.8),
    ],
)
def test_a_marine_channel_has_its_own_frequencies(name, right, wrong):
    assert warnings(name, right) == []
    assert [warning.code for warning in warnings(name, wrong)] == ["wrong-frequency"]


def test_the_warning_gives_the_line_and_the_right_frequencies():
    (warning,) = warnings("VHF 5", 157.975)
    assert str(warning).startswith("line 14: 'VHF 5' has 157.975 MHz, but marine channel 5 is 156.250 or 160.850 MHz")


def test_the_id_counts_only_when_the_name_has_no_number():
    assert len(warnings("Distress", 156.3, key="vhf-16")) == 1
    assert len(warnings("VHF 6", 156.8, key="vhf-16")) == 1


@pytest.mark.parametrize("name", ["Harbour", "L1", "VHF 31", "VHF 155.5", "VHF 155,5"])
def test_a_name_that_is_no_marine_channel_is_left_alone(name):
    assert warnings(name, 155.5) == []


def test_another_kind_or_no_frequency_is_left_alone():
    assert warnings("Rás 5", 157.975, kind="other") == warnings("VHF 5", "~") == []
