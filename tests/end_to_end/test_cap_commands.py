import json

from tests.site.alerts import CAP_PLAN, alert


async def test_an_alert_is_taken_listed_accepted_and_passed_on(daemon):
    (daemon.folder / "plan.yaml").write_text(CAP_PLAN, "utf-8")
    (daemon.folder / "storm.xml").write_text(alert(), "utf-8")
    await daemon.output_of("plan", "load", "plan.yaml")
    await daemon.start(sandbox={})

    advice = (await daemon.output_of("cap", "take", "storm.xml")).partition("Accept it with: tocsin ")[2].split()
    (proposal,) = json.loads(await daemon.output_of("cap", "list", "--json"))["proposals"]
    assert advice == ["cap", "accept", proposal["id"], "--live"]
    assert "Calling out 1 person" in await daemon.output_of(*advice)
    assert "is not open" in (await daemon.run("cap", "dismiss", proposal["id"])).err
    assert "<description>Storm at the quay</description>" in await daemon.output_of("cap", "show")
