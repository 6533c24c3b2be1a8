"""A plan whose roles have orders of their own, and its people."""

PLAN = """
id: station
title: Station
stages: {watch: WATCH, alert: ALERT, distress: DISTRESS}
colours: {green: GREEN, red: RED}
locations:
  harbour: {label: Harbour, places: {muster: Gate 1, berth: Berth 4}}
  sea: At sea
other_locations: yes
first_report:
  hazards: {label: Hazards, send: yes}
  caller: Caller
roles:
  police: Police
  boat: Lifeboat
  hospital: Hospital
  neighbours: Neighbours
  pilot: {label: Pilot, via: police}
  chief: Chief
callouts:
  - {when: {stage: [alert, distress]}, roles: [police]}
  - {when: {stage: distress, colour: red}, roles: [police], need: 2}
  - {when: {stage: [alert, distress]}, roles: [hospital], order: inform}
  - {when: {stage: watch}, roles: [boat], order: inform}
  - {when: {stage: alert}, roles: [boat], order: stand-by, text: Stay near the boathouse}
  - {when: {stage: distress}, roles: [boat], go_to: berth, text: Launch at once}
  - {when: {short: boat, stage: distress}, roles: [neighbours]}
escalations:
  default:
    - {channels: [sms], wait: 2m}
    - {tier: 2, channels: [sms], wait: 2m}
    - {report_to: chief}
"""
ROSTER = """name,role,tier,phone,email
Bo Lind,police,1,+46701740622,
Dag Berg,police,2,+46701740624,
Finn Sjö,boat,1,+46701740626,
Gro Vik,boat,2,+46701740627,
Hans Dal,hospital,1,+46701740628,
Ida Skog,hospital,2,+46701740629,
Nils Ek,neighbours,1,+46701740631,
Jon Borg,chief,1,+46701740630,
"""


def with_rule(rule, plan=PLAN):
    return plan.replace("escalations:", f"  - {rule}\nescalations:")


async def called_out(open_site, stage, plan=PLAN, roster=ROSTER, **more):
    """The police are coming, and what has been sent so far is read."""
    site = await open_site(plan=plan, roster=roster)
    await site.activate(stage, **more)
    if stage != "watch":
        await site.phones("Bo")[0].replies("1")
    site.skip_traffic()
    return site


async def role(site, name):
    return next((one for one in (await site.read())["roles"] if one["role"] == name), None)


def texts(site, phone):
    """Their unread texts, with everything else that was sent marked as read."""
    unread = [sent.text for sent in site.unread() if (sent.channel, sent.outgoing.address) == ("sms", phone.number)]
    site.skip_traffic()
    return unread
