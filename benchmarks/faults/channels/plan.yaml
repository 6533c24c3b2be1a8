id: channels
title: Fault campaign
timezone: Atlantic/Reykjavik

stages: {sms: ALERT, voice: ALARM, email: WARNING, all: DISTRESS}

roles:
  sms: {label: Texted, need: all, escalation: sms}
  voice: {label: Rung, need: all, escalation: voice}
  email: {label: Mailed, need: all, escalation: email}
  email-then-sms: {label: Mailed and then texted, need: all, escalation: email-then-sms}

callouts:
  - {when: {stage: [sms, all]}, roles: [sms]}
  - {when: {stage: [voice, all]}, roles: [voice]}
  - {when: {stage: email}, roles: [email]}
  - {when: {stage: all}, roles: [email-then-sms]}

# One step on each channel, so that no reminder can cover up a lost call-out.
escalations:
  sms: [{channels: [sms], wait: 1h}]
  voice: [{channels: [voice], wait: 1h}]
  email: [{channels: [email], wait: 1h}]
  email-then-sms: [{channels: [email], wait: 15s}, {channels: [sms], wait: 1h}]
