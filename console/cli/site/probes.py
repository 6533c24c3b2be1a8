"""What `tocsin doctor` tries outside the database. None of it alerts anyone or disturbs a running daemon."""

import asyncio
from dataclasses import dataclass
from urllib.parse import urlsplit

import aiohttp

from adapters.adapter import Adapter
from adapters.connection import connection_for
from adapters.settings import Settings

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


async def public_url_warnings(settings: Settings) -> list[str]:
    url, warnings = settings.public_url, []
    if urlsplit(url).scheme != "https":
        warnings.append(f"public_url is not https, so links, replies and passwords travel unencrypted: {url}")
    # Without a proxy in between, this would only tell whether the daemon has been started.
    if url != f"http://{settings.listen}" and (trouble := await _why_unanswered(f"{url}/healthz")):
        warnings.append(f"public_url does not lead to a running daemon from this machine: {trouble}")
    return warnings


async def _why_unanswered(url: str) -> str | None:
    timeout = aiohttp.ClientTimeout(ANSWER_PATIENCE)
    try:
        async with aiohttp.request("GET", url, timeout=timeout, allow_redirects=False) as response:
            return None if response.status == 200 else f"{url} answers {response.status}"
    except TimeoutError:
        return f"{url} does not answer"
    except aiohttp.ClientError as error:
        return str(error)
