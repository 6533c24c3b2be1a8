"""Promises 1 and 3: a person has one order, answers a stronger one anew, and their phone's last word gives it."""

from tests.simulation.checks.seating import post_of
from tests.simulation.checks.words import holders
from tests.simulation.world.callouts import is_stronger, strongest
from tests.simulation.world.messages import BRIEFINGS, FAREWELLS

ORDERING = tuple(kind for kind in BRIEFINGS if kind != "OVERDUE")


def check(checker):
    for ledger in checker.active:
        for standing in ledger.called:
            if set(standing.view.roles) <= ledger.places.keys():
                _has_the_right_order(checker, ledger, standing)
                _hears_of_a_stronger_order(checker, ledger, standing)
                _last_word_is_their_order(checker, ledger, standing)
    for message in checker.sent:
        if message.kind in ORDERING:
            _is_true(checker, checker.ledgers[message.incident], message)


def _has_the_right_order(checker, ledger, standing):
    view, about = standing.view, (ledger, standing)
    places = [ledger.places[role] for role in view.roles]
    if post := post_of(view):
        order = ledger.places[post].view.order
        checker.require(order == view.order != "inform", "Counted under an order that is not their own", *about)
        standing.was_posted_to_wait |= order == "stand-by"
    is_strongest = view.order == strongest(place.view.order for place in places)
    may_wait = standing.was_posted_to_wait and any(place.view.order == view.order == "stand-by" for place in places)
    checker.require(is_strongest or may_wait, "Someone does not have the strongest of their orders", *about)
    for place in places:
        if is_stronger(place.view.order, place.before.order) and place.role in standing.before.roles:
            is_weaker = is_stronger(place.view.order, view.order)
            checker.require(not is_weaker, "A stronger order passed someone by", *about, place.role)
    has_withdrawn = checker.word and checker.word.meaning == "limited" and standing in holders(ledger, checker.word)
    if standing.is_new and standing.before.counts and view.order == standing.before.order and not has_withdrawn:
        checker.require(not view.relieves_at, "Someone who counted is asked to be a relief", *about)


def _hears_of_a_stronger_order(checker, ledger, standing):
    """Whatever they said to the weaker one."""
    if standing.asked_anew_in is None or standing.word or standing.view.order == "inform":
        return
    theirs = [one for one in standing.messages if one.kind in ORDERING]
    heard = [one for one in theirs if one.arrives and one.address == standing.person.address(one.channel)]
    is_tried = any(one.is_final for one in standing.sent(ORDERING))
    if heard and is_stronger(standing.view.order, heard[-1].order) and standing.person.tiers and not is_tried:
        checker.owe("Someone is not asked again under a stronger order", ledger, standing)
    asked = [one for one in standing.sent(ORDERING) if one.step == checker.world.step]
    if asked and len(asked[0].people) == 1 and not ledger.is_busy(standing.person) and not standing.view.committed_to:
        checker.require(any(one.asks for one in asked), "A stronger order asks nothing", ledger, standing)


def _places(ledger, view):
    """One of which they are sent to."""
    roles = [view.post] if view.post else [role for role in view.roles if role in ledger.places]
    return {ledger.places[role].view.go_to for role in roles if ledger.places[role].view.order == view.order}


def _last_word_is_their_order(checker, ledger, standing):
    person, view, network = standing.person, standing.view, checker.world.network
    if view.post != standing.before.post:
        ledger.notes["posted", person] = checker.world.step
    texts = [one for one in standing.messages if one.kind in ORDERING and one.channel != "voice"]
    for address in person.addresses:
        tried = [one for one in texts if one.address == address]
        ended_in = max((one.step for one in standing.messages if one.kind in FAREWELLS), default=-1)
        arrived = [one for one in tried if one.arrives and one.step > ended_in]
        if not arrived or (tried[-1].is_final and not tried[-1].arrives) or network.in_transit:
            continue
        if any(one.address == address and one.fate in ("refused", "undelivered") for one in standing.messages):
            continue  # then another way is used
        is_reported = network.receipts and address in person.voices and not checker.did("restart")
        last = max(reversed(arrived), key=lambda one: (one.arrived_at or 0) if is_reported else 0)
        is_second = last.channel == "email" and len(person.addresses) > 1
        if is_second and ledger.notes.get(("posted", standing.person), -1) >= last.step:
            continue  # a post is told by a text that wakes
        if last.is_aside and (not view.counts or ledger.plan.is_concurrent(view.post)):
            continue
        if len(last.people) > 1 or len(checker.world.roster.at(address)) > 1:
            is_named = f"{person.name}: {'to go' if view.order == 'go' else 'to stand by'}" in last.text
            if view.counts and is_stronger(view.order, last.order) and not is_named:
                checker.owe("The last text on a shared phone is weaker than what it counts for", ledger, standing)
        elif last.order != view.order:
            checker.owe("The last text gives an order that is not theirs", ledger, standing, last.channel)
        elif view.counts and last.place not in _places(ledger, view):
            checker.owe("The last text does not give the place of their post", ledger, standing, last.channel)
        elif last.place and last.place not in _places(ledger, view):
            checker.owe("The last text gives a place that is not theirs", ledger, standing, last.channel)


def _is_true(checker, ledger, message):
    incident, text = ledger.incident, message.text
    theirs = [one for one in ledger.called if one.has_had(message.address)]
    orders = {view.order for one in theirs for view in (one.view, one.before)}
    checker.require(
        not theirs or message.is_aside or message.order in orders,
        "A message gives an order that nobody there has",
        message,
    )
    checker.require(not (message.order == "inform" and message.asks), "The informed are asked to answer", message)
    checker.require("Purser" not in text, "A field of the first report that is not for sending was sent", message)
    if message.kind != "YOUR POST":
        said = [hazard for hazard in ("Chlorine", "Diesel") if hazard in text]
        checker.require(said == incident.hazards.split(), "A message has the wrong first report", message)
