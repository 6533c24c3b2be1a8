id: faults
title: Fault campaign
timezone: Atlantic/Reykjavik

stages: {alert: ALERT}

roles:
  crew: {label: Crew, need: all}

callouts:
  - {when: {stage: alert}, roles: [crew]}

# One step, so that a second text of one kind to anyone is a repeat and never a reminder.
escalations:
  default:
    - {channels: [sms], wait: 1h}
