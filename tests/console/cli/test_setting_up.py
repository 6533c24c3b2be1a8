import json
import re
import shlex
import socket
from pathlib import Path

import pytest

from tests.peers.daemon import PLAN, ROSTER


def names(tocsin, *options):
    return {person["name"] for person in json.loads(tocsin("roster", "list", "--json", *options).out)}


def test_the_steps_that_init_prints_work(tocsin, monkeypatch):
    cd, serve, *steps = map(shlex.split, re.findall(r"^  (.+)", tocsin("init", "my site").out, re.MULTILINE))
    monkeypatch.chdir(cd[1])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("typer.prompt", lambda *_, **__: "a long enough password")
    assert [tocsin(*step[1:]).code for step in steps] == [0, 0, 0, 0]
    assert serve == ["tocsin", "serve"]
    assert len(names(tocsin)) > 35
    assert Path("tocsin.toml").stat().st_mode & 0o077 == 0


def test_init_overwrites_nothing(refused, tmp_path):
    Path("plan.yaml").write_text("mine")
    assert "already has plan.yaml" in refused("init", ".")
    assert "plan.yaml is a file" in refused("init", "plan.yaml")
    assert "reykjavik-harbours" in refused("init", "new", "--example", "atlantis")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"plan.yaml": "mine"}


def test_warnings_pass_the_check(tocsin):
    checked = tocsin("plan", "check", PLAN, "--json")
    report = json.loads(checked.out)
    assert (checked.code, report["errors"]) == (0, [])
    assert ("dropped-on-upgrade", "scout") in {(one["code"], one.get("role")) for one in report["warnings"]}
    assert not Path("tocsin.db").exists()


def test_a_plan_with_an_error_names_the_line_and_is_not_loaded(tocsin, refused):
    source = PLAN.read_text().replace("roles: [police]", "roles: [polise]")
    line = source[: source.index("polise")].count("\n") + 1
    Path("plan.yaml").write_text(source)
    for command in ("check", "load"):
        assert re.search(rf"plan.yaml:{line}: error: .*polise.*police", refused("plan", command, "plan.yaml"))
    checked = tocsin("plan", "check", "plan.yaml", "--json")
    assert (checked.code, json.loads(checked.out)["errors"][0]["line"]) == (1, line)
    assert not Path("tocsin.db").exists()


def test_loading_names_the_database_and_counts_versions(tocsin, tmp_path):
    Path("plan.yaml").write_text(PLAN.read_text().replace("Ferry accident", "Ferry fire"))
    first, second = tocsin("plan", "load", PLAN), tocsin("plan", "load", "plan.yaml")
    assert "version 1" in first.out
    assert f"created a new database, {tmp_path}/tocsin.db" in first.err
    assert "version 2" in second.out
    assert f"Database: {tmp_path}/tocsin.db" in second.err


def test_a_roster_is_replaced_whole_or_not_at_all(tocsin, refused):
    tocsin("plan", "load", PLAN)
    Path("local.csv").write_text(ROSTER.read_text().replace("+46", "0"))
    assert tocsin("roster", "import", "local.csv", "--region", "SE").code == 0
    before = tocsin("roster", "list", "--json").out
    cia = next(one for one in json.loads(before) if one["name"] == "Cia Holm")
    assert (cia["phone"], cia["email"], cia["roles"]) == ("+46701740623", None, [{"role": "police", "tier": 1}])
    assert re.search(r"Dag Berg +police \(2\) +\+46701740624", tocsin("roster", "list").out)

    Path("bad.csv").write_text(ROSTER.read_text().replace("Anna", "Alma").replace("+46701740630", "soon"))
    assert "soon" in refused("roster", "import", "bad.csv")
    assert "XX" in refused("roster", "import", "local.csv", "--region", "XX")
    assert tocsin("roster", "list", "--json").out == before


@pytest.mark.parametrize("command", [("plan", "check"), ("plan", "load"), ("roster", "import")])
def test_a_file_that_cannot_be_used_is_refused(tocsin, refused, command):
    tocsin("plan", "load", PLAN)
    assert "absent: No such file" in refused(*command, "absent")
    assert "Is a directory" in refused(*command, ".")
    for content in (b"", bytes(range(256))):
        Path("odd").write_bytes(content)
        assert refused(*command, "odd")


def test_a_token_is_printed_alone_and_not_stored(tocsin, refused, tmp_path):
    printed = tocsin("token", "create", "desk", "--role", "Operator").out
    assert re.fullmatch(r"\S{40,}\n", printed)
    assert printed.strip().encode() not in b"".join(file.read_bytes() for file in tmp_path.iterdir())
    assert "coordinator" in refused("token", "create", "desk", "--role", "king")
    assert "name" in refused("token", "create", " ", "--role", "viewer")


def test_config_may_come_before_or_after_the_command_and_anchors_the_database(tocsin):
    Path("site").mkdir()
    Path("site/other.toml").write_text('database_url = "sqlite:///port.db"')
    tocsin("--config", "site/other.toml", "plan", "load", PLAN)
    tocsin("roster", "import", ROSTER, TOCSIN_CONFIG="site/other.toml")
    assert "Anna Ek" in names(tocsin, "--config", "site/other.toml")
    assert list(Path().rglob("*.db")) == [Path("site/port.db")]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("listen = ", "not valid TOML"),
        ('lisen = "x"', "The nearest is listen"),
        ('database_url = "sqlite:///tocsin.toml"', "not a database"),
        ('database_url = "sqlite:///tocsin.toml/inside.db"', "tocsin.toml"),
    ],
)
def test_bad_settings_are_explained(refused, settings, cause):
    Path("tocsin.toml").write_text(settings)
    assert cause in refused("roster", "list")


def test_a_missing_settings_file_is_not_taken_for_an_empty_one(refused):
    assert "absent.toml" in refused("roster", "list", "--config", "absent.toml")
    assert not Path("tocsin.db").exists()


def test_serve_does_not_start_on_a_taken_port(refused, monkeypatch):
    monkeypatch.setattr("console.cli.site.serve.configure_logs", lambda _level: None)  # it would outlast the test
    with socket.create_server(("127.0.0.1", 0)) as taken:
        listen = f"127.0.0.1:{taken.getsockname()[1]}"
        assert f"Cannot listen on {listen}" in refused("serve", TOCSIN_LISTEN=listen)
    assert not Path("tocsin.db").exists()
