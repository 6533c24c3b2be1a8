"""What `tocsin doctor` tries. It uses a port of its own and does not register, so a running daemon is not disturbed."""

from adapters.sip import wire
from adapters.sip.conversation import Conversation
from adapters.sip.pbx import Pbx
from adapters.sip.process import SipProcess
from adapters.sip.ringing import Ringing
from adapters.sip.settings import SipSettings
from adapters.speech.speaker import Speaker, SpeechFailed
from channels.provider import Outgoing
from config.sentences import Words, joined
from dispatcher.delivery.inbound import Speech


async def why_no_calls(settings: SipSettings, speaker: Speaker) -> Words | None:
    async with _guest(settings) as process:
        troubles = [await Pbx(settings).login_trouble(), await speaker.probe(), await process.trouble()]
    return joined("; ", troubles) if any(troubles) else None


async def ring_once(settings: SipSettings, speaker: Speaker, outgoing: Outgoing) -> Words | None:
    """Returns why the call was not heard, or None if it was."""

    async def no_keys(*_: object) -> Speech:
        raise AssertionError("This call asks for no key")

    try:
        pcm = await speaker.pcm(outgoing.text, outgoing.language, wire.RATE)
    except SpeechFailed as failure:
        return str(failure)
    async with _guest(settings) as process:
        if trouble := await process.trouble():
            return trouble
        line = process.open_line(outgoing.attempt)
        ringing = Ringing(line, settings, Pbx(settings))
        conversation = Conversation(line, settings, speaker, no_keys, no_keys)
        ending = await ringing.dial(outgoing.address) or await ringing.until_picked_up()
        ending = ending or await conversation.hold(Speech(outgoing.text, outgoing.language), pcm)
        return ending.reason or None


def _guest(settings: SipSettings) -> SipProcess:
    return SipProcess(settings, lambda line, _caller: line.hang_up(), is_guest=True)
