"""What `tocsin doctor` says of gateways. It goes by what the daemon last heard."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import msgspec

from config.channels import BROADCAST
from console.cli.output.gateways import gateway_line
from console.cli.site.probes import Probed
from console.views.gateways import GatewayView


def as_far_as_known(gateways: Sequence[GatewayView], providers: Sequence[Probed]) -> list[GatewayView]:
    """No gateway is shown as present behind a broker that does not answer."""
    is_heard = any(one.channel == BROADCAST and not one.trouble for one in providers)
    return [replace(one, state="unknown") if one.state == "present" and not is_heard else one for one in gateways]


def gateway_findings(gateways: Sequence[GatewayView]) -> Iterator[tuple[str, str]]:
    """A fault is a failure if no other gateway does the same job."""
    covered = {kind for one in gateways if not one.fault for kind in one.kinds}
    for one in gateways:
        is_well = one.state == "present" and not one.fault
        verdict = "ok" if is_well else "warning" if covered.issuperset(one.kinds) else "FAIL"
        yield verdict, f"Gateway {gateway_line(msgspec.to_builtins(one))}"
