"""A role that is only informed fills nothing, and is `informed` once somebody in it has been told, and no sooner."""

from tests.simulation.world.callouts import RELAYED
from tests.simulation.world.messages import BRIEFINGS

WITHOUT_BAD_NEWS = 30  # seconds after which a text counts, where an earlier one was lost and none is reported delivered


def check(checker):
    for ledger in checker.active:
        for role, place in ledger.places.items():
            view, about = place.view, (ledger, role)
            if view.order != "inform":
                checker.require(view.state != "informed", "A role that is asked is shown as informed", *about)
            elif role == RELAYED:
                checker.require((view.state == "informed") == place.relayed, "A relay's state is wrong", *about)
            else:
                _is_told(checker, ledger, place)
        for standing in ledger.called:
            if standing.view.order == "inform":
                checker.require(
                    not standing.view.answer, "Someone who is only informed has an answer", ledger, standing
                )


def _is_told(checker, ledger, place):
    state, about = place.view.state, (ledger, place.role)
    members = [one for one in ledger.called if place.role in one.view.roles]
    sent = [one for standing in members for one in standing.messages if one.kind in BRIEFINGS]
    checker.require(place.view.have == 0 and state != "filled", "An informed role fills places", *about)
    if state == "informed":
        if not any(one.word for one in members) and not any(one.arrives or one.fate == "taken" for one in sent):
            checker.owe("A role is shown as informed, though nobody was told", *about, sending=False)
    elif any(one.fate == "taken" and one.arrives for standing in members for one in standing.sent(BRIEFINGS)):
        has_lost_one = any(one.fate in ("dropped", "undelivered") for one in sent)
        within = WITHOUT_BAD_NEWS if has_lost_one and not checker.world.network.receipts else 0
        checker.owe("A role that has been told is not shown as informed", *about, within=within + 3)
    elif not any(alarm.role == place.role for alarm in ledger.alarms("role_unfilled")):
        patience = ledger.plan.length(place.role)
        checker.owe("A role is not informed, and no alarm says so", *about, place.disturbed_at, within=patience)
