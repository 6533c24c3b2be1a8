# A municipal rescue service and its staff at a ship fire, keeping the record as they go.
#
# AN ILLUSTRATION, NOT ANY RESCUE SERVICE'S CURRENT PLAN. The ship fire's parties, VHF 16, the rescue leader's channels
# 02 and 26, the police commander's 02 and 62, and the rules for the record restate Swedish rescue services' guidance
# on situation records. Chosen for this example: the stages and phases, the invented harbour and its places, the three
# staff posts, each `need` and `within`, who is called when and their orders, the ladders and their waits, the units,
# `alarms_to`, `concurrent`, `reports_to`,
# the duties, the other roles' channels, the fallbacks, the meetings, the status call and the first report.
# The Swedish is model-written; have a speaker read it before use.
#
# In the roster, two alarm operators share the desk's phone, and the staff share a mailbox.
# After editing, run: tocsin plan check plan.yaml

id: rescue-service-staff
title: Stab vid fartygsbrand
language: sv
timezone: Europe/Stockholm

# Mildest first.
stages:
  standby: FÖRVARNING
  response: RÄDDNINGSINSATS

phases:
  initial: Inledande skede
  staff: Stabsarbete

# `rest-centre` is the reception point for those taken off the ship.
locations:
  roads:
    label: Redden
    places: &ashore
      muster: Hamnens brandstation
      rest-centre: Norra kajen
      command: Hamnkontoret
  quay:
    label: Norra kajen
    places: *ashore

first_report:
  caller: Vem larmar
  vessel: {label: Fartygets namn, send: yes}
  fire: {label: Var ombord det brinner, send: yes}
  persons-on-board: {label: Antal ombord, send: yes}
  dangerous-goods: {label: Farligt gods, send: yes}

# Messages go out in this order. `reports_to` draws the organisation plan. `radio`, with the roster's organisations,
# call signs and phones, makes the signals plan. The sea rescue centre and the police keep their own command.
roles:
  rescue-leader:
    label: Räddningsledare
    within: 20m
    escalation: leader
    radio: [channel-02, channel-26]
    duties:
      standby: [Ta kontakt med sjöräddningscentralen]
      response:
        - Led den kommunala insatsen
        - För in varje beslut och skälet till det i dagboken
  sea-rescue-centre:
    label: Sjöräddningscentral
    concurrent: yes  # a control room serves several incidents at once
    radio: [vhf-16]
  alarm-centre:
    label: Larmcentral
    concurrent: yes
    radio: [channel-02]
  on-scene-commander:
    label: Kustbevakningens fartyg (OSC)
    reports_to: sea-rescue-centre
    radio: [vhf-16]
    duties:
      response: [Samordna enheterna på olycksplatsen]
  boarding-crew:
    label: Insatsstyrka ombord
    need: 3
    within: 30m
    escalation: crew
    reports_to: rescue-leader
    radio: [channel-26, vhf-16]
    duties:
      response:
        - Anmäl när ni går ombord och vilken uppgift ni har
        - Anmäl när uppgiften är slutförd
  reception-point:
    label: Mottagningsplats på kajen
    need: 2
    within: 45m
    reports_to: rescue-leader
    radio: [channel-26]
    duties:
      response: [Ta emot och registrera dem som förs i land]
  police-commander:
    label: Polisinsatschef
    radio: [channel-02, channel-62]

  # The staff.
  chief-of-staff:
    label: Stabschef
    within: 1h
    reports_to: rescue-leader
    radio: [channel-02]
    duties:
      response:
        - Numrera, tidsätt och signera organisationsplanen
        - Skicka den på nytt till hela sändlistan när den ändras
  diarist:
    label: Dagboksförare
    within: 1h
    reports_to: chief-of-staff
    duties:
      response:
        - För dagboken i tidsföljd, på numrerade och signerade sidor
        - Rätta så att den gamla texten går att läsa
        - Märk anteckningar som rekonstruerats i efterhand
        - För in varje enhets uppgift, starttid och sluttid i verksamhetsplanen
  signals-officer:
    label: Sambandsansvarig
    within: 1h
    reports_to: chief-of-staff
    radio: [channel-02, channel-26]
    duties:
      response: [Håll sambandsplanen och reservvägarna aktuella]

units:
  vessel: {label: Kustbevakningens fartyg, kind: Fartyg, call_sign: KBV, roles: [on-scene-commander]}
  crew: {label: Insatsstyrka ombord, kind: Styrka, call_sign: STYRKAN, roles: [boarding-crew]}

# An activation calls the roles of every rule that matches it.
callouts:
  - roles: [rescue-leader]
    go_to: command
  - roles: [sea-rescue-centre, alarm-centre]
    text: Arbeta från den egna centralen  # work from your own control room
    go_to: none
  - when: {stage: standby}
    roles: [on-scene-commander]
    order: stand-by
  - when: {stage: standby}
    roles: [boarding-crew]
    order: stand-by
    text: Gör utrustningen klar  # get the equipment ready
    go_to: Den egna stationen
  - when: {stage: response}
    roles: [on-scene-commander]
    text: Gå till haveristen  # go to the ship
    go_to: none
  - when: {stage: response}
    roles: [boarding-crew]
    text: Ta med utrustning för insats ombord  # bring equipment for working on board
    go_to: muster
  - when: {stage: response}
    roles: [reception-point]
    go_to: rest-centre
  - when: {stage: response}
    roles: [police-commander]
    go_to: command
  - when: &staff-at-work {phase: staff}
    roles: [chief-of-staff, diarist, signals-officer]
    go_to: command

# Woken about the alarms that no ladder reports elsewhere, such as a failing provider. The desk is always staffed.
alarms_to: alarm-centre

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
escalations:
  default:
    - {channels: [sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 3m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: rescue-leader}
  crew:  # they must move at once
    - {channels: [sms], wait: 1m}
    - {channels: [voice], wait: 1m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: rescue-leader}
  leader:  # the default ladder would report the leader's silence to the leader
    - {channels: [sms, email], wait: 1m}
    - {channels: [voice], wait: 1m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: alarm-centre}

# 02, 26 and 62 are land channels, not the marine channels with those numbers, so their kind is `other`.
radio:
  channels:
    channel-02: {kind: other, name: Kanal 02}  # joint
    channel-26: {kind: other, name: Kanal 26, fallback: channel-02}  # the rescue service's local channel
    channel-62: {kind: other, name: Kanal 62, fallback: channel-02}  # police
    vhf-16: {kind: vhf, name: VHF 16, mhz: 156.8, fallback: vhf-6}
    vhf-6: {kind: vhf, name: VHF 6, mhz: 156.3}

meetings:
  staff-briefing:
    title: Stabsorientering
    every: 1h
    lasts: 10m
    leader: chief-of-staff
    agenda: [Läget, Fattade beslut, Enheter i arbete, Samband, Ändringar i organisationsplanen]
    when: *staff-at-work

status_calls:
  on-scene:
    title: Lägesrapport från olycksplatsen
    every: 30m
    roles: [on-scene-commander]
    channel: sms
    when: {stage: response}
