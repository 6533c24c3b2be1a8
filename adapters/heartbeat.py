"""Calling an outside monitor, which raises its own alarm when the calls stop."""

from typing import Self

import aiohttp
import structlog

TIMEOUT = 10.0  # seconds

logger = structlog.get_logger()


class Heartbeat:
    """The address is a credential, since whoever has it can hide an outage. It is never logged."""

    def __init__(self, url: str, timeout: float = TIMEOUT) -> None:
        self._url = url
        self._timeout = timeout
        self._trouble: str | None = None

    async def __aenter__(self) -> Self:
        # A connection kept between beats would often be reused just as the monitor closes it.
        connector = aiohttp.TCPConnector(force_close=True)
        self._session = aiohttp.ClientSession(connector=connector, timeout=aiohttp.ClientTimeout(self._timeout))
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._session.close()

    async def beat(self) -> None:
        trouble = await self._call()
        if trouble and trouble != self._trouble:
            logger.warning("The heartbeat did not reach its monitor", reason=trouble)
        elif self._trouble and not trouble:
            logger.info("The heartbeat reaches its monitor again")
        self._trouble = trouble

    async def _call(self) -> str | None:
        """What went wrong, if anything. A redirect is not followed: a sign-in page would pass for success."""
        try:
            async with self._session.get(self._url, allow_redirects=False) as response:
                return None if 200 <= response.status < 300 else f"HTTP {response.status}"
        except TimeoutError:
            return f"No answer within {self._timeout:g} seconds"
        except (aiohttp.ClientError, OSError, ValueError) as error:
            return type(error).__name__  # its text may quote the address
