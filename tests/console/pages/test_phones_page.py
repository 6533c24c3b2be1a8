import re

from tests.site.site import ROSTER


async def handsets(site, search=""):
    async with await site.browser("coordinator") as browser:
        page = await browser.get("/phones", params={"search": search})
    return dict(re.findall(r'<section id="phone-[^>]*aria-label="(\w+)(.*?)</section>', page.text, re.DOTALL))


async def test_before_any_message_it_points_to_activate(site):
    async with await site.browser("operator") as browser:
        assert 'class="button primary" href="/activate"' in (await browser.get("/phones")).text


async def test_a_shared_mailbox_shows_each_person_only_their_own_mail(open_site):
    site = await open_site(roster=ROSTER.replace("bo@example.org", "anna@example.org"))
    await site.activate("alert")
    shown = await handsets(site)
    for name in ("Anna", "Bo"):
        (link,) = re.findall(r'href="(/a/[^"]+)"', shown[name])
        assert f"{name} " in (await site.http.get(link)).text


async def test_search_finds_a_phone_and_markup_in_a_reply_stays_text(site):
    await site.activate("alert")
    (anna,) = site.phones("Anna")
    await site.api("/sandbox/texts", {"phone": anna.number, "text": "<b>hm</b>"})
    shown = await handsets(site, "anna ek")
    assert list(shown) == ["Anna"]
    assert "&lt;b&gt;hm" in shown["Anna"]


async def test_a_ringing_call_offers_its_keys_and_then_shows_what_it_said(site):
    await site.activate("alert")
    await site.clock.advance(minutes=2)
    call = next(item for item in site.sandbox.traffic if item.takes_keys)
    (ringing,) = (await handsets(site, call.address)).values()
    assert re.findall(r'name="digit" value="(.)"', ringing) == ["1", "2", "3"]
    said = await site.api("/sandbox/keys", {"call": call.id, "digit": "1"})
    (answered,) = (await handsets(site, call.address)).values()
    assert said["heard"] in answered
    assert 'name="digit"' not in answered
