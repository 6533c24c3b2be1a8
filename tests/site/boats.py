"""The port's plan with orders, a shift and units. At sea the lifeboat stands by at watch, and goes at alert."""

from tests.site.site import PLAN, ROSTER

_RULES = """\
  - {when: {location: sea, stage: watch}, roles: [boat], order: stand-by, text: Warm the engines, go_to: Boathouse}
  - {when: {location: sea, stage: [alert, distress]}, roles: [boat], text: Launch at once, go_to: Berth 4}
  - {when: {location: sea}, roles: [coast-guard], order: inform}
"""
_LADDER = "  mail: [{channels: [email], wait: 2m}, {tier: 2, channels: [email], wait: 2m}]\n"
_UNITS = """
units:
  lifeboat: {label: Sea Rescue, kind: RIB, call_sign: Rescue 1, roles: [boat]}
  van: {label: Command van, kind: van, call_sign: Van 1, roles: [command, police]}
"""
BOAT_PLAN = (
    PLAN.replace("  - {when: {location: sea}, roles: [boat]}\n", _RULES)
    .replace("command: Command", "command: {label: Command, shift: 8h, relief_notice: 1h, escalation: mail}")
    .replace("escalations:\n", f"escalations:\n{_LADDER}")
    .replace("{aboard: Persons on board}", "{aboard: {label: Persons on board, send: yes}, caller: Caller}")
) + _UNITS
BOAT_ROSTER = ROSTER.replace("+46701740626,,", "+46701740626,finn@example.org,") + (
    "Kim Ås,command,2,+46701740631,kim@example.org,Harbour,\n"
)
