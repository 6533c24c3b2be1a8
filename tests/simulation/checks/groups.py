"""Promise 3 for a role's own addresses: the last word there gives the present order, or says that it is over."""

from tests.simulation.world.callouts import strongest
from tests.simulation.world.messages import BRIEFINGS, FAREWELLS


def check(checker):
    for ledger in checker.ledgers.values():
        for line, roles in ledger.plan.groups.items():
            sent = [one for one in ledger.incident.to_groups if (one.channel, one.address) == line]
            wanted = [ledger.places[role] for role in roles if role in ledger.places]
            for message in (one for one in sent if one.step == checker.world.step):
                _is_true(checker, ledger, message, wanted)
            if wanted:
                _has_its_order(checker, ledger, line, sent, wanted)
            elif _lacks_a_farewell(sent):
                checker.owe("A group is not told that it is over", ledger, *line)


def _lacks_a_farewell(sent):
    heard = [at for at, one in enumerate(sent) if one.kind in BRIEFINGS and one.arrives]
    return heard and not any(one.kind in FAREWELLS and one.is_final for one in sent[heard[-1] :])


def _is_true(checker, ledger, message, wanted):
    checker.totals["messages to groups"] += message.is_final
    checker.require(not message.link, "A group is sent somebody's link", message)
    checker.require(message.text.startswith("EXERCISE") == ledger.incident.drill, "A drill's mark is wrong", message)
    checker.require(not (wanted and message.kind in FAREWELLS), "A group that is wanted is sent home", message)
    checker.require(wanted or message.kind not in BRIEFINGS, "A group that is not wanted is briefed", message)


def _has_its_order(checker, ledger, line, sent, wanted):
    last = next((one for one in reversed(sent) if one.is_final and one.kind in (*BRIEFINGS, *FAREWELLS)), None)
    order = strongest(place.view.order for place in wanted)
    places = {place.view.go_to for place in wanted if place.view.order == order}
    if not last or last.step < max(ledger.changed_in, *(place.called_in for place in wanted)):
        checker.owe("A group is not told of its call-out, or of a change", ledger, *line)
    elif last.order != order or last.place not in places:
        checker.owe("The last word to a group gives the wrong order or place", ledger, *line)
