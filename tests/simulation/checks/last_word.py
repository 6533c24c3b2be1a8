"""Promise 3: what a phone is told is true when it leaves, posts are told, and ringing back gives the most urgent."""

import re

from tests.simulation.checks.seating import holds_elsewhere, must_count_in, post_of
from tests.simulation.world.messages import BRIEFINGS, CALLS, WAKINGS

_POST = re.compile(r"Your post: (\w+)(?: \((\w+)\))?")


def check(checker):
    for message in checker.sent:
        if message.incident:
            _is_true(checker, checker.ledgers[message.incident], message)
    for ledger in checker.active:
        for standing in ledger.called:
            _has_the_news(checker, ledger, standing)
            _knows_their_post(checker, ledger, standing)
        _posts_change_only_to_fill_more(checker, ledger)
    if call := checker.did("ring back"):
        _hears_the_most_urgent(checker, call, checker.act.incident)


def _is_true(checker, ledger, message):
    incident = ledger.incident
    marked = message.text.upper().startswith("EXERCISE")
    checker.require(marked == incident.drill, "A drill's mark is wrong", message)
    if message.kind in BRIEFINGS:
        theirs = [one for one in ledger.called if one.person.id in message.people]
        checker.require(message.people, "A call-out went to an address that is no longer theirs", message)
        checker.require(theirs or not message.people, "Someone who is not called is briefed", message)
        if message.kind == "UPDATE" and theirs and not incident.drill and "Go to" in message.text:
            is_elsewhere = all(holds_elsewhere(ledger, one.person) for one in theirs)
            checker.require(not is_elsewhere, "An update sends someone away from another incident", message)
    if message.kind in CALLS:
        stage, location = incident.situation["stage"].upper(), incident.situation["location"].upper()
        checker.require(stage in message.text.upper() and location in message.text.upper(), "Old news left", message)


def _has_the_news(checker, ledger, standing):
    if standing.called_in < ledger.changed_in and standing.view.state != "declined":
        theirs = [one for one in standing.sent(BRIEFINGS) if one.address == standing.person.address(one.channel)]
        was_reached = any(one.arrives and one.step < ledger.changed_in for one in theirs)
        if was_reached and not any(one.is_final for one in standing.sent(BRIEFINGS, ledger.changed_in)):
            checker.owe("Someone who was reached is not told of a change", ledger, standing)


def _knows_their_post(checker, ledger, standing):
    if not (post := post_of(standing.view)) or not standing.person.addresses:
        return
    said = (found for one in standing.sent(BRIEFINGS) if one.is_final for found in _POST.findall(one.text))
    told = [label for label, name in said if name in ("", standing.person.name)]
    failed = any(one.is_final and not one.arrives for one in standing.messages)
    if (told[-1].lower() != post if told else len(ledger.asked_for(standing)) > 1) and not failed:
        checker.owe("Someone with several roles is not told their post", ledger, standing, post)


def _posts_change_only_to_fill_more(checker, ledger):
    def filled(posts):
        return sum(min(posts.count(role), place.view.need) for role, place in ledger.places.items())

    after, stayed, movers = [], [], []
    for standing in ledger.called:
        old, new = post_of(standing.before), post_of(standing.view)
        is_moved = old and new and old != new and old in must_count_in(ledger, standing)
        if could_stay := is_moved and _task(ledger.places[old].view) == _task(ledger.places[old].before):
            movers.append(standing)
        after.append(new)
        stayed.append(old if could_stay else new)
    is_shift_change = any(ledger.is_outgoing(one.view) or one.before.shift_ends_at for one in ledger.standings.values())
    if movers and not (checker.did("hand over") or is_shift_change):
        checker.require(filled(after) > filled(stayed), "A post changed without filling more places", ledger, *movers)


def _task(view):
    return view.order, view.mutual_aid


def _hears_the_most_urgent(checker, call, incident):
    keys = {person.id for person in checker.world.roster.at(call["phone"])}
    rung = [one for one in checker.world.network.arrivals if one.kind in WAKINGS and one.address == call["phone"]]
    for seen in checker.alarms.values():
        if not seen.view.acknowledged_by and keys & {woken.person for woken in seen.view.woken}:
            is_drill = seen.incident and seen.incident.drill
            if not is_drill and any(one.step >= seen.step and one.incident is seen.incident for one in rung):
                is_live = call["kind"] == "EMERGENCY" or not (incident and incident.drill)  # help is real in a drill
                is_heard = call["kind"] in WAKINGS and is_live
                checker.require(is_heard, "Ringing back does not give the alarm", seen)
    calling = [ledger.incident for ledger in checker.active if any(one.person.id in keys for one in ledger.called)]
    if calling and call["kind"] not in WAKINGS:
        is_best = incident in calling and incident.drill == all(one.drill for one in calling)
        checker.require(is_best, "Ringing back does not give the most urgent call-out", *calling)
