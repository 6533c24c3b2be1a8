id: port
title: Ferry accident
timezone: Atlantic/Reykjavik

stages: {watch: WATCH, alert: ALERT, distress: DISTRESS}
colours: {green: GREEN, red: RED}
phases: {first: First response, long: Long response}
locations:
  quay: {label: North quay, places: {muster: Gate 2}, position: [64.15, -21.86]}
  sea: Open sea

roles:
  command: Command
  police:
    label: Police
    need: 2
    radio: [land]
    duties: {alert: Prepare the cordons, distress: Close the quay}
  coast-guard: {label: Coast guard, radio: [sea-talk, vhf-16]}
  boat: {label: Lifeboat, within: 20m, radio: [vhf-16]}
  hospital: Hospital
  agency: {label: Environment agency, via: coast-guard}
  scout: Scout
  chief: Duty chief

callouts:
  - {when: {location: quay}, roles: [command]}
  - {when: {location: sea}, roles: [boat]}
  - {when: {stage: [alert, distress]}, roles: [police]}
  - {when: {stage: distress, colour: red}, roles: [coast-guard, agency, hospital]}
  - {when: {stage: watch, colour: red}, roles: [scout]}

escalations:
  default:
    - {channels: [sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms], wait: 3m}
    - {report_to: chief}

radio:
  channels:
    all: {kind: tetra, name: Blue 0}
    land: {kind: tetra, name: Land 1}
    sea-talk: {kind: tetra, name: Blue 7}
    vhf-16: {kind: vhf, name: VHF 16, mhz: 156.8}
    vhf-6: {kind: vhf, name: VHF 6, mhz: 156.3}
  initial: [all]

first_report: {aboard: Persons on board}
