"""What `tocsin doctor` says of gateways. It goes by what the daemon last heard."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import msgspec

from config.channels import BROADCAST
from console.cli.output.gateways import gateway_line
from console.cli.site.probes import Probed
from console.views.gateways import GatewayView


def as_far_as_known(
    gateways: Sequence[GatewayView], providers: Sequence[Probed], is_watched: bool
) -> list[GatewayView]:
    """No gateway is shown as present without a daemon to watch it, or behind a broker that does not answer."""
    is_heard = is_watched and any(one.channel == BROADCAST and not one.trouble for one in providers)
    return [replace(one, state="unknown") if one.state == "present" and not is_heard else one for one in gateways]


def gateway_findings(gateways: Sequence[GatewayView], roles: Collection[str]) -> Iterator[tuple[str, str]]:
    """A fault is a failure if no other gateway does the same job. `roles` are those of the plans."""
    covered = {job for one in gateways for job in _jobs(one, set(one.kinds) - set(one.failing), roles)}
    for one in gateways:
        is_well = one.state == "present" and not one.fault
        verdict = "ok" if is_well else "warning" if covered >= _jobs(one, one.failing, roles) else "FAIL"
        yield verdict, f"Gateway {gateway_line(msgspec.to_builtins(one))}"
        if unknown := [role for role in one.roles if role not in roles]:
            yield "warning", f"Gateway {one.name} waits for the alerts of {', '.join(unknown)}, which no plan has"


def _jobs(gateway: GatewayView, kinds: Collection[str], roles: Collection[str]) -> set[tuple[str, str]]:
    return {(kind, role) for kind in kinds for role in ((gateway.roles or roles) if kind == "alerts" else [""])}
