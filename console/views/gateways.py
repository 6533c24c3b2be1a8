"""The gateways that have announced themselves."""

from dataclasses import dataclass
from datetime import datetime

from config.sentences import Translate, in_language
from console.views.times import when
from policies.attention.presence import describe
from policies.state.gateway import GatewayKind, Gateways, Presence


@dataclass
class GatewayView:
    name: str
    label: str | None
    state: Presence
    since: datetime
    kinds: list[GatewayKind]
    drills: bool
    trouble: str | None  # its own words
    fault: str | None  # why it is not relied on
    roles: list[str]  # whose alerts it plays; every role's if it names none
    failing: list[GatewayKind]  # the kinds that its fault stops


@dataclass
class GatewayList:
    gateways: list[GatewayView]


def gateway_views(gateways: Gateways, translate: Translate = str) -> list[GatewayView]:
    return [
        GatewayView(
            name=name,
            label=one.announced.label or None,
            state=one.presence,
            since=when(one.changed_at),
            kinds=list(one.announced.kinds),
            drills=one.announced.drills,
            trouble=one.announced.trouble or None,
            fault=in_language(describe(name, one), translate) if one.worst_fault else None,
            roles=list(one.announced.roles),
            failing=[kind for kind in one.announced.kinds if one.fault_in(kind)],
        )
        for name, one in sorted(gateways.items())
    ]
