"""The contact card on a responder's pages."""

from adapters.settings import Settings
from channels.wording.contact_card import contact_of, vcard

KANNEL = {"url": "http://127.0.0.1:1", "username": "u", "password": "p", "webhook_secret": "s" * 8}
TWILIO = {"account_sid": "AC1", "auth_token": "t", "base_url": "http://127.0.0.1:1", "from_number": "+46701740698"}


async def test_both_pages_offer_the_card_only_to_a_links_holder(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    standing = await site.api("/roster/links", {"person": anna.id})
    for link in (anna.gets_mail().link, standing["page"]):
        page = (await site.http.get(link)).text
        assert f'href="{link.rpartition("/")[2]}/contact.vcf"' in page
        assert "Emergency Bypass" in page
        card = await site.http.get(f"{link}/contact.vcf")
        assert card.headers["content-type"].startswith("text/vcard")
        assert f":{site.settings.answer_numbers.by_text}\r\nEND:VCARD\r\n" in card.text
        assert (await site.http.get(f"{link}x/contact.vcf")).status_code == 404


def test_the_card_has_each_number_once_and_no_name():
    sip = {"server": "127.0.0.1:1", "username": "u", "from_number": "5551234", "registers": False}
    settings = Settings(kannel=KANNEL | {"from_number": "Harbour"}, twilio=TWILIO, sip=sip)
    contact = contact_of(settings.shown_senders)
    assert contact == (["+46701740698", "5551234"], ["Harbour"])
    assert vcard(contact, "is").count("\r\nTEL") == 2
    assert settings.answer_numbers == ("+46701740698", "+46701740698")


async def test_a_site_with_no_number_offers_no_card(open_site):
    site = await open_site(sandbox=None, kannel=KANNEL | {"from_number": "Harbour"})
    link = (await site.api("/roster/links", {"person": "Anna Ek"}))["page"]
    page = (await site.http.get(link)).text
    assert "Texts come from Harbour" in page
    assert "contact.vcf" not in page
    assert (await site.http.get(f"{link}/contact.vcf")).status_code == 404
