import re
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from config.refusals import Unavailable


async def scraped(site):
    """By name and then the labels' values, in the order of their names."""
    response = await site.http.get("/metrics")
    assert response.status_code == 200
    samples = (sample for family in text_string_to_metric_families(response.text) for sample in family.samples)
    return {" ".join([one.name.removeprefix("tocsin_"), *one.labels.values()]): one.value for one in samples}


async def test_a_queue_is_seen_to_wait_and_then_to_empty(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.01})
    await site.activate("distress", "red")
    await site.clock.advance(10)

    seen = await scraped(site)
    (sms,) = (lane for lane in (await site.api("/providers"))["providers"] if lane["channel"] == "sms")
    assert seen["queued_messages sms"] == sms["queued"] > 0
    assert seen["sends_total sms accepted sandbox"] == sms["accepted"] > 0
    assert (seen["oldest_queued_seconds sms"], seen["oldest_queued_seconds voice"]) == (10, 0)
    assert (seen["ready"], seen["active_incidents live"], seen["provider_up sms sandbox"]) == (1, 1, 1)
    assert seen["process_resident_memory_bytes"] > 0

    await site.api("stand-down", {})
    await site.clock.advance(minutes=30)
    seen = await scraped(site)
    assert (seen["queued_messages sms"], seen["active_incidents live"]) == (0, 0)


async def test_alarms_are_counted_with_drills_apart_and_nobody_named(site):
    (anna,) = site.phones("Anna")
    incident = await site.activate("distress", "red", "quay", drill=True)
    await anna.replies("what?")
    await site.clock.advance(minutes=30)

    seen = await scraped(site)
    unfilled = [role for role in (await site.read())["roles"] if role["state"] == "unfilled"]
    assert seen["unfilled_roles drill"] == seen["open_alarms role_unfilled drill"] == len(unfilled) > 0
    assert (seen["unfilled_roles live"], seen["open_alarms unclear_reply drill"]) == (0, 1)
    for private in ("Anna", anna.number[1:], incident["ref"], incident["id"], "quay", "police"):
        assert private not in str(list(seen))


async def test_a_broken_database_leaves_figures_out_rather_than_at_zero(site, monkeypatch):
    def full_disk():
        raise Unavailable("The disk is full")

    monkeypatch.setattr(site.hub.engine.database, "writing", full_disk)
    seen = await scraped(site)
    assert (seen["ready"], seen["database_up"], seen["provider_up sms sandbox"]) == (0, 0, 1)
    assert "active_incidents live" not in seen


async def test_a_hanging_database_does_not_hang_the_scrape(site, monkeypatch):
    monkeypatch.setattr("console.daemon.metrics.PATIENCE", 0.01)
    async with site.hub.engine.database.writing():
        seen = await scraped(site)
    assert (seen["ready"], seen["database_up"]) == (0, 0)


async def test_the_example_rules_and_the_manual_name_real_metrics(site):
    root = Path(__file__).parents[3]
    served = set(re.findall(r"^tocsin_\w+", (await site.http.get("/metrics")).text, re.MULTILINE))
    assert set() < set(re.findall(r"tocsin_\w+", (root / "systemd/alerts.yml").read_text())) <= served
    assert set(re.findall(r"`(tocsin_\w+)`", (root / "docs/monitoring.md").read_text())) == served
