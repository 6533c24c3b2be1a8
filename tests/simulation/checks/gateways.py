"""Promise 2: a gateway that is gone shows, and a live incident that needs one and has none wakes somebody."""

from tests.simulation.world.plans import RELAYED

STEADY_AFTER = 300  # seconds for which one that has come back may still be distrusted


def check(checker):
    gateways, now = checker.world.gateways, checker.world.now
    shown = {one.key for one in checker.world.site_alarms if one.kind == "gateway_down" and not one.incident}
    for name, gateway in gateways.items():
        if not gateway.works:
            checker.require(f"gateway-{name}" in shown, "A gateway that is gone raises no alarm", name)
        elif f"gateway-{name}" in shown:
            checker.owe("A gateway that works keeps its alarm", name, within=STEADY_AFTER + 3, sending=False)
    for kind in ("patch", "alerts"):
        live = []
        for ledger in checker.active:
            alarms = [one for one in ledger.alarms("gateway_down") if one.subject == kind]
            serving = [one for one in gateways.values() if kind in one.kinds and one.drills >= ledger.incident.drill]
            if serving and not any(one.works for one in serving) and _needs(ledger, kind):
                checker.require(alarms, "An incident lacks a gateway, and no alarm says so", ledger, kind)
            is_sound = any(one.works and one.since + STEADY_AFTER + 3 < now for one in serving)
            if alarms and (is_sound or not serving):
                checker.owe("An incident has an alarm for a gateway that it does not lack", ledger, kind, sending=False)
            live += [] if ledger.incident.drill else alarms
        if live and not any(one.woken or one.wakes_at or one.nobody_to_wake or one.acknowledged_by for one in live):
            checker.owe("A missing gateway wakes nobody", kind)


def _needs(ledger, kind):
    if kind == "patch":
        return any(patch.wanted for patch in ledger.incident.view.radio.patches)
    return bool(ledger.places.keys() - {RELAYED})
