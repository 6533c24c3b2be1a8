import json
from datetime import UTC, datetime, timedelta

from tests.site.site import PLAN, ROSTER


def test_keeping_a_rota(tocsin, refused, tmp_path):
    event = "BEGIN:VEVENT\nDTSTART;VALUE=DATE:20240101\nRRULE:FREQ=DAILY\nSUMMARY:Dag Berg\nEND:VEVENT"
    files = {"plan.yaml": PLAN, "roster.csv": ROSTER, "rota.ics": f"BEGIN:VCALENDAR\n{event}\nEND:VCALENDAR"}
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    tocsin("plan", "load", "plan.yaml")
    tocsin("roster", "import", "roster.csv")
    soon = (datetime.now(UTC) + timedelta(days=3)).date()

    def duty(*words):
        return tocsin("duty", *words).out

    assert "now: Bo Lind, Cia" in duty("rotation", "police", "Bo Lind+Cia Holm", "--start=2024-01-01", "--length=7d")
    assert "now: Cia Holm, Ida Skog" in duty("override", "police", "Ida Skog", "--to", soon, "--replaces", "Bo Lind")
    (tmp_path / "grid.csv").write_text(f"Name,{soon},{soon + timedelta(days=1)}\nDag Berg,B,D\n", "utf-8")
    preview = duty("import", "police", "grid.csv", "--code", "B=07-15", "--dry-run")
    assert all(words in preview for words in (f"{soon} 15:00", "nobody", "'D' was read as", "nothing was changed"))
    assert "Calendar of" not in duty("show")
    assert "Imported 11 shifts" in duty("import", "police", "rota.ics", "--days", 10)
    assert f"away until {soon}" in duty("away", "Cia Holm", "--until", soon)
    assert "On duty now: Dag Berg + Ida Skog" in duty("show")
    (override,) = json.loads(duty("show", "--json"))["roles"][0]["overrides"]
    assert "is back" in duty("away", "Cia Holm", "--back")
    assert "now: Bo Lind, Cia Holm" in duty(
        "clear", "police", "--rotations", "--calendar", "--override", override["id"]
    )
    bos, cias = duty("link", "Bo Lind"), duty("link", "Cia Holm")
    assert bos.endswith("/duty.ics\n")
    renewed = duty("link", "Bo Lind", "--revoke")
    assert set(renewed.split()).isdisjoint(bos.split())
    assert (duty("link", "Bo Lind"), duty("link", "Cia Holm")) == (renewed, cias)
    assert "'Ulf'" in refused("duty", "link", "Ulf")
