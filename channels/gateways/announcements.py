"""Reading what a gateway says of itself."""

import re
from typing import get_args

import msgspec

from channels.gateways.reports import require_small
from config.refusals import Invalid
from policies.cap.matching import clipped
from policies.state.gateway import Announcement, GatewayKind

ANNOUNCEMENTS = "gateways/"  # the topic, before a gateway's name
LONGEST_LABEL, LONGEST_TROUBLE = 100, 300

_NAME = re.compile(r"[^\W_][\w.-]{0,63}")


class _Payload(msgspec.Struct):
    online: bool
    kinds: list[str] = []
    drills: bool = False
    label: str | None = None
    trouble: str | None = None
    roles: list[str] | None = None
    still_serves: list[str] | None = None


def read_announcement(name: str, payload: bytes) -> Announcement:
    """Long texts are cut and unknown kinds left out, since refusing them would hide a gateway's trouble."""
    if not _NAME.fullmatch(name):
        raise Invalid("name", "A name has up to 64 letters, digits and . _ -, and starts with a letter or digit")
    require_small(payload)
    try:
        said = msgspec.json.decode(payload, type=_Payload)
    except (ValueError, msgspec.DecodeError, RecursionError) as error:
        raise Invalid("payload", str(error)) from None
    kinds = tuple(kind for kind in get_args(GatewayKind) if kind in said.kinds)
    label, trouble = clipped(said.label or "", LONGEST_LABEL), clipped(said.trouble or "", LONGEST_TROUBLE)
    roles = tuple(dict.fromkeys(clipped(role, LONGEST_LABEL) for role in said.roles or () if "alerts" in kinds))
    still_serves = tuple(kind for kind in kinds if kind in (said.still_serves or ()))
    return Announcement(said.online, kinds, said.drills, label, trouble, roles, still_serves)
