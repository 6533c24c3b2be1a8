id: port
title: Ferry accident
timezone: Atlantic/Reykjavik

stages:
  alert: {label: ALERT, family: Ship}
  flood: {label: FLOOD, family: Weather}
  distress: {label: DISTRESS, family: Ship}
locations:
  quay: {label: North quay, places: {muster: Gate 2, berth: Berth 4}}
  sea: Open sea
other_locations: yes
first_report:
  hazards: {label: Hazards, send: yes}
  caller: Caller

roles:
  command: Command
  police: {label: Police, shift: 4h, relief_notice: 1h}
  coast-guard: Coast guard
  boat: Lifeboat
  hospital: Hospital
  agency: {label: Environment agency, via: command}
  scout: Scout
  chief: Duty chief

callouts:
  - {roles: [command]}
  - {when: {stage: flood}, roles: [police]}
  - {when: {stage: [alert, distress]}, roles: [hospital, agency], order: inform}
  - {when: {stage: alert}, roles: [boat], order: stand-by, text: Wait at the boathouse}
  - {when: {stage: distress}, roles: [boat], go_to: berth, text: Launch at once}
  - {when: {short: boat}, roles: [coast-guard]}

escalations:
  default:
    - {channels: [sms], wait: 10m}
    - {tier: 2, channels: [sms], wait: 10m}
    - {report_to: chief}
