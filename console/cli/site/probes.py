"""What `tocsin doctor` tries outside the database. None of it alerts anyone or disturbs a running daemon."""

import asyncio
from collections.abc import Awaitable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

import aiohttp

from adapters.kannel import Kannel
from adapters.mqtt.visit import probe_broker
from adapters.smtp import Smtp
from adapters.twilio import TwilioAccount, TwilioSms, TwilioVoice
from channels.provider import Provider
from config.settings import Settings

ANSWER_PATIENCE = 5.0  # seconds
_LOCAL_DOMAINS = (".localhost", ".local", ".lan", ".internal", ".home.arpa")


@dataclass
class Probed:
    name: str
    channel: str
    trouble: str | None


async def probe_providers(settings: Settings) -> list[Probed]:
    async with AsyncExitStack() as stack:
        enter = stack.enter_async_context
        providers: list[Provider] = []
        if settings.kannel and "kannel" in settings.sms_providers:
            providers.append(await enter(Kannel(settings.kannel, settings.public_url)))
        if settings.twilio:
            account = await enter(TwilioAccount(settings.twilio, settings.public_url))
            if "twilio" in settings.sms_providers:
                providers.append(await enter(TwilioSms(account)))
            providers.append(await enter(TwilioVoice(account)))
        if settings.smtp:
            providers.append(await enter(Smtp(settings.smtp)))
        probes = [_probed(provider.name, provider.channel, provider.probe()) for provider in providers]
        if settings.mqtt:
            probes.append(_probed("mqtt", "mqtt", probe_broker(settings.mqtt)))
        return await asyncio.gather(*probes)


async def public_url_warnings(settings: Settings) -> list[str]:
    url, warnings = settings.public_url, []
    if urlsplit(url).scheme != "https":
        warnings.append(f"public_url is not https, so links, replies and passwords travel unencrypted: {url}")
    if settings.twilio and is_private(url):
        warnings.append(f"Twilio cannot reach public_url, a private address, so key presses would be lost: {url}")
    # Without a proxy in between, this would only tell whether the daemon has been started.
    if url != f"http://{settings.listen}" and (trouble := await _why_unanswered(f"{url}/healthz")):
        warnings.append(f"public_url does not lead to a running daemon from this machine: {trouble}")
    return warnings


def is_private(url: str) -> bool:
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(_LOCAL_DOMAINS)


async def _probed(name: str, channel: str, probe: Awaitable[str | None]) -> Probed:
    return Probed(name, channel, await probe)


async def _why_unanswered(url: str) -> str | None:
    timeout = aiohttp.ClientTimeout(ANSWER_PATIENCE)
    try:
        async with aiohttp.request("GET", url, timeout=timeout, allow_redirects=False) as response:
            return None if response.status == 200 else f"{url} answers {response.status}"
    except TimeoutError:
        return f"{url} does not answer"
    except aiohttp.ClientError as error:
        return str(error)
