# The duty staff of an offshore oil-spill response, and its meetings round the clock.
#
# AN ILLUSTRATION, NOT THE ORGANISATION'S CURRENT PLAN. The phases, the posts, the duty team's one hour, and the
# meetings' times and leaders restate version 7 of NOFO's process description for its operations staff.
# Chosen for this example: each `need`, the ladders and their waits, `alarms_to`, `reports_to`, the duties, when the
# on-scene commander is called, the places, the first report, who attends each meeting, and how and when they are warned.
# The Norwegian sentences and the titles of the phase 3 posts are model-written; have a speaker read them before use.
#
# In the roster, two duty leaders share the post's phone, and each unit shares a mailbox.
# After editing, run: tocsin plan check plan.yaml

id: oil-spill-staff
title: Operasjonsledelse ved oljevernaksjon
language: no
timezone: Europe/Oslo

# The procedure has only phases. A plan needs a stage, so there is one.
stages:
  response: OLJEVERNAKSJON

# Phase 1 is everyday preparedness, with no incident. It is left out so that an activation starts in phase 2.
phases:
  phase-2: Fase 2  # the first response
  phase-3: Fase 3  # a long response, with a planning cycle
  phase-4: Fase 4  # a very large one

first_report:
  oil: {label: Oljetype, send: yes}
  amount: {label: Anslått mengde, send: yes}
  ongoing: {label: Pågår utslippet, send: yes}
  caller: Hvem varsler

# Messages go out in this order. Nobody has over seven direct reports.
# The staff works for days, so each post has a relief called an hour before its holder has done 12 hours. A shift runs
# from its holder's arrival: to bring it into step with the 07:00 and 19:00 meetings, record the first handover there.
roles:
  # The duty team of seven.
  leader:
    label: Beredskapsleder
    within: 1h
    shift: &shift 12h
    escalation: leader
    duties:
      response:
        - Loggfør tidspunktet når alle funksjoner er bemannet, og kall inn til første møte
        - Vurder om annet personell skal sendes hjem for å hvile til en senere vakt
        - Varsle med bjellen når viktig informasjon ikke kan vente til neste møte
  logistics-leader: {label: Leder Logistikk, within: 1h, reports_to: leader, shift: *shift}
  planning-leader: {label: Leder Plan og miljø, within: 1h, reports_to: leader, shift: *shift}
  operations-leader: {label: Leder Operasjon, within: 1h, reports_to: leader, shift: *shift}
  environment-specialist: {label: Miljøspesialist, within: 1h, reports_to: planning-leader, shift: *shift}
  logistics-coordinator: {label: Logistikkoordinator, within: 1h, reports_to: logistics-leader, shift: *shift}
  operations-coordinator: {label: Operasjonskoordinator, within: 1h, reports_to: operations-leader, shift: *shift}

  on-scene-commander: {label: Innsatsleder sjø, reports_to: operations-leader, shift: *shift}
  assistant-leader: {label: Assisterende beredskapsleder, reports_to: leader, shift: *shift}
  directors: Direktørene

  # From phase 3.
  logistics-deputy: {label: Nestleder Logistikk, reports_to: logistics-leader, shift: *shift}
  planning-deputy: {label: Nestleder Plan og miljø, reports_to: planning-leader, shift: *shift}
  operations-deputy: {label: Nestleder Operasjon, reports_to: operations-leader, shift: *shift}
  finance-leader: {label: Leder Økonomi, reports_to: leader, shift: *shift}
  safety-adviser: {label: HMS-rådgiver, reports_to: leader, shift: *shift}
  situation-specialist: {label: Situasjonsspesialist, reports_to: planning-leader, shift: *shift}
  resource-specialist: {label: Ressursspesialist, reports_to: planning-leader, shift: *shift}
  documentation-specialist: {label: Dokumentasjonsspesialist, reports_to: planning-leader, shift: *shift}
  maritime-coordinator: {label: Maritim koordinator, reports_to: operations-leader, shift: *shift}
  air-coordinator: {label: Luftkoordinator, reports_to: operations-leader, shift: *shift}
  coast-coordinator: {label: Kystkoordinator, reports_to: operations-leader, shift: *shift}
  waste-coordinator: {label: Avfallskoordinator, reports_to: logistics-leader, shift: *shift}

callouts:
  - roles:
      - leader
      - logistics-leader
      - planning-leader
      - operations-leader
      - environment-specialist
      - logistics-coordinator
      - operations-coordinator
      - assistant-leader
    go_to: &staff-room Beredskapsrommet
  - roles: [on-scene-commander]
    text: Avtal utreise til feltet med Leder Operasjon  # agree the journey to the field with the operations leader
  - roles: [directors]
    order: inform
  - when: &planning-cycle {phase: [phase-3, phase-4]}
    roles:
      - logistics-deputy
      - planning-deputy
      - operations-deputy
      - finance-leader
      - safety-adviser
      - situation-specialist
      - resource-specialist
      - documentation-specialist
      - maritime-coordinator
      - air-coordinator
      - coast-coordinator
      - waste-coordinator
    go_to: *staff-room

# Woken about the alarms that no ladder reports elsewhere, such as a failing provider.
alarms_to: leader

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
escalations:
  default:
    - {channels: [sms, email], wait: 3m}
    - {channels: [voice], wait: 3m}
    - {tier: 2, channels: [sms, voice], wait: 4m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: leader}
  leader:  # the default ladder would report the leader's silence to the leader
    - {channels: [sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 3m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: assistant-leader}

# The phase 3 day, kept in phase 4. In phase 2 the leader calls each meeting, the first when every post is manned.
# The bell warns 5 minutes ahead unless `warn` says otherwise. Meetings with those in the field also send an SMS.
meetings:
  field-status:
    title: Statusmøte med innsatsledere
    at: 06:30
    lasts: 30m
    warn: 10m
    leader: operations-leader
    roles: [operations-leader, operations-coordinator, on-scene-commander]
    channels: sms
    agenda: [Situasjon, Oppdrag, Utførelse, Administrasjon og forsyning, Ledelse og samband]
    when: *planning-cycle
  handover:
    title: Vaktskifte med brief
    at: [07:00, 19:00]
    lasts: 1h
    leader: leader
    agenda:
      - Brief ved Leder Plan og miljø (30 minutter)
      - Overlevering i hver funksjon
      - Send ut ny organisasjonsliste (ICS 203) og kontaktliste (ICS 205A)
    when: *planning-cycle
  objectives:
    title: Mål- og strategimøte
    at: 09:00
    lasts: 30m
    leader: planning-leader
    when: *planning-cycle
  day-status:
    title: Statusmøte
    at: [11:00, 15:00]
    lasts: 15m
    leader: leader
    when: *planning-cycle
  tactics:
    title: Taktikkmøte
    at: 12:00
    lasts: 1h
    leader: planning-leader
    when: *planning-cycle
  planning:
    title: Planmøte
    at: 17:00
    lasts: 1h
    leader: planning-leader
    when: *planning-cycle
  plan-approved:  # a deadline, so the length is chosen and the warning comes early
    title: Frist for godkjent aksjonsplan
    at: 21:00
    lasts: 5m
    warn: 30m
    leader: planning-leader
    when: *planning-cycle
  orders:
    title: Ordremøte med enhetene i felt
    at: 22:00
    lasts: 30m
    warn: 10m
    leader: operations-leader
    roles: [operations-leader, operations-coordinator, on-scene-commander]
    channels: sms
    when: *planning-cycle
  night-status:
    title: Statusmøte natt
    at: [01:00, 03:00, 05:00]
    lasts: 15m
    leader: planning-leader
    when: *planning-cycle
