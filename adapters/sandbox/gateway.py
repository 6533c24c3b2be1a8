"""A simulated radio gateway, which makes and breaks the patches that the radio plan asks for.

It does not announce itself: it would be remembered, and raise alarms once the site left the sandbox.
"""

import json

from adapters.sandbox.cast import Cast
from adapters.sandbox.network import Traffic
from policies.state.incident import Incident

PATCHES_AFTER = 6  # seconds


async def follow_radio_plan(cast: Cast, item: Traffic) -> None:
    prefix, is_radio_plan, incident_id = item.address.partition("radio/")
    if not is_radio_plan or prefix not in ("", "drill/") or not item.text:
        return
    await cast.pause(PATCHES_AFTER)
    for patch, state in (await cast.engine.read(incident_id, _due)).items():
        report = {"id": f"{item.id} {patch}", "incident": incident_id, "patch": patch, "state": state}
        await cast.sandbox.inbound.report(f"{prefix}in/patch", json.dumps(report).encode())


def _due(incident: Incident) -> dict[str, str]:
    """Returns the new state of each patch that must change. A patch that is marked as failed stays so."""
    patches = incident.overview.patches.values()
    to_make = {one.id: "up" for one in patches if one.wanted and one.state == "requested"}
    return to_make | {one.id: "down" for one in patches if one.state == "up" and not (one.wanted or one.shared)}
