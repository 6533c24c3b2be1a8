import pytest

from adapters.sip import ringing
from adapters.speech.speaker import Speaker
from tests.adapters.sip.crew import PLAN, roster_of, voice_of
from tests.peers.loopback import require_program
from tests.peers.pbx import Pbx
from tests.peers.telephones import Telephones


@pytest.fixture(scope="session")
def pbx(tmp_path_factory):
    with Pbx(tmp_path_factory.mktemp("pbx")) as pbx:
        yield pbx


@pytest.fixture
async def phones():
    async with Telephones() as phones:
        yield phones


@pytest.fixture
def said(monkeypatch):
    """Every text that was made into speech. Only the start of each is played, to keep the calls short."""
    require_program("espeak-ng")
    texts, pcm = [], Speaker.pcm

    async def shortened(speaker, text, language, rate):
        texts.append(text)
        return (await pcm(speaker, text[:20], language, rate))[:rate]

    monkeypatch.setattr(Speaker, "pcm", shortened)
    monkeypatch.setattr(ringing, "QUICK_NEWS", 0.05)
    monkeypatch.setattr(ringing, "PHONE_CLEARS_IN", 0.1)
    return texts


@pytest.fixture
def open_crew(open_site, pbx, phones, said):
    async def opened(people, through=pbx, port=phones.port, twilio=None, plan=PLAN, more_people="", **sip):
        settings = {"sip": through.settings(port, **sip)} | ({"twilio": twilio.settings()} if twilio else {})
        site = await open_site(plan, roster_of(people) + more_people, sandbox=None, **settings)
        voice_of(site).drain_patience = 0
        await site.activate("alert")
        return site

    return opened
