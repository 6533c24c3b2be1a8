"""Promise 2: what needs a person is shown as an alarm, on the incident or else on the site."""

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
    if word and word.meaning in ("all_well", "need_help"):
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


def _calls_for_help(checker):
    word, site = checker.word, [alarm for alarm in checker.world.site_alarms if alarm.kind == "need_help"]
    if word and word.meaning == "need_help":
        ledger = checker.ledgers[word.incident]
        if (standing := ledger.standings.get(word.speaker)) and standing.is_called:
            is_shown = any(not alarm.acknowledged_by for alarm in ledger.alarms("need_help"))
            checker.require(is_shown, "A call for help raises no alarm", ledger, standing)
    if checker.did("stand down") and not checker.act.incident.drill:
        for alarm in checker.act.incident.before.alarms:
            if alarm.kind == "need_help" and not alarm.acknowledged_by:
                elsewhere = [one for ledger in checker.active for one in ledger.alarms("need_help")]
                is_kept = any(one.person == alarm.person for one in (*site, *elsewhere))
                checker.require(is_kept, "A call for help ended with its incident", checker.act.incident, alarm.name)
