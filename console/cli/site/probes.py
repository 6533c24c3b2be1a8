"""What `tocsin doctor` tries outside the database. None of it disturbs a running daemon."""

import asyncio
from dataclasses import dataclass
from urllib.parse import urlsplit

import aiohttp

from adapters.adapter import Adapter
from adapters.connection import connection_for
from adapters.settings import Settings
from channels.provider import Outgoing
from channels.wording.phrasebook import phrase
from config.channels import PHONE_CALL
from config.languages import FALLBACK
from config.refusals import Invalid

ANSWER_PATIENCE = 5.0  # seconds


@dataclass
class Probed:
    name: str
    channel: str
    trouble: str | None


async def probe_providers(settings: Settings) -> list[Probed]:
    async def probe(adapter: Adapter) -> list[Probed]:
        channels = [channel for channel, senders in settings.senders.items() if adapter in senders]
        troubles = await connection_for(adapter, settings).probe(channels)
        return [
            Probed(adapter.name, channel, str(trouble) if trouble else None) for channel, trouble in troubles.items()
        ]

    return [probed for found in await asyncio.gather(*map(probe, settings.sections)) for probed in found]


def voice_provider(settings: Settings, name: str | None) -> Adapter:
    """With no name, the preferred one."""
    callers = settings.senders.get(PHONE_CALL, [])
    real = {one.name: one for one in callers if not one.simulated}
    if not real:
        raise Invalid("ring", "No provider makes real calls; see the settings file")
    if name is not None and name not in real:
        raise Invalid("via", f"--via must be a provider that makes calls: {', '.join(real)}")
    return real[name or next(iter(real))]


async def ring(settings: Settings, adapter: Adapter, number: str) -> Probed:
    """Makes one call, which says that it is a test and asks for nothing."""
    text = f"{phrase(FALLBACK, 'banner.test').capitalize()}.\n{phrase(FALLBACK, 'explanation.test')}"
    trouble = await connection_for(adapter, settings).ring(Outgoing("doctor", number, text, language=FALLBACK))
    return Probed(adapter.name, "test call", str(trouble) if trouble else None)


async def public_url_warnings(settings: Settings) -> list[str]:
    url, warnings = settings.public_url, []
    if urlsplit(url).scheme != "https":
        warnings.append(f"public_url is not https, so links, replies and passwords travel unencrypted: {url}")
    # Without a proxy in between, this would only tell whether the daemon has been started.
    if url != f"http://{settings.listen}" and (trouble := await _why_unanswered(f"{url}/healthz")):
        warnings.append(f"public_url does not lead to a running daemon from this machine: {trouble}")
    return warnings


async def is_daemon_running(settings: Settings) -> bool:
    """The public address may lead to another node."""
    for url in dict.fromkeys((f"http://{settings.listen}", settings.public_url)):
        if not await _why_unanswered(f"{url}/healthz"):
            return True
    return False


async def _why_unanswered(url: str) -> str | None:
    timeout = aiohttp.ClientTimeout(ANSWER_PATIENCE)
    try:
        async with aiohttp.request("GET", url, timeout=timeout, allow_redirects=False) as response:
            return None if response.status == 200 else f"{url} answers {response.status}"
    except TimeoutError:
        return f"{url} does not answer"
    except aiohttp.ClientError as error:
        return str(error)
