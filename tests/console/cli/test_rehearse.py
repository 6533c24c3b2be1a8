from pathlib import Path

from tests.peers.daemon import PLAN, ROSTER


def test_a_plan_that_is_not_loaded_yet_is_rehearsed_with_the_sites_roster(tocsin, refused):
    tocsin("plan", "load", PLAN)
    tocsin("roster", "import", ROSTER)
    Path("draft.yaml").write_text(PLAN.read_text("utf-8").replace("need: 2", "need: 4"), "utf-8")

    shown = tocsin("plan", "rehearse", "draft.yaml", "--stage", "alert", "--runs", 3, "--at", "sat 23:00").out
    assert "on Sat " in shown
    assert "at 23:00: 3 runs" in shown
    (police,) = (line.split() for line in shown.splitlines() if line.startswith("police"))
    assert police == ["police", "4", "3", "1s", "-", "-", "100", "%"]
    assert "Bottleneck:" in shown
    assert "The rates are assumed" in shown
    assert "from 1 to 1,000" in refused("plan", "rehearse", "draft.yaml", "--runs", 0)
    Path("draft.yaml").write_text("id: draft", "utf-8")
    assert "nothing was rehearsed" in refused("plan", "rehearse", "draft.yaml")
