"""Whatever operators, responders, providers, the power supply and the clock do, in any order, the promises hold."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.simulation.history import play, shrink

HISTORIES, IN_A_TEST = 200, 10
HERE = Path(__file__).parent


@pytest.mark.parametrize("first", range(0, HISTORIES, IN_A_TEST))
def test_the_promises_hold(first):
    for seed in range(first, first + IN_A_TEST):
        if (history := play(seed)).faults:
            pytest.fail(shrink(history).story, pytrace=False)


def test_a_seed_replays_exactly_in_another_process():
    script = "from tests.simulation.history import play; print(*(play(seed).story for seed in range(8)))"
    environment = os.environ | {"PYTHONHASHSEED": "1", "PYTHONUTF8": "1"}
    there = subprocess.check_output([sys.executable, "-c", script], cwd=HERE.parents[1], env=environment, text=True)
    assert there == " ".join(play(seed).story for seed in range(8)) + "\n"


def test_a_planted_fault_is_found_and_told_briefly(monkeypatch):
    monkeypatch.setattr("policies.roles.releases.bid_farewell", lambda *_: None)
    history = next(history for history in map(play, range(5)) if history.faults)
    shorter = shrink(history)
    assert shorter.faults.keys() & history.faults.keys()
    assert len(shorter.moves) <= 3 < len(history.moves)
    assert "FAULT" in shorter.story.splitlines()[-1]


def test_the_checker_imports_nothing_of_the_product():
    product = {"adapters", "channels", "config", "console", "dispatcher", "policies", "rosters"}
    of_the_world = [HERE / "world" / f"{name}.py" for name in ("callouts", "incidents", "messages", "plans", "roster")]
    allowed = {f"tests.simulation.world.{path.stem}" for path in of_the_world}
    for path in (*HERE.glob("checks/*.py"), *of_the_world):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
        for module in modules - allowed:
            assert module.partition(".")[0] not in product, path.name
            assert module.startswith("tests.simulation.checks") or not module.startswith("tests"), path.name
