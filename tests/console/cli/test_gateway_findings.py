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
    assert list(gateway_findings(as_far_as_known(views, [Probed("mqtt", "mqtt", None)]))) == [
        ("ok", "Gateway hall: present since 1970-01-02 00:00 UTC; serves bell"),
        ("FAIL", "Gateway radio: absent since 1970-01-02 00:00 UTC; serves patch"),
        ("warning", "Gateway yard: absent since 1970-01-02 00:00 UTC; serves bell"),
    ]
    assert as_far_as_known(views, [Probed("mqtt", "mqtt", "No connection")])[0].state == "unknown"
