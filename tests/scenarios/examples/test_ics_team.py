"""A flood: the team checks in, plans the next shift, hands over and checks out."""

from tests.scenarios.steps import hear, instant

FIRST_IN = ("Ratna", "Agus", "Dewi", "Budi", "Siti", "Putri")
EXTENDED = ("Sinta", "Made", "Joko", "Maya", "Dimas", "Lestari")
CYCLE = [
    ("09:00", "Penetapan tujuan"),
    ("10:00", "Rapat strategi"),
    ("13:00", "Rapat taktik"),
    ("15:00", "Rapat perencanaan"),
    ("17:00", "Persetujuan rencana aksi"),
    ("18:00", "Pengarahan operasi"),
]


def at(time):
    return f"2027-01-16T{time}+07:00"


def last_mail(site, phone, words):
    return next((sent.text for sent in reversed(site.carrier.to("email", phone.email)) if words in sent.text), "")


async def time_on_duty(phone):
    record = await phone.record()
    return instant(record["checked_in_at"]), instant(record["checked_out_at"])


async def test_from_the_initial_response_to_the_last_check_out(open_example):
    site = await open_example("ics-team")
    commander, *first = site.phones(*FIRST_IN)
    second = site.phones(*EXTENDED)
    absent, reserve, spare, relief, demobiliser = site.phones("Andi", "Fajar", "Intan", "Bambang", "Teguh")
    site.clock.time = instant(at("07:00"))
    assert (await site.activate("response", location="Desa Tirtawana", text="Banjir bandang"))["phase"] == "initial"

    # Departures and arrival times are confirmed. A refusal brings in the reserves, and one of them is kept back.
    for phone in (commander, *first):
        await phone.gets_sms("TANGGAP DARURAT Desa Tirtawana", "Banjir bandang").replies("otw 30 menit")
    assert (await commander.record())["eta_minutes"] == 30
    await absent.gets_sms().replies("maaf, tidak bisa")
    await site.clock.advance(5)
    await spare.gets_sms("TANGGAP DARURAT").replies("jika perlu")
    assert await site.strength("resource-unit") == "1/2 calling"
    await reserve.gets_sms("TANGGAP DARURAT").replies("siap berangkat")
    assert [role["state"] for role in (await site.read())["roles"]] == ["filled"] * 6
    assert [await phone.state() for phone in (absent, spare)] == ["declined", "limited"]
    site.skip_traffic()

    await site.clock.advance_to(at("07:25"))
    for phone in (commander, *first, reserve):
        await phone.replies("sudah sampai")

    await site.clock.advance_to(at("08:00"))
    await site.api("changes", {"phase": "extended"})
    hear((commander, *first, reserve, spare, absent), "PEMBARUAN", "Respons lanjutan")
    for phone in second:
        await phone.gets_sms("Respons lanjutan").replies("siap")
    await site.clock.advance_to(at("08:20"))
    for phone in second:
        await site.api("answers", {"person": phone.id, "answer": "arrived"}, role="coordinator")

    await site.api("radio", {"from": "tactical"})
    hear(site.phones("Dewi", "Budi", "Dimas"), "Kanal Cadangan")
    assert not site.unread()

    # The cycle ends with the briefing, and then the night's commander takes over.
    await site.clock.advance_to(at("18:30"))
    hear(site.phones("Dewi", "Budi"), "RAPAT", "18:00 Pengarahan operasi")
    await site.api("handovers", {"role": "commander", "to": relief.id})
    commander.gets_sms("BEBAS TUGAS")
    await relief.gets_sms("TANGGAP DARURAT").replies("sudah di posko")
    staying = (relief, *first, reserve, *second)
    hear((*staying, spare), "SERAH TERIMA", "Komandan Insiden: Ratna Wanasari -> Bambang Tirtalaga")
    assert await site.strength("commander") == "1/1 filled"
    await site.api("reissues", {}, role="coordinator")
    for phone in (*staying, spare):
        assert "Komandan Insiden: Bambang Tirtalaga" in last_mail(site, phone, "ICS 203 #1, 18:30")
        assert relief.number in last_mail(site, phone, "ICS 205A #1, 18:30")
    assert not any(last_mail(site, phone, "ICS 203 #1") for phone in (commander, absent))
    await site.clock.advance_to(at("18:45"))
    await site.api("check-outs", {"person": commander.id})
    assert await time_on_duty(commander) == (instant(at("07:25")), instant(at("18:45")))

    # Recovery has no planning cycle, and posts go home one by one.
    await site.api("changes", {"phase": "recovery"})
    hear((*staying, spare, absent), "PEMBARUAN", "Pengakhiran dan pemulihan")
    await demobiliser.gets_sms("Pengakhiran dan pemulihan").replies("sudah di posko")
    (informer,) = site.phones("Sinta")
    await site.api("releases", {"role": "information-officer", "text": "Terima kasih"})
    informer.gets_sms("BEBAS TUGAS", "Terima kasih")
    await site.api("check-outs", {"person": informer.id})
    assert await time_on_duty(informer) == (instant(at("08:20")), instant(at("18:45")))
    await site.clock.advance(hours=18)
    assert not await site.alarms()

    await site.api("stand-down", {})
    await site.clock.advance(minutes=15)
    hear((*staying, demobiliser, commander, spare, absent), "OPERASI SELESAI")
    for phone in (*staying, demobiliser):
        if phone.id != informer.id:
            await site.api("check-outs", {"person": phone.id})
    people = (await site.read())["people"]
    assert [bool(person["checked_out_at"]) for person in people if person["checked_in_at"]] == [True] * 15
    rings = site.carrier.published("bell", kind="ring")
    assert [(instant(ring["at"]), ring["title"]) for ring in rings] == [(instant(at(t)), title) for t, title in CYCLE]
