"""Promise 2: what needs a person is shown as an alarm, on the incident or else on the site."""

from tests.simulation.checks.words import holders
from tests.simulation.world.plans import LONGEST_WAIT, RELAYED

ANSWER_WITHIN = 180
PATCH_WITHIN = 120


def check(checker):
    for ledger in checker.active:
        if (relay := ledger.places.get(RELAYED)) and relay.view.state == "calling":
            fault = "An unconfirmed relay raises no alarm"
            checker.owe(fault, ledger, since=relay.disturbed_at, within=LONGEST_WAIT + 3, sending=False)
        for patch in ledger.incident.view.radio.patches:
            if patch.wanted and patch.state != "up" and not ledger.alarms("patch_unconfirmed"):
                fault = "An unconfirmed patch raises no alarm"
                checker.owe(fault, ledger, *patch.join, within=PATCH_WITHIN + 3, sending=False)
        if ledger.incident.view.status_calls:
            _missed_status_calls(checker, ledger)
        if checker.did("stranger") and not ledger.incident.drill:
            checker.require(ledger.alarms("unclear_reply"), "A stranger's text is not shown", ledger)
    _calls_for_help(checker)


def _missed_status_calls(checker, ledger):
    word = checker.word
    if word and word.may_be_a_status:
        for person in checker.world.roster.at(word.phone):
            ledger.notes["status", person.id] = checker.world.step
    for standing in ledger.called:
        key = standing.person.id
        if ledger.alarms("status_call_missed") or not standing.view.counts or standing.view.post != "boat":
            ledger.notes["status", key] = checker.world.step
        calls = standing.sent(("STATUS CALL",), ledger.notes.get(("status", key), 0) + 1)
        if calls and standing.word and standing.word.step < calls[0].step:
            fault = "A missed status call raises no alarm"
            checker.owe(fault, ledger, standing, since=calls[0].at, within=ANSWER_WITHIN + 3)


def _help_is_raised(checker, word, real):
    """`real` holds the alarms whose messages are not marked as an exercise."""
    checker.totals["calls for help"] += 1
    keys = {word.speaker, *(person.id for person in checker.world.roster.at(word.phone))}

    def is_among(alarms):
        return any(alarm.person in keys and not alarm.acknowledged_by for alarm in alarms)

    is_raised = is_among(real)
    for ledger in checker.active:
        theirs, is_here = holders(ledger, word), is_among(ledger.alarms("need_help"))
        if not ledger.incident.drill:
            checker.require(is_here or not theirs, "A live incident does not hear a call for help", ledger, *theirs)
        elif any(one.said_yes for one in ledger.standings.values() if one.person.id in keys):
            is_raised |= is_here
    has_left = not checker.world.roster.people[word.speaker].tiers  # and may be a stranger by now
    is_raised |= has_left and any(not alarm.person and not alarm.acknowledged_by for alarm in real)
    checker.require(is_raised, "A call for help raises no alarm, or only an exercise's", word.speaker.title())


def _calls_for_help(checker):
    word, site = checker.word, [alarm for alarm in checker.world.site_alarms if alarm.kind == "need_help"]
    live = [alarm for one in checker.active if not one.incident.drill for alarm in one.alarms("need_help")]
    if word and word.meaning == "need_help":
        _help_is_raised(checker, word, [*site, *live])
    if call := checker.did("stranger needs help"):
        checker.totals["calls for help"] += 1
        quotes = (alarm.quotes[-1] for alarm in (*site, *live) if not alarm.person and not alarm.acknowledged_by)
        checker.require(any(call["text"] in quote for quote in quotes), "A stranger's call for help raises no alarm")
    if checker.did("stand down") and not checker.act.incident.drill:
        for alarm in checker.act.incident.before.alarms:
            if alarm.kind == "need_help" and not alarm.acknowledged_by:
                elsewhere = [one for ledger in checker.active for one in ledger.alarms("need_help")]
                is_kept = any(one.person == alarm.person for one in (*site, *elsewhere))
                checker.require(is_kept, "A call for help ended with its incident", checker.act.incident, alarm.name)
