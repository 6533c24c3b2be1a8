"""What `tocsin doctor` says of gateways."""

from console.cli.site.gateway_findings import as_far_as_known, gateway_findings
from console.cli.site.probes import Probed
from console.views.gateways import gateway_views
from policies.attention.presence import hear
from policies.state.gateway import Announcement


def test_a_fault_fails_only_if_no_other_gateway_does_the_job():
    gateways = {}
    for name, online, kind in (("hall", True, "bell"), ("radio", False, "patch"), ("yard", False, "bell")):
        hear(gateways, name, Announcement(online, (kind,)), "live", 86400.0)
    views = gateway_views(gateways)
    assert list(gateway_findings(as_far_as_known(views, [Probed("mqtt", "mqtt", None)], True), ["boat"])) == [
        ("ok", "Gateway hall: present since 1970-01-02 00:00 UTC; serves bell"),
        ("FAIL", "Gateway radio: absent since 1970-01-02 00:00 UTC; serves patch"),
        ("warning", "Gateway yard: absent since 1970-01-02 00:00 UTC; serves bell"),
    ]
    assert as_far_as_known(views, [Probed("mqtt", "mqtt", "No connection")], True)[0].state == "unknown"
    assert as_far_as_known(views, [Probed("mqtt", "mqtt", None)], False)[0].state == "unknown"


def test_another_roles_gateway_does_not_stand_in_and_a_misspelt_role_is_named():
    gateways = {}
    hear(gateways, "quay", Announcement(False, ("alerts",), roles=("boat",)), "live", 86400.0)
    hear(gateways, "station", Announcement(True, ("alerts",), roles=("fire", "baot")), "live", 86400.0)
    hear(gateways, "yard", Announcement(True, ("bell",), trouble="No speech", still_serves=("bell",)), "live", 86400.0)
    found = list(gateway_findings(gateway_views(gateways), ["boat", "fire"]))
    assert [verdict for verdict, _ in found] == ["FAIL", "ok", "warning", "warning"]
    assert found[0][1].endswith("serves alerts (boat)")
    assert found[2][1] == "Gateway station waits for the alerts of baot, which no plan has"
