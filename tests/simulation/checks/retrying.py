"""Promise 2: an address that fails leads to the next channel, and a provider's failure is not held against a person."""

from tests.simulation.world.messages import CALLS

LONGEST_RETRY = 600 + 5
TIMED_RETRIES = 5
SEVERAL_PEOPLE = 5


def check(checker):
    for ledger in checker.active:
        for standing in ledger.called:
            calls = [] if standing.word else standing.sent(CALLS)
            if calls and not any(one.arrives for one in calls) and standing.person.tiers:
                _next_channel_is_tried(checker, ledger, standing, calls)
                _is_tried_again(checker, ledger, standing, calls)
                _goes_by_another_provider(checker, ledger, standing, calls)
        _rejecting_everything_is_noticed(checker, ledger)


def _is_rejected(message):
    return message.fault == "rejecting it later" and message.fate == "undelivered"


def _goes_by_another_provider(checker, ledger, standing, calls):
    network, texts = checker.world.network, [one for one in calls if one.channel == "sms"]
    if not (texts and _is_rejected(texts[-1]) and texts[-1].kind != "REMINDER"):
        return
    others = [one for one in network.senders_of_sms if one is not texts[-1].provider]
    is_sound = all(one.arrives and not one.fault for one in network.messages if one.provider in others)
    is_open = any(place.role in standing.view.roles for place in ledger.open_places)
    is_theirs = texts[-1].address == standing.person.phone and texts[-1].people == [standing.person.id]
    if others and is_sound and not others[0].fault_ends and is_open and is_theirs:
        checker.owe("A rejected text does not go by the other provider", ledger, standing)


def _rejecting_everything_is_noticed(checker, ledger):
    """From its first message on, so that no earlier verdict or success has a say."""
    network = checker.world.network
    for provider in (one for one in network.providers if one.has_lost_some):
        sent = [one for one in network.messages if one.provider is provider]
        is_plain = all(map(_is_rejected, sent)) and len({one.people[0] for one in sent if one.people}) >= SEVERAL_PEOPLE
        if is_plain and not any(alarm.subject.startswith(provider.name) for alarm in ledger.alarms("provider_down")):
            checker.owe("A provider that rejects everything raises no alarm", ledger, provider.name)


def may_be_given_up(world, message):
    """The timed retries have been used up on this channel, and nothing has got through since."""
    later = [one for one in world.network.messages if one.channel == message.channel and one.at >= message.at - 1200]
    dropped_at = {one.at for one in later if one.fate == "dropped"}
    got_through = any(one.fate == "taken" and one.arrives and one.step > message.step for one in later)
    theirs = sum(one.fate == "dropped" and one.address == message.address for one in later)
    return len(dropped_at) > TIMED_RETRIES and (not got_through or theirs > TIMED_RETRIES)


def _next_channel_is_tried(checker, ledger, standing, calls):
    person, plan = standing.person, ledger.plan
    is_refused = all(one.channel == "sms" for one in calls) and calls[-1].fate in ("refused", "undelivered")
    has_voice = all(any("voice" in step.get("channels", ()) for step in plan.ladder(r)) for r in standing.view.roles)
    if (
        is_refused
        and has_voice
        and len(person.devices) == 1
        and calls[-1].address == person.phone
        and calls[-1].people == [person.id]
    ):
        checker.owe("A refused SMS is not followed by a call", ledger, standing)


def _is_tried_again(checker, ledger, standing, calls):
    dropped = [one for one in calls if one.fate == "dropped" and one.address == standing.person.address(one.channel)]
    places = [place for place in ledger.open_places if place.role in standing.view.roles]
    if not (dropped and places) or ledger.is_busy(standing.person):
        return
    last = dropped[-1]
    if any(one.channel == last.channel for one in calls[calls.index(last) + 1 :]):
        return
    if not may_be_given_up(checker.world, last):
        # One message at a time is retried, so the wait runs from the channel's latest failure.
        failures = (one.at for one in checker.world.network.messages if one.fate == "dropped")
        fault = "A call-out that the provider lost is not tried again"
        checker.owe(fault, ledger, standing, since=max(failures) + 5, within=LONGEST_RETRY)
    is_under_way = any(one.fate == "taken" for one in calls)  # for all that the daemon has been told
    for alarm in () if is_under_way else ledger.alarms("role_unfilled"):
        is_theirs = any(place.role == alarm.role and place.view.state == "unfilled" for place in places)
        if is_theirs and "provider" not in alarm.text:
            checker.owe("The role's alarm does not say that the provider failed", ledger, alarm.role, standing)
