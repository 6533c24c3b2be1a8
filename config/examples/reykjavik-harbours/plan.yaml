# A passenger ship accident in or off the harbours of Iceland's capital area.
#
# AN ILLUSTRATION, NOT THE AUTHORITY'S CURRENT PLAN. The call-out lists, orders, places, duties and radio channels
# restate edition 1.0 (2016) of the civil protection plan for these harbours. That plan gives no figures for `need`,
# `within`, the ladders or their waits. These were chosen here, as were `alarms_to`, `reports_to`, the approximate
# positions, the first report, the vessels' call signs and the orders that are marked as chosen.
# The Icelandic sentences are model-written; have a speaker read them before real use.
#
# After editing, run: tocsin plan check plan.yaml

id: reykjavik-harbours
title: Sjóslys farþegaskips við hafnir höfuðborgarsvæðisins
language: is
timezone: Atlantic/Reykjavik

# Mildest first.
stages:
  uncertainty: ÓVISSUSTIG
  alert: HÆTTUSTIG
  distress: NEYÐARSTIG

colours:
  green: GRÆNN  # everyday resources are enough
  yellow: GULUR  # more resources, and coordination
  red: RAUÐUR  # everyday resources are not enough

# `area` says inside or outside harbour. `muster` is the check-in point (MÓT), `outer-staging` is YB, `casualties` SSS.
locations:
  gamla-hofnin:
    label: Gamla höfnin
    area: Innan hafnar
    position: 64 09.1 N 021 56.3 W
    places:
      muster: Faxagata, við Hörpu
      staging: Bílastæði við Hörpu
      outer-staging: Mjódd
      casualties: Harpa
      relatives: Melaskóli
      rest-centre: Melaskóli
      command: Skógarhlíð 14
  sundahofn:
    label: Sundahöfn
    area: Innan hafnar
    position: 64 09.1 N 021 51.5 W
    places:
      muster: Gatnamót Klettagarða og Skarfagarða
      staging: Klettagarðar 12
      outer-staging: Mjódd
      casualties: Vöruhús BYKO, Klettagörðum 2
      # The 2016 plan contradicts itself: it also names Langholtskirkja for these two. Settle that before real use.
      relatives: Langholtsskóli
      rest-centre: Langholtsskóli
      command: Skógarhlíð 14
  hafnarfjordur:
    label: Hafnarfjarðarhöfn
    area: Innan hafnar
    position: 64 04.0 N 021 57.9 W
    places:
      muster: Stapagata
      staging: Lónsbraut
      outer-staging: Íþróttahúsið á Ásvöllum
      casualties: Íþróttahúsið, Strandgötu 53
      relatives: Öldutúnsskóli
      rest-centre: Öldutúnsskóli
      command: Skógarhlíð 14
  # Up to 12 nautical miles out. The coast guard leads and names the places, so move them in the incident as it does.
  at-sea:
    label: Á sjó
    area: Utan hafnar
    places:
      muster: &to-be-named Staður sem Landhelgisgæslan tilkynnir  # a place that the coast guard will name
      casualties: *to-be-named
      rest-centre: *to-be-named
      command: Skógarhlíð 14

first_report:
  ship: {label: Skip, send: yes}
  persons-on-board: {label: Fjöldi um borð, send: yes}
  hazards: {label: Hættur, send: yes}

# Messages go out in this order. A role needs one person and climbs the `default` ladder unless it says otherwise.
roles:
  civil-protection:  # Civil protection duty officer
    label: Almannavarnadeild, bakvakt
    escalation: duty-officer
  sst:  # National coordination centre
    label: Samhæfingarstöðin (SST)
    need: 2
    radio: [sst-blar, blar-1-5, blar-1-7]
  ast:  # District operations command
    label: Aðgerðastjórn höfuðborgarsvæðisins (AST)
    need: 2
    reports_to: sst
    radio: [sst-blar, ast-1-1, blar-1-5, blar-1-7]
    duties:
      uncertainty:
        - Fylgist með framvindu og verið viðbúin
      alert:
        - Opnið stjórnstöð aðgerðastjórnar
        - Opnið talhópa hennar
      distress:
        - Takið strax við stjórn aðgerða
  police-comms:  # Police communications centre
    label: Fjarskiptamiðstöð ríkislögreglustjóra (FMR)
    concurrent: yes  # a control room serves many incidents at once
  police-capital:  # Capital police
    label: Lögreglan á höfuðborgarsvæðinu
    need: 2
    within: 20m
    escalation: field
    reports_to: ast
    radio: [ast-1-1, ast-1-2, vst-1, blar-1-7]  # staffs scene command, so has its talk groups
    duties:
      uncertainty:
        - Kannið orsök og staðsetningu
      alert:
        - Undirbúið lokanir
        - Mannið vettvangsstjórn
      distress:
        - Lokið hafnarsvæðinu
        - Mannið móttökustað (MÓT)
  police-neighbours:  # Neighbouring police districts
    label: Lögreglan á Suðurlandi, Suðurnesjum og Vesturlandi
    radio: [vst-1]
  special-unit-officer:  # Special unit duty officer
    label: Sérsveit, varðstjóri
    radio: [vst-1]
  special-unit:  # Special unit, whole
    label: Sérsveit ríkislögreglustjóra
    need: 2
    escalation: field
    covers: [special-unit-officer]
    radio: [vst-1]
  id-commission:  # Victim identification commission
    label: Kennslanefnd
  fire-officer:  # Capital fire service duty officer
    label: Slökkvilið höfuðborgarsvæðisins, 70-maður
    reports_to: ast
    radio: [vst-1]
    duties:
      alert:
        - Mannið alla sjúkrabíla
        - Sendið þá á móttökustað (MÓT)
      distress:
        - Kallið út aukamannskap
        - Sendið búnað á móttökustað (MÓT)
  fire-standby:  # Capital fire service standby group
    label: Slökkvilið höfuðborgarsvæðisins, bakvaktarhópur
    need: 2
    escalation: field
    radio: [vst-1]
  fire-neighbours:  # Neighbouring fire services
    label: Slökkvilið af nærliggjandi svæðum
    radio: [vst-1]
    duties:
      alert:
        - Hlustið á fjarskipti
        - Hafið mannskap tilbúinn
      distress:
        - Farið á ytra biðsvæði (YB) ef þess er óskað
  coast-guard:  # Coast guard operations centre
    label: Stjórnstöð Landhelgisgæslunnar (JRCC)
    concurrent: yes
    radio: [blar-1-7, vhf-16, air-123-1]
  sar-national-officer:  # National SAR command duty officer
    label: Landsstjórn björgunarsveita, bakvakt
    radio: [vst-1, vhf-16]
  sar-national:  # National SAR command, whole
    label: Landsstjórn björgunarsveita
    need: 2
    covers: [sar-national-officer]
    radio: [vst-1, vhf-16]
  sar-area-1-command:  # SAR area 1 command
    label: Svæðisstjórn á svæði 1
    reports_to: ast
    radio: [vst-1, vhf-16]
  sar-area-234-command:  # SAR area 2-4 commands
    label: Svæðisstjórnir á svæðum 2, 3 og 4
    radio: [vst-1, vhf-16]
  sar-area-1-teams:  # SAR teams of area 1
    label: Björgunarsveitir á svæði 1
    need: 4
    within: 45m
    escalation: field
    reports_to: sar-area-1-command
    radio: [vst-1, vhf-16]
    duties:
      alert:
        - Safnist saman í bækistöð
        - Gerið búnað kláran
      distress:
        - Farið á móttökustað (MÓT)
  boat-reykjavik:  # Rescue vessel Reykjavík
    label: Björgunarskip Reykjavík
    <<: &rescue-vessel  # the other vessels copy these keys
      need: 2
      within: 30m
      escalation: field
      reports_to: coast-guard
      radio: [vst-1, vhf-16]
      duties:
        alert:
          - Áhöfn mætir í bækistöð
        distress:
          - Mannið skipið
          - Tilkynnið þegar skipið er klárt
          - Haldið á vettvang
  boat-hafnarfjordur:  # Rescue vessel Hafnarfjörður
    label: Björgunarskip Hafnarfirði
    <<: *rescue-vessel
  boat-kopavogur:  # Rescue vessel Kópavogur
    label: Björgunarskip Kópavogi
    <<: *rescue-vessel
  boat-akranes:  # Rescue vessel Akranes
    label: Björgunarskip Akranesi
    <<: *rescue-vessel
  boat-grindavik:  # Rescue vessel Grindavík
    label: Björgunarskip Grindavík
    <<: *rescue-vessel
  boat-sandgerdi:  # Rescue vessel Sandgerði
    label: Björgunarskip Sandgerði
    <<: *rescue-vessel
  hospital-national:  # National hospital
    label: Landspítali (LSH)
    radio: [blar-1-5, vst-1]
    duties:
      alert:
        - Hækkið viðbúnaðarstig spítalans
      distress:
        - Viðbragðssveit býr sig til brottfarar
  hospital-akureyri:  # Akureyri hospital
    label: Sjúkrahúsið á Akureyri
    radio: [blar-1-5, av-sl-2]
  health-south:  # South Iceland health service
    label: Heilbrigðisstofnun Suðurlands
    radio: [blar-1-5]
  red-cross-capital:  # Red Cross, capital area
    label: Rauði krossinn á höfuðborgarsvæðinu
    need: 2
    reports_to: ast
    duties: &red-cross-duties
      alert:
        - Neyðarnefnd mætir í bækistöð
      distress:
        - Mannið fjöldahjálparstöð
        - Mannið söfnunarsvæði aðstandenda
  red-cross-centre:  # Red Cross emergency centre
    label: Rauði krossinn, Neyðarmiðstöð
    duties: *red-cross-duties
  port-faxafloi:  # Faxaflói ports security officer and chief pilot
    label: Öryggisfulltrúi og yfirhafnsögumaður Faxaflóahafna
  port-hafnarfjordur:  # Hafnarfjörður harbour master
    label: Hafnarstjóri Hafnarfjarðarhafna
  accident-board:  # Accident investigation board
    label: Rannsóknarnefnd samgönguslysa (RNSA)

  # Tocsin does not message these three. The coast guard's call-out asks it to notify them.
  transport-authority:  # Transport authority
    label: Samgöngustofa
    via: coast-guard
    escalation: relayed
  environment-agency:  # Environment agency
    label: Umhverfisstofnun
    via: coast-guard
    escalation: relayed
  ship-agent:  # Ship's agent
    label: Miðlari skipaútgerðar
    via: coast-guard
    escalation: relayed

units:
  reykjavik: {label: Björgunarskip Reykjavík, kind: Skip, call_sign: BS-REY, roles: [boat-reykjavik]}
  hafnarfjordur: {label: Björgunarskip Hafnarfirði, kind: Skip, call_sign: BS-HAF, roles: [boat-hafnarfjordur]}
  kopavogur: {label: Björgunarskip Kópavogi, kind: Skip, call_sign: BS-KOP, roles: [boat-kopavogur]}
  akranes: {label: Björgunarskip Akranesi, kind: Skip, call_sign: BS-AKR, roles: [boat-akranes]}
  grindavik: {label: Björgunarskip Grindavík, kind: Skip, call_sign: BS-GRI, roles: [boat-grindavik]}
  sandgerdi: {label: Björgunarskip Sandgerði, kind: Skip, call_sign: BS-SAN, roles: [boat-sandgerdi]}

# An activation calls the roles of every rule that matches it. Together these rules make the nine printed lists.
# Few are sent to the check-in point. SAR teams of areas 2-4 are in no list.
callouts:
  # At every stage.
  - roles: [police-comms, coast-guard]
    text: Starfið frá eigin stjórnstöð  # work from your own control room
    go_to: none
  - roles: [fire-officer]
    go_to: command
  - roles: [accident-board, transport-authority, environment-agency, ship-agent]
    order: inform

  # Uncertainty.
  - when: {stage: uncertainty}
    roles: [civil-protection]
    <<: &follow {order: inform, text: Fylgist með framvindu}  # follow events
  - when: {stage: uncertainty, colour: [yellow, red]}
    roles: [sst]
    <<: *follow
  - when: {stage: uncertainty, colour: [green, yellow]}
    roles: [sar-national-officer]
    <<: *follow
  - when: {stage: uncertainty, colour: red}
    roles: [sar-national]
    <<: *follow
  - when: {stage: uncertainty}
    roles: [ast, sar-area-1-command]
    order: stand-by
  - when: {stage: uncertainty, colour: red}
    roles: [fire-standby]
    order: stand-by  # chosen
  - when: {stage: uncertainty}
    roles: [police-capital]
    text: Kannið orsök og staðsetningu  # find the cause and the place
    go_to: none
  - when: {stage: uncertainty}
    roles: [port-faxafloi, port-hafnarfjordur]
    order: inform

  # Alert and distress alike.
  - when: {stage: [alert, distress]}
    roles: [civil-protection]
    go_to: &coordination-centre Samhæfingarstöðin, Skógarhlíð 14
  - when: {stage: [alert, distress], colour: green}
    roles: [sar-national-officer]
    go_to: *coordination-centre
  - when: {stage: [alert, distress], colour: [yellow, red]}
    roles: [sst, sar-national]
    go_to: *coordination-centre
  - when: {stage: [alert, distress]}
    roles: [sar-area-1-command]
    text: Mannið aðgerðastjórn og móttökustað (MÓT)  # staff the command room and the check-in point
    go_to: command
  - when: {stage: [alert, distress], colour: [yellow, red]}
    roles: [fire-standby]
    go_to: muster
  - when: {stage: [alert, distress], colour: red}
    roles: [id-commission]
    text: Farið aðeins á vettvang ef þess er óskað  # to the scene only on request
    go_to: Skúlagata 21

  # Alert.
  - when: {stage: alert}
    roles: [fire-officer]
    text: Látið manna alla sjúkrabíla og senda á móttökustað (MÓT)  # have all ambulances crewed and sent to check-in
  - when: {stage: alert}
    roles: [ast]
    text: Opnið stjórnstöð aðgerðastjórnar  # open the command room
    go_to: command
  - when: {stage: alert}
    roles: [police-capital]
    text: Undirbúið lokanir og bíðið fyrirmæla  # prepare cordons and await orders
    go_to: none
  - when: {stage: alert}
    roles: [port-faxafloi, port-hafnarfjordur]
    text: Undirbúið söfnunarsvæði slasaðra (SSS)  # prepare the casualty station
    go_to: casualties
  - when: {stage: alert, colour: [green, yellow]}
    roles: [special-unit-officer]
    order: stand-by
  - when: {stage: alert, colour: red}
    roles: [special-unit]
    order: stand-by
  - when: {stage: alert, colour: [yellow, red]}
    roles: [police-neighbours, sar-area-234-command]
    order: stand-by
  - when: {stage: alert, colour: [yellow, red]}
    roles: [fire-neighbours]
    order: stand-by
    text: Hlustið á fjarskipti og hafið mannskap tilbúinn  # listen, and hold crews ready
  - when: {stage: alert, colour: [yellow, red]}
    roles: [sar-area-1-teams, boat-reykjavik, boat-kopavogur, boat-akranes]
    <<: &wait-at-base {order: stand-by, go_to: Eigin bækistöð}  # their own base
  - when: {stage: alert, colour: red}
    roles: [boat-grindavik, boat-sandgerdi]
    <<: *wait-at-base
  - when: {stage: alert, colour: [yellow, red]}
    roles: [hospital-national]
    order: stand-by
    text: Hækkið viðbúnaðarstig spítalans  # raise the hospital's own alert level
  - when: {stage: alert, colour: [yellow, red]}
    roles: [hospital-akureyri]
    <<: *follow
  - when: {stage: alert, colour: [yellow, red]}
    roles: [red-cross-capital, red-cross-centre]
    go_to: Eigin bækistöð

  # Distress.
  - when: {stage: distress}
    roles: [fire-officer]
    text: Kallið út aukamannskap og sendið búnað á móttökustað (MÓT)  # call in more crews, send equipment to check-in
  - when: {stage: distress}
    roles: [ast]
    text: Takið strax við stjórn aðgerða  # take command at once
    go_to: command
  - when: {stage: distress}
    roles: [police-capital]
    text: Lokið hafnarsvæðinu og mannið móttökustað (MÓT)  # close the harbour area and staff the check-in point
    go_to: muster
  - when: {stage: distress}
    roles: [port-faxafloi, port-hafnarfjordur]
    text: Mannið söfnunarsvæði slasaðra (SSS)  # staff the casualty station
    go_to: casualties
  - when: {stage: distress, colour: [green, yellow]}
    roles: [special-unit-officer]
    go_to: muster
  - when: {stage: distress, colour: red}
    roles: [special-unit]
    go_to: muster
  - when: {stage: distress, colour: [yellow, red]}
    roles: [police-neighbours, sar-area-234-command]
    <<: &on-request  # to outer staging only on request
      order: stand-by
      text: Farið aðeins á ytra biðsvæði (YB) ef þess er óskað
  - when: {stage: distress, colour: [yellow, red]}
    roles: [sar-area-1-teams]
    text: Fyrst í eigin bækistöð, síðan á móttökustað (MÓT)  # own base, then the check-in point
    go_to: muster
  - when: {stage: distress}
    roles: [boat-reykjavik, boat-hafnarfjordur, boat-kopavogur]
    <<: &launch  # to their own vessel: man it, report ready and go to the scene
      text: Mannið skipið, tilkynnið þegar það er klárt og haldið á vettvang
      go_to: Eigið skip
  - when: {stage: distress, colour: [yellow, red]}
    roles: [boat-grindavik, boat-sandgerdi]
    <<: *launch
  - when: {stage: distress, colour: [yellow, red]}
    roles: [hospital-national, hospital-akureyri]
    <<: &prepare-to-leave  # the emergency team prepares to leave, and awaits orders
      order: stand-by
      text: Viðbragðssveit býr sig til brottfarar og bíður fyrirmæla
  - when: {stage: distress, colour: red}
    roles: [health-south]
    <<: *prepare-to-leave  # chosen
  - when: {stage: distress, colour: [yellow, red]}
    roles: [red-cross-capital, red-cross-centre]
    text: Fyrst í eigin bækistöð, síðan í fjöldahjálparstöð  # own base, then the rest centre
    go_to: rest-centre

  # The printed lists have three gaps. They are kept, and `tocsin plan check` warns of each:
  # boat-hafnarfjordur is missing at alert/red, boat-akranes at distress/yellow, fire-neighbours at distress/red.
  # After an upgrade into a gap, the role goes on standing by until the operator changes its order.
  - when: {stage: alert, colour: yellow}
    roles: [boat-hafnarfjordur]
    <<: *wait-at-base
  - when: {stage: distress, colour: [green, red]}
    roles: [boat-akranes]
    <<: *launch
  - when: {stage: distress, colour: yellow}
    roles: [fire-neighbours]
    <<: *on-request

# Woken about the alarms that no ladder reports elsewhere, such as an unconfirmed patch or an agency's alert.
alarms_to: civil-protection

# A role climbs its ladder until it has enough people. Tiers 2 and 3 are the roster's reserves.
# The call-out goes on TETRA as well as by SMS. With no radio, take `radio` out. The roster's ISSIs are invented:
# replace them before you connect one.
escalations:
  default:
    - {channels: [radio, sms, email], wait: 2m}
    - {channels: [voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 3m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: civil-protection}
  field:  # crews that must move at once
    - {channels: [radio, sms], wait: 1m}
    - {channels: [voice], wait: 1m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: ast}
  duty-officer:  # the default ladder would report the duty officer's silence to the duty officer
    - {channels: [radio, sms, voice], wait: 2m}
    - {tier: 2, channels: [sms, voice], wait: 2m}
    - {tier: 3, channels: [sms, voice], wait: 2m}
    - {report_to: police-comms}
  relayed:  # a `via` role uses only the first wait: the time that the coast guard has to notify it
    - {channels: [sms], wait: 15m}

radio:
  channels:
    blar-1-0: {kind: tetra, name: Blár 1-0}  # everyone, at first
    sst-blar: {kind: tetra, name: SST-Blár}  # coordination centre and operations command
    ast-1-1: {kind: tetra, name: AST 1-1}  # operations command and scene command
    ast-1-2: {kind: tetra, name: AST 1-2}  # scene command and its task leaders
    vst-1: {kind: tetra, name: VST 1}  # units in the field listen here
    blar-1-5: {kind: tetra, name: Blár 1-5}  # medical
    av-sl-2: {kind: tetra, name: Av-SL-2}  # Akureyri hospital listens here
    blar-1-7: {kind: tetra, name: Blár 1-7}  # coast guard and the commands ashore
    vhf-16: {kind: vhf, name: VHF 16, mhz: 156.8, fallback: vhf-6}
    # The coast guard may move the vessels to one of the next three. The first was chosen as the fallback.
    vhf-6: {kind: vhf, name: VHF 6, mhz: 156.3}
    vhf-10: {kind: vhf, name: VHF 10, mhz: 156.5}
    sar-5: {kind: other, name: Björgunarsveitarás 5, mhz: 157.975}  # the rescue teams' own, not marine channel 5
    air-123-1: {kind: air, name: Flugrás 123.1, mhz: 123.1}  # search aircraft
  initial: [blar-1-0, vhf-16]  # VHF 16 for those without TETRA
  patches:
    sea-land: {join: [blar-1-7, vhf-16], by: coast-guard, within: 2m}

# The order that the 2016 plan prescribes: stage, inside or outside harbour, colour, kind of event, harbour.
messages:
  headline: "{{ stage }} {{ area }} {{ colour }} Sjóslys {{ location }}"

# What other agencies are told in CAP, and which of their alerts are put before the operator. Chosen for this example.
cap:
  sender: harbours@example.org
  category: [rescue, transport]
  levels:  # a later line overrides an earlier one
    - {urgency: future, severity: moderate, certainty: possible}
    - {when: {stage: alert}, urgency: expected, certainty: likely}
    - {when: {stage: distress}, urgency: immediate, certainty: observed}
    - {when: {colour: yellow}, severity: severe}
    - {when: {colour: red}, severity: extreme}
  rules:
    - match: {category: [rescue, transport], severity: [severe, extreme], covers: [64.151, -21.859]}
      stage: alert
      colour: yellow
      location: sundahofn
