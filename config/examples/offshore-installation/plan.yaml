# An emergency on an offshore installation: who is told, and the call-backs that keep everyone current.
#
# AN ILLUSTRATION, NOT THE AUTHORITY'S CURRENT PLAN. The stages, the roles, the first report, the 10 to 15 minutes
# between call-backs, the police's part and the air frequency restate version 5 (2023) of HM Coastguard's
# Integrated Offshore Emergency Response. Chosen for this example: when each role is called and its order, each `need`,
# the ladders and their waits, `alarms_to`, `concurrent`, `reports_to`, the two phases, who gets call-backs, the hourly
# interval, the times to answer, the conference call's schedule and agenda, which fields of the first report are sent,
# the vessel's call sign, and VHF 16 and 67. The orders' and duties' wording is model-written.
#
# In the roster, two mission coordinators share the desk's phone, and the response room shares a mailbox.
# After editing, run: tocsin plan check plan.yaml

id: offshore-installation
title: Offshore installation emergency
language: en
timezone: Europe/London

# The IAMSAR emergency phases. They go up and down, and each change is sent to everyone who was called.
stages:
  uncertainty: UNCERTAINTY  # at muster; no units are sent
  alert: ALERT  # PAN-PAN; units may be sent
  distress: DISTRESS  # MAYDAY

# These only set the pace of call-backs and conference calls.
phases:
  initial: Initial response
  prolonged: Prolonged incident

# With no `locations`, the operator types the installation's name. The phase is not sent, since the stage says it.
first_report:
  caller: Caller
  nature: {label: Nature of the incident, send: yes}
  position: {label: Position, send: yes}
  where: {label: Where on the installation, send: yes}
  persons-on-board: {label: Persons on board, send: yes}
  actions: Actions taken
  phase: Emergency phase
  help: {label: Help wanted, send: yes}
  weather: {label: Weather, send: yes}
  standby-vessel: Standby vessel
  helideck: {label: Helideck state, send: yes}
  call-back: Call-back arrangement

# Messages go out in this order.
roles:
  mission-coordinator:
    label: Search mission coordinator
    concurrent: yes  # a control room serves several incidents at once
    escalation: mission-coordinator
    radio: [vhf-16, air-123-1]
    duties:
      uncertainty: &coordinating
        - Agree the call-backs, and give the incident number that callers must quote
        - For a death, severe injury, risk of either, missing person, terrorism or boarding, ask the police to attend
        - Announce a change of on-scene or aircraft coordinator to all, and record the handover
        - "Give a medical evacuation one timescale: immediate, within 6, 12 or 24 hours, or if symptoms worsen"
        - For an evacuation within 12 or 24 hours, add a status call every 6 hours
      alert: *coordinating
      distress: *coordinating
  installation-manager:
    label: Installation manager
    reports_to: mission-coordinator
    radio: [vhf-16]
  installation-liaison:
    label: Installation's nominated liaison
    reports_to: installation-manager
    radio: [vhf-16]
    duties:
      uncertainty: &calling-back [Answer each call-back, Quote the incident number when you call]
      alert: *calling-back
      distress: *calling-back
  standby-vessel:
    label: Standby vessel
    reports_to: on-scene-coordinator
    radio: [vhf-16]
  response-room:
    label: Onshore response room
    concurrent: yes
    need: 2
  on-scene-coordinator:
    label: On-scene coordinator
    reports_to: mission-coordinator
    radio: [vhf-16, air-123-1]
  aeronautical-rescue:
    label: Aeronautical rescue centre
    concurrent: yes
    radio: [air-123-1]
  air-traffic:
    label: Air traffic watch manager
    concurrent: yes
    radio: [air-123-1]
  aircraft-coordinator:
    label: Aircraft coordinator
    reports_to: mission-coordinator
    radio: [air-123-1]
  police: Police
  liaison-officers:
    label: Liaison officers
    need: 2
    reports_to: mission-coordinator

units:
  standby-vessel: {label: Standby vessel, kind: Vessel, call_sign: GUILLEMOT, roles: [standby-vessel]}

# Most work where they are, so their rules name no place.
callouts:
  - roles: [mission-coordinator]
    text: Coordinate from the operations room
  - roles: [installation-liaison]
    text: Stay by the phone for the coastguard's call-backs
  - roles: [response-room]
    go_to: Onshore response room
  # They are told of a fire, a collision, an evacuation or pollution. Change their order to go for a death, a severe
  # injury, an ongoing risk of either, a missing person, terrorism or unauthorised boarding.
  - roles: [police]
    order: inform
    text: The coastguard will ask if you must attend

  - when: {stage: uncertainty}
    roles: [installation-manager]
    text: Muster everyone on board
  - when: {stage: uncertainty}
    roles: [standby-vessel]
    order: stand-by
    text: Hold your position and listen on the radio

  - when: {stage: alert}
    roles: [installation-manager]
    text: Send PAN-PAN
  - when: {stage: [alert, distress]}
    roles: [standby-vessel]
    text: Approach the installation, ready to recover people
  - when: {stage: [alert, distress]}
    roles: [on-scene-coordinator]
    text: Proceed to the installation and coordinate the units there
  - when: {stage: [alert, distress]}
    roles: [aeronautical-rescue, air-traffic]
    text: Support the rescue from your own control room

  - when: {stage: distress}
    roles: [installation-manager]
    text: Send MAYDAY
  - when: {stage: distress}
    roles: [aircraft-coordinator]
    order: stand-by
    text: You are needed if two or more aircraft are tasked
  - when: {stage: distress}
    roles: [liaison-officers]
    go_to: Onshore response room

# Woken about the alarms that no ladder reports elsewhere, such as a failing provider.
alarms_to: mission-coordinator

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
escalations:
  default:
    - {channels: [sms, email], wait: 1m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: mission-coordinator}
  mission-coordinator:  # the default ladder would report the coordinator's silence to the coordinator
    - {channels: [sms], wait: 1m}
    - {channels: [voice], wait: 1m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: response-room}

radio:
  channels:
    vhf-16: {kind: vhf, name: VHF 16, mhz: 156.8, fallback: vhf-67}
    vhf-67: {kind: vhf, name: VHF 67, mhz: 156.375}
    air-123-1: {kind: air, name: Air 123.100, mhz: 123.1, fallback: air-traffic}
    air-traffic: {kind: air, name: Local traffic frequency}  # it differs by area: add your `mhz`

status_calls:
  call-back:
    title: Call-back
    every: 15m
    roles: [installation-liaison]
    channel: voice
    answer_within: 4m
    when: {phase: initial}
  hourly-call-back:
    title: Hourly call-back
    every: 1h
    roles: [installation-liaison]
    channel: voice
    answer_within: 10m
    when: {phase: prolonged}

# The coordinator may also call all parties together at any time, by adding a meeting with `conference`.
meetings:
  all-parties:
    title: All-parties conference
    every: 4h
    lasts: 20m
    leader: mission-coordinator
    conference: yes
    roles:
      - mission-coordinator
      - installation-liaison
      - standby-vessel
      - response-room
      - on-scene-coordinator
      - aeronautical-rescue
      - air-traffic
      - aircraft-coordinator
      - police
      - liaison-officers
    agenda: [Current stage, Persons on board, Units tasked, Weather, Next call-back]
    when: {phase: prolonged}
