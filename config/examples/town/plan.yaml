# A small town's fire brigade, lifeboat and hospital.
#
# AN ILLUSTRATION. The town is invented, and every figure was chosen. The patterns are those that volunteer brigades,
# hospitals and rescue teams commonly use. In the roster, most firefighters hold several skills.
#
# After editing, run: tocsin plan check plan.yaml

id: town
title: Town emergency call-out
language: en
timezone: Europe/London

# Mildest first within each family. A change from a fire to a rescue is no upgrade.
stages:
  fire-1: {label: FIRE 1, family: fire}
  fire-2: {label: FIRE 2, family: fire}
  fire-3: {label: FIRE 3, family: fire}
  rescue-1: {label: TECHNICAL RESCUE 1, family: rescue}
  rescue-2: {label: TECHNICAL RESCUE 2, family: rescue}
  boat-standby: {label: LIFEBOAT ALERT, family: sea}
  boat-launch: {label: LIFEBOAT LAUNCH, family: sea}
  major-standby: {label: POSSIBLE MAJOR INCIDENT, family: major}
  major-declared: {label: MAJOR INCIDENT DECLARED, family: major}

locations:
  harbour: Harbour
other_locations: yes  # or any street address

# METHANE, whose M is the stage. Complete it as the facts come in.
first_report:
  exact-location: {label: Exact location, send: yes}
  type: {label: Type, send: yes}
  hazards: {label: Hazards, send: yes}
  access: {label: Access, send: yes}
  casualties: {label: Casualties, send: yes}
  services: {label: Services present, send: yes}
  caller: Caller

# Messages go out in this order. Someone with several skills fills one of them.
roles:
  officer:
    label: Fire officer
    escalation: crew
    duties:
      fire-1: &officer [Check the crew before leaving, Report to control on arrival]
      fire-2: *officer
      fire-3: *officer
  driver: {label: Driver, escalation: crew, reports_to: officer}
  breathing-apparatus: {label: Breathing apparatus, need: 4, escalation: crew, reports_to: officer}
  day-group: {label: Day support group, need: 2, escalation: crew, reports_to: officer}
  night-group: {label: Night and weekend support group, need: 2, escalation: crew, reports_to: officer}
  neighbours: {label: Neighbouring brigade, escalation: crew, reports_to: officer}
  coxswain: {label: Coxswain, within: 30m, escalation: crew}
  boat-crew: {label: Lifeboat crew, need: 3, within: 30m, escalation: crew, reports_to: coxswain}
  day-staff: {label: Hospital day list, need: 3, within: 1h}
  night-staff: {label: Hospital night list, need: 3, within: 1h}
  control: {label: Duty controller, concurrent: yes}
  mayor: Mayor's office

units:
  engines: {label: Fire engines, kind: Engine, call_sign: ENGINE, roles: [officer, driver, breathing-apparatus]}
  lifeboat: {label: Lifeboat, kind: Lifeboat, call_sign: LIFEBOAT, roles: [coxswain, boat-crew]}

# Where several rules match a role, the strongest order and the largest need stand.
callouts:
  - roles: [control]
    order: inform

  # One engine, and a second at the next level.
  - when: {stage: [fire-1, fire-2, fire-3, rescue-1, rescue-2, major-declared]}
    roles: &engine [officer, driver, breathing-apparatus]
    go_to: Fire station
  - when: {stage: &two-engines [fire-2, fire-3, rescue-2, major-declared]}
    roles: [officer, driver]
    need: 2
  - when: {stage: *two-engines}
    roles: [breathing-apparatus]
    need: 8

  # One support group in working hours, and another at all other times.
  - when: {stage: *two-engines, days: mon-fri, hours: "06:00-18:00"}
    roles: [day-group]
    go_to: Fire station
  - when: {stage: *two-engines, hours: "18:00-06:00"}
    roles: [night-group]
    go_to: Fire station
  - when: {stage: *two-engines, days: [sat, sun]}
    roles: [night-group]
    go_to: Fire station

  # The neighbours come to the largest fires, and whenever a crew is short.
  - when: {stage: fire-3}
    roles: [neighbours]
    <<: &send-an-engine {text: Bring one crewed engine to the incident, go_to: none}
  - when: {short: *engine}
    roles: [neighbours]
    <<: *send-an-engine

  - when: {stage: boat-standby}
    roles: &boat [coxswain, boat-crew]
    order: stand-by
    text: Stay within reach of the boathouse
  - when: {stage: boat-launch}
    roles: *boat
    <<: &launch {text: Launch as soon as the boat is crewed, go_to: Boathouse}
  - when: {stage: major-declared, location: harbour}
    roles: *boat
    <<: *launch

  # The hospital first asks who could come. Declaring the incident asks everyone again.
  - when: {stage: major-standby, hours: &day "08:00-20:00"}
    roles: [day-staff]
    <<: &could-you-come {order: stand-by, text: Do not travel yet. Could you come in if called?}
  - when: {stage: major-standby, hours: &night "20:00-08:00"}
    roles: [night-staff]
    <<: *could-you-come
  - when: {stage: major-declared, hours: *day}
    roles: [day-staff]
    <<: &come-in {text: Bring your hospital pass, go_to: Hospital staff entrance}
  - when: {stage: major-declared, hours: *night}
    roles: [night-staff]
    <<: *come-in

  - when: {stage: [fire-3, major-standby, major-declared]}
    roles: [mayor]
    order: inform

alarms_to: control

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
# Take out `pager` or `radio` if you have none. The roster's pager ids and ISSIs are invented: replace them before use.
escalations:
  default:
    - {channels: [sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: control}
  crew:  # they must move at once. Pagers come first, and the answer comes by radio or SMS
    - {channels: [pager, radio, sms], wait: 1m}
    - {channels: [voice], wait: 1m}
    - {tier: 2, channels: [pager, radio, sms, voice], wait: 1m}
    - {tier: 3, channels: [pager, sms, voice], wait: 2m}
    - {report_to: control}

messages:
  headline: "{{ stage }} at {{ location }}"  # or FIRE 1 would run into a house number

# The crews' own shorthand, such as `SAR A 20`, `SAR A RV 13:45`, `SAR L available after 14:15` and `SAR N`.
vocabulary:
  coming: [SAR A]
  limited: [SAR L]
  declined: [SAR N]
  places: [RV, base]
