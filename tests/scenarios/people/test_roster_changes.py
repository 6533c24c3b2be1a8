"""The list changes under a running daemon, and holds more than one mobile each."""

from tests.site.site import ROSTER


async def test_a_new_roster_is_used_at_once_and_an_incident_keeps_its_history(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    cia.gets_sms()

    changed = ROSTER.replace("Anna Ek,command,1,+46701740621", "Kim Ås,command,1,+46701740631")
    await site.api("/roster/imports", content=changed.replace("+46701740624", "+46701740634"))
    kim, dag = site.phones("Kim", "Dag")
    await cia.replies("2")
    assert dag.gets_sms("ALERT").outgoing.address == "+46701740634"
    assert await anna.state() == "coming"
    assert await site.strength("command") == "1/1 filled"

    await site.activate("watch")
    kim.gets_sms("WATCH")
    anna.gets_nothing()


async def test_every_mobile_gets_the_sms_and_a_landline_is_only_rung(open_site):
    site = await open_site(roster="name,role,phone,landline\nAnna,command,+46701740621 / +46701740622,+46846500400")
    phones = ("+46701740621", "+46701740622", "+46846500400")
    await site.activate("watch")
    assert [len(site.carrier.to("sms", phone)) for phone in phones] == [1, 1, 0]
    await site.clock.advance(minutes=2)
    assert [len(site.carrier.to("voice", phone)) for phone in phones] == [1, 1, 1]
    site.skip_traffic()


async def test_a_posts_phone_gets_one_sms_and_a_shared_mailbox_a_mail_each(open_site):
    rows = [f"{name},police,+46701740622,desk@example.org" for name in ("Bo", "Cia")]
    site = await open_site(roster="\n".join(("name,role,phone,email", *rows)))
    (bo,) = site.phones("Bo")
    await site.activate("alert")
    assert bo.gets_mail().link != bo.gets_mail().link
    await bo.gets_sms("ALERT").replies("1")
    assert await site.strength("police") == "1/2 unfilled"


async def test_an_import_warns_of_whoever_inherits_an_ids_shifts(open_site):
    roster = "id,name,role,phone\n1,Bo Lind,police,+46701740622\n2,Cia Holm,police,+46701740623"
    site = await open_site(roster=roster)
    await site.api("/roster/duty/police/overrides", {"person": "1", "to": "2099-01-01"})
    others = roster.replace("Bo Lind", "Kim Ås").replace("Cia Holm", "Dag Berg").replace("062", "063")
    difference = await site.api("/roster/imports?dry_run=true", content=others)
    assert ["'Kim Ås' inherits" in str(one) for one in difference["warnings"]] == [True]
