"""Reissuing the assignment list and the contact list."""

from policies.rhythm import staff_lists


async def test_lists_go_by_mail_or_else_by_sms_to_those_taking_part(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone, answer in ((anna, "1"), (bo, "2"), (cia, "1")):
        await phone.replies(answer)
    dag.gets_sms("ALERT")  # the reserve, who has not answered yet
    site.skip_traffic()
    before = len(site.carrier.sent)
    await site.api("reissues", {}, role="coordinator")
    anna.gets_mail("ASSIGNMENT LIST", "ICS 203 #1", "Command: Anna Ek\nPolice: Cia Holm")
    anna.gets_mail("CONTACT LIST", "ICS 205A #1", f"Police: Cia Holm, {cia.number}")
    for phone in (cia, dag):
        phone.gets_sms("ASSIGNMENT LIST", "Command: Anna Ek")
        phone.gets_sms("CONTACT LIST", anna.number)
    assert len(site.carrier.sent) == before + 6
    assert (await site.log("list"))[0].endswith("Command: Anna Ek\nPolice: Cia Holm")
    assert '"Issued to 3: ICS 203 #1, 08:00"' in await site.api("forms/214?format=csv")


async def test_a_form_bears_its_number_only_while_it_says_what_was_issued(site):
    anna, bo = site.phones("Anna", "Bo")
    await site.activate("alert")
    await anna.replies("1")
    assert "Draft: not issued yet" in await site.api("forms/203")
    await site.api("reissues", {"lists": ["203"]})
    assert "<dd>No. 1</dd>" in await site.api("forms/203")
    await bo.replies("1")
    await site.restart()
    assert "Draft: changed since no. 1" in await site.api("forms/203")
    await site.api("reissues", {})
    assert "<dd>No. 2</dd>" in await site.api("forms/203")
    assert "<dd>No. 1</dd>" in await site.api("forms/205a")
    site.skip_traffic()


async def test_a_refused_reissue_sends_neither_list(site, monkeypatch):
    (anna,) = site.phones("Anna")
    await site.activate("alert")
    site.skip_traffic()
    assert "nobody is coming yet" in (await site.api("reissues", {}, status=409))["detail"]
    await anna.replies("1")
    await site.api("reissues", {}, role="viewer", status=403)
    monkeypatch.setattr(staff_lists, "MAX_CHARACTERS_SENT", 100)
    assert "205A is too long" in (await site.api("reissues", {}, status=409))["detail"]
    await site.api("stand-down", {})
    assert "stood down" in (await site.api("reissues", {}, status=409))["detail"]
    assert await site.log("list") == []
    site.skip_traffic()
