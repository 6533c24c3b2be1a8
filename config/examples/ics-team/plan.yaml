# An incident management team under the Incident Command System (ICS), and its planning cycle.
#
# AN ILLUSTRATION, NOT ANY AGENCY'S CURRENT PLAN. The posts, the phases, the order of the planning cycle and the
# resource unit's duties restate an Indonesian handbook for the ICS resource unit. `reports_to` is the usual ICS chart.
# Chosen for this example: the stage, each `need` and `within`, who is called in which phase, the ladders and their
# waits, `alarms_to`, the other duties, the radio plan, the shift handover, the command post, the first report, and the
# meetings' times, lengths, leaders and attendees.
# The Indonesian is model-written; have a speaker read it before use.
#
# After editing, run: tocsin plan check plan.yaml

id: ics-team
title: Tim manajemen insiden
language: id
timezone: Asia/Jakarta

# The procedure has only phases. A plan needs a stage, so there is one.
stages:
  response: TANGGAP DARURAT

# Moving to a later phase releases nobody. In the last one, release each post when its work is done and check it out.
phases:
  initial: Respons awal
  extended: Respons lanjutan
  recovery: Pengakhiran dan pemulihan

first_report:
  kind: {label: Jenis kejadian, send: yes}
  affected: {label: Jumlah terdampak, send: yes}
  access: {label: Akses, send: yes}
  caller: Pelapor

# Messages go out in this order. `reports_to` draws the organisation chart (ICS 207).
roles:
  commander:
    label: Komandan Insiden
    within: 1h
    escalation: commander
    radio: [command]
    duties:
      response: [Tetapkan tujuan penanganan, Setujui rencana aksi insiden]
  deputy: {label: Wakil Komandan Insiden, within: 1h, reports_to: commander, radio: [command]}

  # The command staff.
  safety-officer: {label: Petugas Keselamatan, within: 1h, reports_to: commander, radio: [command, tactical]}
  information-officer: {label: Petugas Informasi, reports_to: commander}
  liaison-officer: {label: Petugas Penghubung, reports_to: commander, radio: [command]}

  # The section chiefs.
  operations-chief: {label: Kepala Seksi Operasi, within: 1h, reports_to: commander, radio: [command, tactical]}
  planning-chief: {label: Kepala Seksi Perencanaan, within: 1h, reports_to: commander, radio: [command]}
  logistics-chief: {label: Kepala Seksi Logistik, reports_to: commander, radio: [command, support]}
  finance-chief: {label: Kepala Seksi Keuangan, reports_to: commander}

  # The planning section's units.
  resource-unit:
    label: Unit Sumber Daya
    need: 2
    within: 1h
    reports_to: planning-chief
    radio: [support]
    duties:
      response:
        - Pastikan keberangkatan dan perkiraan waktu tiba
        - Catat lapor masuk (ICS 211), lama bertugas, dan lapor keluar (ICS 221)
        - Siapkan personel cadangan
        - Perbarui daftar penugasan (ICS 203) dan bagan organisasi (ICS 207)
        - Hitung sumber daya yang dibutuhkan, tersedia, dan masih kurang (ICS 215)
  situation-unit:
    label: Unit Situasi
    reports_to: planning-chief
    radio: [tactical]
    duties:
      response: [Perbarui gambaran situasi sebelum setiap rapat]
  documentation-unit:
    label: Unit Dokumentasi
    reports_to: planning-chief
    duties:
      response: [Kumpulkan catatan kegiatan (ICS 214) dari setiap unit]
  demobilisation-unit:
    label: Unit Demobilisasi
    reports_to: planning-chief
    radio: [support]
    duties:
      response: [Susun urutan pemulangan bersama Unit Sumber Daya]

# An activation calls the roles of every rule that matches it.
callouts:
  - roles: [commander, deputy, safety-officer, operations-chief, planning-chief, resource-unit]
    <<: &check-in {text: Lapor masuk saat tiba, go_to: Pos Komando}  # check in on arrival, at the command post
  - when: {phase: [extended, recovery]}
    roles: [information-officer, liaison-officer, logistics-chief, finance-chief, situation-unit, documentation-unit]
    <<: *check-in
  - when: {phase: recovery}
    roles: [demobilisation-unit]
    <<: *check-in

# Woken about the alarms that no ladder reports elsewhere, such as a failing provider.
alarms_to: commander

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
escalations:
  default:
    - {channels: [sms, email], wait: 3m}
    - {channels: [voice], wait: 3m}
    - {tier: 2, channels: [sms, voice], wait: 4m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: commander}
  commander:  # the default ladder would report the commander's silence to the commander
    - {channels: [sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 3m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: deputy}

# Frequencies are licensed locally: add your own `mhz`.
radio:
  channels:
    command: {kind: other, name: Kanal Komando, fallback: spare}
    tactical: {kind: other, name: Kanal Taktis, fallback: spare}
    support: {kind: other, name: Kanal Dukungan}
    spare: {kind: other, name: Kanal Cadangan}

# The extended response's cycle, once a day. It ends with the briefing of the shift that will carry out the plan.
# The bell warns 5 minutes ahead unless `warn` says otherwise.
meetings:
  objectives:
    title: Penetapan tujuan
    at: 09:00
    lasts: 30m
    leader: commander
    when: &planning-cycle {phase: extended}
  strategy:
    title: Rapat strategi
    at: 10:00
    lasts: 30m
    leader: commander
    when: *planning-cycle
  tactics:
    title: Rapat taktik
    at: 13:00
    lasts: 1h
    leader: operations-chief
    agenda: [Penugasan, Keselamatan, Kebutuhan sumber daya (ICS 215)]
    when: *planning-cycle
  planning:
    title: Rapat perencanaan
    at: 15:00
    lasts: 45m
    leader: planning-chief
    when: *planning-cycle
  plan-approval:
    title: Persetujuan rencana aksi
    at: 17:00
    lasts: 15m
    leader: commander
    when: *planning-cycle
  operational-briefing:  # those who may be in the field also get an SMS
    title: Pengarahan operasi
    at: 18:00
    lasts: 30m
    warn: 15m
    leader: planning-chief
    roles: [operations-chief, safety-officer]
    channels: sms
    agenda: [Situasi terkini, Penugasan, Pesan keselamatan, Serah terima tugas]
    when: *planning-cycle
