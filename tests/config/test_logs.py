import json
import logging

import pytest
import structlog

from config.logs import configure_logs, masked


@pytest.fixture
def lines(capsys, monkeypatch):
    root = logging.getLogger()
    monkeypatch.setattr(root, "handlers", [])
    level = root.level
    yield lambda: [json.loads(line) for line in capsys.readouterr().err.splitlines()]
    root.setLevel(level)
    logging.captureWarnings(False)
    structlog.reset_defaults()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("to +46701740605.", "to +***05."),
        ("to +1 (202) 555-0143 failed", "to +***43 failed"),
        ("to +46 70 174 06 05", "to +***05"),
        ("?To=%2B46701740605&x=1", "?To=%2B***05&x=1"),
        ("from 0701740605", "from ***05"),
        ("GET /a/Zm9v-YmFy.c2ln HTTP/1.1", "GET /a/*** HTTP/1.1"),
        ("postgresql://tocsin:p@ss@db/tocsin", "postgresql://tocsin:***@db/tocsin"),
        ("sent Bearer abc.def-123", "sent Bearer ***"),
        ("/events?token=abc&since=4", "/events?token=***&since=4"),
        ("{'auth_token': 'two words'}", "{'auth_token': ***}"),
    ],
)
def test_masking(text, expected):
    assert masked(text) == expected


@pytest.mark.parametrize(
    "text", ["2027-03-28T01:30:00.123456+00:00", "at 1800000000.25", "SM0123456789abcdef", "http://127.0.0.1:8112/x"]
)
def test_times_and_ids_stay_readable(text):
    assert masked(text) == text


def test_events_are_json_and_masked_at_any_depth(lines):
    configure_logs("info")
    log = structlog.get_logger("tocsin")
    log.debug("too fine")
    log.info("sent", count=3, token="abc", batch=[{"to": "+46701740605", "password": "x"}])
    (line,) = lines()
    assert line.pop("timestamp").endswith("Z")
    assert line == {
        "event": "sent",
        "level": "info",
        "logger": "tocsin",
        "count": 3,
        "token": "***",
        "batch": [{"to": "+***05", "password": "***"}],
    }


@pytest.mark.parametrize("get_logger", [logging.getLogger, structlog.get_logger])
def test_tracebacks_are_masked_and_hold_no_variables(lines, get_logger):
    configure_logs("info")
    number, _unmentioned = "+46701740605", "hunter2"
    try:
        raise ValueError(f"cannot reach {number}")
    except ValueError:
        get_logger("library").exception("failed")
    (line,) = lines()
    assert line["exception"].endswith("ValueError: cannot reach +***05")
    assert "hunter2" not in str(line)
