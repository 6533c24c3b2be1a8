"""Promise 3: whoever was reached hears that it is over, last, and is told if another incident still wants them."""

from tests.simulation.checks.retrying import LONGEST_RETRY, may_be_given_up
from tests.simulation.world.messages import BRIEFINGS, CALLS, FAREWELLS, WITH_RECEIPTS


def check(checker):
    for ledger in checker.ledgers.values():
        for standing in ledger.standings.values():
            if not standing.is_called and not any(_shares_a_device(standing, other) for other in ledger.called):
                _is_told(checker, ledger, standing)
    for message in checker.sent:
        if message.kind in FAREWELLS:
            for ledger, standing in _wanting(checker, message):
                fault = "A farewell does not say that another incident wants them"
                checker.require(ledger.incident.ref in message.text, fault, message.incident, ledger, standing)
    if not checker.world.network.in_transit:
        _the_last_text_is_right(checker)


def _shares_a_device(one, other):
    return not set(one.person.addresses).isdisjoint(other.person.addresses)


def _is_told(checker, ledger, standing):
    person = standing.person
    theirs = [one for one in standing.messages if one.address == person.address(one.channel)]
    theirs = [one for one in theirs if one.step <= standing.last_called_in]  # or it was for someone on the same phone
    heard = [at for at, one in enumerate(theirs) if one.kind in BRIEFINGS and one.arrives and not one.hung_up]
    if not heard:
        return
    farewells = [one for one in standing.messages if one.kind in FAREWELLS and one.step >= theirs[heard[-1]].step]
    if any(one.arrives for one in farewells):
        return
    if not farewells or not farewells[-1].is_final:
        checker.owe("Someone who was reached is not told that it is over", ledger, standing)
    elif farewells[-1].fate == "dropped" and not may_be_given_up(checker.world, farewells[-1]):
        failures = (one.at for one in checker.world.network.messages if one.fate == "dropped")
        fault = "A farewell that the provider lost is not tried again"
        checker.owe(fault, ledger, standing, since=max(failures) + 5, within=LONGEST_RETRY)
    elif all(one.fate != "taken" for one in farewells) and standing.said_yes and not standing.view.checked_out_at:
        alarms = (*ledger.incident.view.alarms, *checker.world.site_alarms)
        if any(alarm.kind == "not_told" and alarm.person == person.id for alarm in alarms):
            ledger.notes["not told", standing] = True
        if ("not told", standing) not in ledger.notes and not (standing.perhaps_taken or standing.doubted_by):
            checker.owe("Someone on their way could not be told, and no alarm says so", ledger, standing)


def _wants(ledger, standing):
    """Both before this step and after it."""
    if not (standing.is_called and standing.was_called):
        return False
    if standing.view.counts and standing.before.counts:
        return True
    places = [ledger.places[role] for role in standing.view.roles if role in ledger.places]
    is_open = any(place.is_open and place.before.state in ("calling", "unfilled") for place in places)
    return is_open and not standing.word and any(one.arrived_at for one in standing.sent(CALLS))


def _wanting(checker, message):
    for ledger in checker.active:
        for key in message.people if ledger.incident is not message.incident else ():
            standing = ledger.standings.get(key)
            if standing and standing.person.address(message.channel) == message.address and _wants(ledger, standing):
                yield ledger, standing


def _the_last_text_is_right(checker):
    """On each device. Where receipts show the daemon the order of arrival, in that order; else in that of sending."""
    network, latest, latest_of_each = checker.world.network, {}, {}
    reported = WITH_RECEIPTS if network.receipts else ()
    texts = [one for one in network.arrivals if one.channel in reported]
    texts += [one for one in network.messages if one.channel in ("pager", "push") and one.arrived_at and one.people]
    for message in texts:
        if message.kind in (*BRIEFINGS, *FAREWELLS):
            latest[message.address] = latest_of_each[message.address, message.incident] = message
    for message in latest_of_each.values():
        ledger = checker.ledgers[message.incident]
        there = [one for one in ledger.standings.values() if one.person.address(message.channel) == message.address]
        called = [one for one in there if one.is_called]
        was_theirs = any(message.step <= one.last_called_in for one in there)
        if message.kind in BRIEFINGS and was_theirs and not called and not _has_sequel(network, message):
            checker.owe("The last text on a phone calls them to something that is over", ledger, *there)
        if message.kind in FAREWELLS and not _has_sequel(network, message):
            wanted = [(ledger, one) for one in called if len(there) == 1 and _wants(ledger, one)]
            if latest[message.address] is message:
                wanted += [pair for pair in _wanting(checker, message) if pair[0].incident.ref not in message.text]
            for other, standing in wanted:
                if any(one.channel == message.channel and one.step >= message.step for one in standing.sent(CALLS)):
                    checker.owe("The last text on a phone sends home someone who is wanted", other, standing)


def _has_sequel(network, message):
    """A later one was tried, and failed."""
    later = (one for one in reversed(network.messages) if one.at >= message.arrived_at and one is not message)
    return any(one.address == message.address and one.is_final and not one.arrives for one in later)
