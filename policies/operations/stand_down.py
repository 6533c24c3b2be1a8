"""Ending an incident."""

from config.sentences import sentence
from policies.attention import alarms
from policies.operations import comms_test
from policies.outgoing import broadcast
from policies.outgoing.queueing import messages_to, withdraw
from policies.people.notifications import bid_farewell
from policies.plan.free_text import operator_text
from policies.rhythm import bell, radio
from policies.state.incident import Incident, Moment


def stand_down(incident: Incident, moment: Moment, text: str = "") -> None:
    incident.require_active()
    note = operator_text(text)
    if incident.overview.test:
        comms_test.end(incident, moment, sentence("The test was ended early"))
        return
    incident.overview.stood_down_at = moment.now
    incident.log(moment, "stand_down", sentence("Stood down"), moment.actor, quote=note and f": {note}")
    incident.bulletins.issue("Cancel", moment.now, incident.overview.situation, note)
    incident.timers.cancel_all()
    alarms.end(incident, moment)
    for responder in incident.muster.everyone:
        for message in messages_to(incident, responder):
            if message.kind == "release":
                withdraw(incident, message)
        bid_farewell(incident, moment, responder, "stand_down", note)
        if responder.holds_yes:
            incident.muster.touch(responder)
    for call in incident.calls():
        call.next_step_at, call.covering = None, False
    bell.end(incident, moment)
    radio.follow_plan(incident, moment)
    broadcast.end(incident, moment, note)
