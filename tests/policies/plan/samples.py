"""Plans for the tests to bend."""

from policies.plan.reading import check_plan

SMALL = """\
id: harbour
title: Ship accident
stages: {alert: HÆTTUSTIG, distress: NEYÐARSTIG}
colours: {green: GRÆNN, red: RAUÐUR}
roles:
  police:
    label: Lögreglan
  boat: Björgunarskip
callouts:
  - roles: [police, boat]
"""

EVERY_KEY = """\
id: no
title: Øvelse
language: no
timezone: europe/oslo
stages: {06: off, 1: {label: yes}}
colours: {grønn: Grønn}
phases: {first: First, long: Long}
locations:
  quay: {label: Quay, area: Inside, places: {muster: Gate 1}, position: [60.39, 5.32]}
roles:
  chief: {label: Chief, need: all, within: 1h30m, escalation: quick, radio: one, duties: {06: Listen}, covers: clerk}
  clerk: {label: Clerk, need: 02, via: chief, reports_to: chief}
callouts:
  - {when: {stage: [06, 1], colour: grønn}, roles: [chief, clerk]}
escalations:
  quick:
    - {channels: SMS, wait: 0.5s}
    - {tier: 2, channels: [voice, email, voice], wait: 2m}
    - {report_to: chief}
radio:
  channels:
    one: {kind: TETRA, name: 1}
    vhf-16: {kind: vhf, name: VHF 16, mhz: "156,8"}
  initial: one
  patches:
    link: {join: [one, vhf-16], by: chief, when: {location: quay}}
meetings:
  morning: {title: Morning, at: 06:30, roles: chief, channels: sms, agenda: [Situation, Mission]}
  status: {title: Status, every: 4h, warn: 0s, when: {phase: long}}
status_calls:
  check: {title: Check, every: 15m, roles: chief, channel: sms}
sms: {max_segments: 2, link: yes}
messages: {headline: "{{ stage }}"}
"""


def with_police(line):
    """The small plan with one more key on the police role, at line 8."""
    return SMALL.replace("  boat:", f"    {line}\n  boat:")


def only_error(source):
    report = check_plan(source)
    assert report.plan is None
    assert len(report.errors) == 1, report.errors
    return report.errors[0]
