"""Needless call-outs and floods of alarms are faults too. What is merely wasteful is counted."""

from tests.simulation.checks.seating import holds_elsewhere
from tests.simulation.world.messages import CALLS, WAKINGS

CHASING = ("REMINDER", "YOU ARE NEEDED")
FLOOD_LASTS, FLOOD = 600, 12  # seconds, and the messages to one address about one incident that nobody's act explains
MOST_DROPPED = 12  # the first try, five on a timer, three when others get through, and some room


def check(checker):
    if checker.act or (checker.word and checker.word.manner != "machine"):
        checker.explained_in = checker.world.step
    for message in checker.sent:
        _is_no_flood(checker, message)
        if message.fate == "deferred" or not message.is_final:
            continue
        checker.totals["messages"] += 1
        checker.totals["wake-up messages"] += message.kind in WAKINGS
        ledger = checker.ledgers.get(message.incident)
        theirs = [one for one in ledger.called if one.person.id in message.people] if ledger else []
        if theirs and message.kind in CHASING:
            _chasing_has_a_point(checker, ledger, message, theirs)
        if theirs and message.kind == "OVERDUE" and message.arrives:
            asked = theirs[0].sent(("OVERDUE",), max(theirs[0].word.step if theirs[0].word else 0, theirs[0].moved[1]))
            line = (message.channel, message.address)  # a former number may not have been theirs
            keys = {one.key for one in asked if (one.channel, one.address) == line and one.arrives}
            checker.require(len(keys) <= len(theirs), "Someone overdue is asked more than once", ledger, *theirs)
    for ledger in checker.active:
        _count_reserves(checker, ledger)


def _is_no_flood(checker, message):
    messages = message.incident.messages if message.incident else checker.world.network.messages
    line = (message.channel, message.address)
    alike = [one for one in messages if (one.channel, one.address) == line and one.step > checker.explained_in]
    lately = sum(one.arrives and one.at > message.at - FLOOD_LASTS for one in alike)
    checker.require(lately <= FLOOD, "A flood of messages", message)
    dropped = sum(one.fate == "dropped" and one.kind == message.kind for one in alike)
    checker.require(dropped <= MOST_DROPPED or message.kind in WAKINGS, "Retries without end", message)
    same = [one for one in alike if one.arrives and one.text == message.text and one.at > message.at - 30]
    checker.totals["needless messages"] += message.arrives and len({one.key for one in same}) > 1


def _chasing_has_a_point(checker, ledger, message, theirs):
    def has_answered(one):
        return one.word and one.word.step < message.step and (one.view.state == "declined" or one.view.counts)

    def is_committed(one):
        binding = not any(map(ledger.plan.is_concurrent, one.view.roles))
        has_had_it = any(sent.fate == "taken" and sent.step < message.step for sent in one.sent(CALLS))
        return binding and has_had_it and holds_elsewhere(ledger, one.person)

    checker.require(
        any(one.view.order != "inform" for one in theirs), "Someone who is only informed is chased", message
    )
    checker.require(not all(map(has_answered, theirs)), "Someone who has answered is chased", message)
    checker.require(not all(map(is_committed, theirs)), "Someone who is committed elsewhere is chased", message)
    if ledger.incident.drill and message.kind == "YOU ARE NEEDED":
        is_let_go = all(one.before.committed_to and not one.view.committed_to and not one.word for one in theirs)
        checker.require(not is_let_go, "A drill asks back someone whom a live incident has let go", message)
    checker.totals["needless messages"] += not any(_wants_people(one.view) for one in ledger.places.values())


def _wants_people(view):
    return bool({view.state, view.relief} & {"calling", "unfilled"})


def _count_reserves(checker, ledger):
    world = checker.world
    for standing in ledger.called:
        if (
            standing.called_in == world.step
            and not standing.was_called
            and not checker.did("add person")
            and not standing.word
        ):
            tiers = [world.roster.tiers(role, world.clock.time).get(standing.person.id) for role in standing.view.roles]
            if 1 not in tiers and None not in tiers:
                checker.totals["reserves called"] += 1
                was_open = any(_wants_people(view) for one in ledger.places.values() for view in (one.before, one.view))
                is_untold = any(ledger.places[role].view.order == "inform" for role in standing.view.roles)
                checker.require(
                    was_open or is_untold or standing.view.relieves_at,
                    "A reserve is called for nothing",
                    ledger,
                    standing,
                )
                ledger.notes["reserve", standing] = True
        if ("reserve", standing) in ledger.notes and not ledger.open_places:
            del ledger.notes["reserve", standing]
            checker.totals["reserves not needed in the end"] += not standing.view.counts
