"""A holder hands their role over to a successor."""

from policies.exchange.outcomes import Refused
from tests.site.site import ROSTER


async def test_one_of_two_holders_hands_over_and_those_taking_part_are_told(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone in (bo, cia, anna):
        await phone.gets_sms().replies("1")
    await site.api("handovers", {"role": "police", "from": cia.id, "to": dag.id})
    cia.gets_sms("RELEASED", "Police: Cia Holm -> Dag Berg")
    assert "UPDATE" not in dag.gets_sms("Go to: Gate 2").text
    for phone in (anna, bo, dag):
        phone.gets_sms("HANDOVER", "Police: Cia Holm -> Dag Berg")
    (passed_on,) = site.carrier.published("messages/command")
    assert (passed_on["kind"], passed_on["text"]) == ("handover", "Police: Cia Holm -> Dag Berg")

    await bo.replies("arrived")
    await site.api("handovers", {"role": "command", "to": bo.id})
    bo.gets_sms("UPDATE", "Your post: Command")
    assert [(await bo.record())[key] for key in ("state", "post")] == ["arrived", "command"]
    site.skip_traffic()


async def test_a_successor_whom_only_calls_reach_is_briefed(site):
    anna, jon = site.phones("Anna", "Jon")
    site.carrier.spoil("sms", jon.number, Refused("No such number"))
    await site.activate("watch")
    await anna.replies("1")
    await anna.replies("9")
    await jon.gets_call("Emergency").presses("7")
    site.skip_traffic()
    await site.api("handovers", {"role": "command", "to": jon.id})
    jon.gets_call("Gate 2")
    site.skip_traffic()


async def test_a_successor_from_outside_the_role_is_asked_again_when_another_incident_lets_them_go(site):
    anna, finn = site.phones("Anna", "Finn")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.api("handovers", {"role": "command", "to": finn.id})
    await site.load(roster=ROSTER.replace("Ida Skog,scout,1", "Ida Skog,scout,2"))
    await site.activate("watch", location="sea")
    await site.api("answers", {"person": finn.id, "answer": "coming"})
    site.skip_traffic()
    await site.api("stand-down", {})
    finn.gets_sms("STAND DOWN")
    finn.gets_sms("YOU ARE NEEDED")
    site.skip_traffic()
