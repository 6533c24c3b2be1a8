"""Whether each gateway is there, and when it has a fault."""

from config.sentences import Sentence, sentence
from policies.state.gateway import Announcement, Fault, Gateway, Gateways, Hearing, Presence

ANSWER_WITHIN = 60.0  # seconds, like the rest: long enough for a gateway to find a restarted broker
UNSTEADY_AFTER, COUNTED_OVER = 3, 900.0  # failures
STEADY_AFTER = 300.0


def hear(gateways: Gateways, name: str, announced: Announcement, hearing: Hearing, now: float) -> None:
    gateway = gateways.setdefault(name, Gateway(announced, "unknown", now, awaited_until=now + ANSWER_WITHIN))
    if hearing == "doubtful" or (hearing == "stored" and gateway.silent):
        return
    had_failed = gateway.fault is not None and gateway.unsteady_until is None
    if announced.online:  # a last will was written at connecting, so the rest of it is old
        gateway.announced = announced
        is_impaired = announced.trouble and announced.still_serves
        gateway.impairment = (gateway.impairment or Fault(now)) if is_impaired else None
    gateway.silent, gateway.awaited_until = False, None
    presence: Presence = "present" if announced.online else "absent"
    if gateway.presence != presence:
        gateway.presence, gateway.changed_at = presence, now
    if not gateway.works and not had_failed:
        _fail(gateway, now)
    elif gateway.works and had_failed:
        _recover(gateway, now)


def lose_touch(gateways: Gateways, now: float) -> None:
    """Without the broker nothing shows that a gateway is still there, nor that it is to blame."""
    for gateway in gateways.values():
        gateway.awaited_until = None
        if gateway.presence == "present":
            gateway.presence, gateway.changed_at = "unknown", now


def call_roll(gateways: Gateways, now: float) -> None:
    """After connecting, each gateway must be heard of again: the broker may have lost its last will."""
    lose_touch(gateways, now)
    for gateway in gateways.values():
        if gateway.presence == "unknown":
            gateway.awaited_until = now + ANSWER_WITHIN


def follow_clock(gateways: Gateways, now: float) -> None:
    for gateway in gateways.values():
        if gateway.due_at is None or gateway.due_at > now:
            continue
        if gateway.awaited_until:
            gateway.presence, gateway.silent, gateway.awaited_until = "absent", True, None
            _fail(gateway, gateway.changed_at)
        else:
            gateway.fault = gateway.unsteady_until = None


def acknowledge(gateway: Gateway, now: float, by: str) -> None:
    if (fault := gateway.worst_fault) and fault.acknowledged_at is None:
        fault.acknowledged_at, fault.acknowledged_by = now, by


def describe(name: str, gateway: Gateway) -> Sentence:
    """Words a gateway's fault."""
    if gateway.presence == "absent":
        return sentence("The gateway {name} is absent", name=name)
    if (trouble := gateway.announced.trouble) and not gateway.unsteady_until:
        return sentence("The gateway {name} reports trouble: {trouble}", name=name, trouble=trouble)
    return sentence("The gateway {name} keeps dropping out", name=name)


def _fail(gateway: Gateway, at: float) -> None:
    gateway.fault, gateway.unsteady_until = gateway.fault or Fault(at), None
    gateway.failed_at = (*gateway.failed_at, at)[-UNSTEADY_AFTER:]


def _recover(gateway: Gateway, now: float) -> None:
    """One that keeps failing keeps its fault for a while, so that it raises one alarm and not one each time."""
    failures = gateway.failed_at
    if len(failures) == UNSTEADY_AFTER and failures[0] > now - COUNTED_OVER:
        gateway.unsteady_until = now + STEADY_AFTER
    else:
        gateway.fault = None
