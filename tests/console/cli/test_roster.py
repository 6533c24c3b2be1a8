import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.site.site import PLAN, ROSTER


@pytest.fixture
def loaded(tocsin):
    Path("plan.yaml").write_text(PLAN, "utf-8")
    Path("all.csv").write_text(ROSTER, "utf-8")
    Path("few.csv").write_text("name,role,phone\nBo Lind,police,+46701740639")
    tocsin("plan", "load", "plan.yaml")
    assert "10 added" in tocsin("roster", "import", "all.csv").out


def test_without_a_plan_one_line_says_so(refused):
    Path("all.csv").write_text(ROSTER, "utf-8")
    _database, said = refused("roster", "import", "all.csv").splitlines()
    assert "No plan is loaded" in said
    assert "add a plan first" in said


def test_a_drastic_import_needs_a_yes(loaded, tocsin, refused):
    shown = tocsin("roster", "import", "few.csv", "--dry-run").out
    assert "~ Bo Lind: phone +46701740622 -> +46701740639" in shown
    assert "- Anna Ek" in shown
    assert "--yes" in refused("roster", "import", "few.csv")
    assert "9 removed" in tocsin("roster", "import", "few.csv", "--yes").out


@pytest.mark.parametrize(("answer", "stays"), [("y", False), ("n", True)])
def test_a_terminal_is_asked(loaded, tocsin, monkeypatch, answer, stays):
    keyboard = io.StringIO(f"{answer}\n")
    keyboard.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", keyboard)
    tocsin("roster", "import", "few.csv")
    assert ("Anna Ek" in tocsin("roster", "list").out) == stays


def test_a_part_is_exported_and_imported(loaded, tocsin, refused):
    assert "3 people" in tocsin("roster", "export", "part.xlsx", "--organisation", "police").out
    assert "10 unchanged" in tocsin("roster", "import", "part.xlsx", "--organisation", "police").out
    assert ".xlsx" in refused("roster", "export", "part.pdf")
    assert "Lifeboat" in refused("roster", "export", "part.csv", "--organisation", "Navy")


def test_a_choice_of_column_is_remembered_by_an_import_until_it_is_forgotten(loaded, tocsin, refused):
    Path("one.csv").write_text("name,role,mobile,phone\nKim Ek,police,+46701740650,+46701740651")
    words = ("roster", "import", "one.csv", "--organisation")
    assert "ignore (chosen)" in tocsin(*words, "Navy", "--column", "Phone=ignore", "--dry-run").out
    assert "+46701740650, +46701740651" in tocsin(*words, "Navy", "--dry-run").out
    assert "phone=ignore (chosen)" in tocsin(*words, "Navy", "--column", "Phone=ignore").out
    assert "phone=ignore (remembered)" in tocsin(*words, "NAVY").out
    assert "+46701740651" not in tocsin("roster", "list").out
    assert "remembered" not in tocsin(*words, "Army", "--dry-run").out
    assert "mobile (recognised)" in refused(*words, "Navy", "--column", "Fone=ignore")
    tocsin(*words, "Navy", "--forget-columns")
    assert "remembered" not in tocsin(*words, "Navy").out
    assert "+46701740651" in tocsin("roster", "list").out


def test_output_that_cannot_be_encoded_or_is_not_read_is_no_error(loaded, tocsin):
    def run(*words, stdout=subprocess.PIPE):
        command = [sys.executable, "-c", "from console.cli.main import main; main()", "roster", *words]
        return subprocess.run(command, env={"PYTHONIOENCODING": "cp1252"}, stdout=stdout, check=True).stdout

    Path("one.csv").write_text("name,role,phone\nŁucja Ós 🚒,police,+46701740650", "utf-8")
    reader, writer = os.pipe()
    os.close(reader)
    run("import", "one.csv", "--yes", stdout=writer)
    os.close(writer)
    assert [one["name"] for one in json.loads(run("list", "--json"))] == ["Łucja Ós 🚒"]
