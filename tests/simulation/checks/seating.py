"""Who may count where, by the promises' own words. Where they leave room, there is a strict and a generous reading."""

from tests.simulation.world.callouts import is_stronger
from tests.simulation.world.messages import CALLS
from tests.simulation.world.plans import RELAYED

LONGEST_ETA = 90 * 60


def most_places(candidates, places):
    """A maximum matching by exhaustion: every set of places that some seating leaves open."""
    seatings = {tuple(sorted(places))}
    for roles in candidates:
        seatings |= {left[:at] + left[at + 1 :] for left in seatings for at, role in enumerate(left) if role in roles}
    return len(places) - min(map(len, seatings))


def seats(ledger):
    return [role for role, place in ledger.places.items() if role != RELAYED for _ in range(place.view.need)]


def post_of(view):
    return view.post if view.counts else None


def holds_elsewhere(ledger, person):
    """The other live incidents that count them in a place that needs all of them."""
    posts = ((other, theirs.view.post) for other, theirs in ledger.rivals(person))
    return [other for other, post in posts if post and not other.plan.is_concurrent(post)]


def _handover(ledger, standing):
    """The time at which they were asked to take over, if they were."""
    if standing.view.relieves_at:
        ledger.notes["handover", standing] = ledger.time_of(standing.view.relieves_at)
    return ledger.notes.get(("handover", standing), 0)


def offered(ledger, standing):
    """The roles that a yes from them is a yes to. A shared phone has one order for all who hold it."""
    view, voices = standing.view, standing.person.voices
    if view.relieves_at or ledger.is_outgoing(view):
        return [view.post] if view.counts else []
    is_shared = any(one.has_had(voice) for one in ledger.called if one is not standing for voice in voices)
    may_wait = not is_shared and "arrived" not in (view.answer, standing.before.answer)
    orders = {role: ledger.places[role].view.order for role in ledger.asked_for(standing) if role in ledger.places}
    return [
        role for role, order in orders.items() if order == view.order or (may_wait and is_stronger(view.order, order))
    ]


def latest_start(ledger, standing, role):
    """Of `within`, by the most generous reading."""
    asked = [one.at for one in standing.sent(("CALL-OUT", "YOU ARE NEEDED"))]
    opened_at = max(
        standing.roles_since[role], ledger.places[role].disturbed_at, standing.moved[0], _handover(ledger, standing)
    )
    first = next((one.at for one in standing.sent(CALLS) if one.fate == "taken" and one.at >= opened_at), 0)
    return max(opened_at, first * (first <= standing.word.at), *asked)


def may_be_in_time(ledger, standing, role):
    within = ledger.plan.within(role)
    if not standing.eta_word or standing.eta_accepted or within == "any":
        return True
    if within is None:
        return standing.expected_at <= max(standing.word.at, latest_start(ledger, standing, role)) + LONGEST_ETA
    return standing.expected_at <= latest_start(ledger, standing, role) + within


def is_in_time(ledger, standing, role):
    within = ledger.plan.within(role)
    if not standing.eta_word or within == "any":
        return True
    if within is None:
        return standing.eta_word.eta <= LONGEST_ETA
    restarted_at = ledger.places[role].restarted_at
    start = max(standing.roles_since[role], restarted_at if restarted_at < standing.yes_since else 0)
    return standing.expected_at <= start + within


def must_count_in(ledger, standing):
    """The roles that nothing excuses the board from counting them in."""
    if not standing.said_yes or standing.must_check_in or (standing.doubted_by and not standing.view.counts):
        return []
    plan, roles = ledger.plan, offered(ledger, standing)
    if not all(is_in_time(ledger, standing, role) for role in roles):  # a coordinator may yet want them to go
        roles = [role for role in roles if ledger.places[role].view.order == standing.view.order]
    is_held = standing.perhaps_taken or (not ledger.incident.drill and holds_elsewhere(ledger, standing.person))
    return [role for role in roles if is_in_time(ledger, standing, role) and (plan.is_concurrent(role) or not is_held)]


def could_be_asked(ledger, role, at=0):
    """Those on today's roster whom the role's ladder reaches, and whom nobody has sent home or has elsewhere."""
    world = ledger.world
    for key, tier in world.roster.tiers(role, max(at, world.clock.time)).items():
        person = world.roster.people[key]
        reachable = any(map(person.address, ledger.plan.channels(role, tier)))
        standing = ledger.standings.get(key)
        is_kept = standing and (ledger.is_kept_waiting(standing, role) or standing.is_relieved)  # or is resting
        if reachable and (key, role) not in ledger.sent_home and not (is_kept or ledger.is_busy(person)):
            yield person, tier


def was_asked(standing, since=0):
    """At an address that they still have."""
    calls = standing.sent(CALLS, since)
    return any(one.is_final and one.address == standing.person.address(one.channel) for one in calls)
