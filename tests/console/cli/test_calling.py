"""What `activate` refuses without the daemon's help."""

import pytest

ACTIVATE = ("activate", "--plan", "port", "--stage", "alert")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "either --live or --drill"),
        (("--live", "--drill"), "either --live or --drill"),
        (("--live", "--position", "north"), "decimal degrees"),
        (("--live", "--position", "64 61.0N 021 51.0W"), "under 60"),
        (("--live", "--report", "aboard"), "FIELD=VALUE"),
        (("--live", "--place", "muster"), "KEY=WHERE"),
        (("--live", "--key", "björgun–1"), "--key"),
        (("--live", "--key", "two\nlines"), "--key"),
        (("--live", "--key", ""), "--key"),
    ],
)
def test_bad_options_are_named(refused, options, cause):
    assert cause in refused(*ACTIVATE, *options, TOCSIN_TOKEN="any")


@pytest.mark.parametrize("url", ["127.0.0.1", "http://", "http://[", "http://127.0.0.1:port", "http://127.0.0.1:1/á"])
def test_a_bad_address_is_named(refused, url):
    assert "TOCSIN_URL must be an address" in refused(*ACTIVATE, "--live", TOCSIN_TOKEN="any", TOCSIN_URL=url)


def test_a_missing_token_says_how_to_make_one(refused):
    assert "tocsin token create" in refused("status")


def test_a_daemon_that_is_down_leaves_no_doubt(refused):
    said = refused(*ACTIVATE, "--live", TOCSIN_TOKEN="any")
    assert "Cannot reach Tocsin" in said
    assert "may have been carried out" not in said
