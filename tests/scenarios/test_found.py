"""Unlucky orders of events in which someone once went untold."""

from policies.exchange.outcomes import Deferred, Refused, Unknown

# Bo, Dag and Eva hold several roles, Cia and Gro share a phone, Hans has only email, and Kim has no address at all.
ROSTER = """\
id,name,role,tier,phone,email
anna,Anna Ek,command,1,+46701740621,anna@example.org
bo,Bo Lind,police,1,+46701740622,bo@example.org
bo,Bo Lind,command,1,+46701740622,bo@example.org
cia,Cia Holm,police,1,+46701740623,
dag,Dag Berg,police,2,+46701740624,
dag,Dag Berg,boat,1,+46701740624,
dag,Dag Berg,scout,1,+46701740624,
eva,Eva Strand,coast-guard,1,+46701740625,eva@example.org
eva,Eva Strand,police,2,+46701740625,eva@example.org
eva,Eva Strand,boat,2,+46701740625,eva@example.org
gro,Gro Vik,boat,1,+46701740623,
hans,Hans Dal,hospital,1,,hans@example.org
hans,Hans Dal,command,2,,hans@example.org
kim,Kim Ås,hospital,1,,
jon,Jon Borg,chief,1,+46701740630,
jon,Jon Borg,hospital,2,+46701740630,
"""


async def test_a_cancelled_reminder_does_not_use_up_the_voice_channel(open_site):
    site = await open_site(roster=ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.spoil("sms", cia.number, Deferred("Busy", retry_after=300), Refused("No such number"))
    site.carrier.spoil("voice", cia.number, Deferred("Busy", retry_after=30))
    await site.activate("alert")
    await site.clock.advance(250)
    for person in ("anna", "bo", "dag"):
        await site.api("answers", {"person": person, "answer": "coming"})
    await site.clock.advance(60)
    cia.gets_call("Alert")
    site.skip_traffic()


async def test_a_waiting_reminder_becomes_the_call_out_when_the_sms_is_lost(open_site):
    site = await open_site(roster=ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.receipts = False
    site.carrier.spoil("voice", cia.number, Deferred("Busy", retry_after=60))
    await site.activate("alert")
    await site.clock.advance(130)
    await cia.gets_sms().is_reported("failed")
    for person in ("anna", "bo", "dag"):
        await site.api("answers", {"person": person, "answer": "coming"})
    await site.clock.advance(60)
    cia.gets_call("Alert")
    site.skip_traffic()


async def test_the_stand_down_is_tried_on_a_channel_that_worked_once_and_failed_since(open_site):
    site = await open_site(roster=ROSTER)
    (hans,) = site.phones("Hans")
    await site.activate("distress", "red")
    hans.gets_mail()
    site.carrier.spoil("email", hans.email, *[Refused("Wrong password", provider_fault=True)] * 2)  # and its retry
    await site.api("changes", {"text": "Now listing"})
    await site.api("stand-down", {})
    hans.gets_mail("The call-out is over")
    site.skip_traffic()


async def test_a_failed_resend_does_not_prove_that_the_first_try_was_lost(site):
    (cia,) = site.phones("Cia")
    site.carrier.receipts = False
    site.carrier.spoil("sms", cia.number, Unknown("Timed out"), taken=True)
    site.carrier.spoil("voice", cia.number, Refused("Busy line"))
    await site.activate("alert")
    await site.clock.advance(5)
    cia.gets_sms("ALERT")
    await cia.gets_sms("ALERT").is_reported("failed")
    await site.api("stand-down", {})
    cia.gets_sms("STAND DOWN")
    site.skip_traffic()


async def test_a_call_to_a_shared_phone_is_hung_up_once_at_the_stand_down(open_site):
    site = await open_site(roster=ROSTER)
    (cia,) = site.phones("Cia")
    site.carrier.spoil("sms", cia.number, Refused("A landline"))
    await site.activate("alert", location="sea")
    cia.gets_call()
    await site.api("stand-down", {})
    assert [sent.outgoing.address for sent in site.carrier.hang_ups] == [cia.number]
    site.skip_traffic()


async def test_a_delayed_yes_from_before_a_release_does_not_answer_the_next_call_out(site):
    (anna,) = site.phones("Anna")
    incident = await site.activate("watch")
    sent_at = site.clock.now()
    await site.api("releases", {"role": "command"})
    await site.clock.advance(minutes=10)
    await site.api("roles", {"role": "command"})
    await anna.replies(f"{incident['ref']} 1", sent_at=sent_at)
    assert await site.strength("command") == "0/1 calling"
    site.skip_traffic()
