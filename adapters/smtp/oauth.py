"""An OAuth 2 access token, got with the client's own credentials. Nothing here logs or quotes a token or a secret."""

import asyncio
import json
import re
import ssl
import time
from collections.abc import Callable
from pathlib import Path

import aiohttp

from adapters.smtp.settings import OAuthSettings
from config.sentences import Sentence, sentence

RENEW_EARLY_BY = 300  # seconds, or half of a shorter life
ASK_AGAIN_AFTER = 30  # seconds, after a renewal has failed while the old token still serves
ASSUMED_LIFE = 600  # seconds, if the server names none
# RFC 6749's codes. Anything else in a refusal may quote the request.
_ERRORS = ("invalid_request", "invalid_client", "invalid_grant", "unauthorized_client", "invalid_scope")


class NoToken(Exception):
    def __init__(self, reason: Sentence, is_lasting: bool = False) -> None:
        super().__init__(str(reason))
        self.reason, self.is_lasting = reason, is_lasting


class AccessToken:
    def __init__(
        self, settings: OAuthSettings, ca_file: Path | None, timeout: float, clock: Callable[[], float] = time.time
    ) -> None:
        self._settings, self._clock = settings, clock
        self._timeout = aiohttp.ClientTimeout(timeout / 3)  # the login needs time too
        self._tls = ssl.create_default_context()
        if ca_file:
            self._tls.load_verify_locations(ca_file)
        self._asking = asyncio.Lock()
        self._token, self._renew_at, self._expires_at = "", 0.0, 0.0

    async def get(self) -> str:
        async with self._asking:
            if (now := self._clock()) >= self._renew_at:
                try:
                    self._token, life = await self._request()
                    self._renew_at, self._expires_at = now + life - min(RENEW_EARLY_BY, life / 2), now + life
                except NoToken:
                    if self._clock() >= self._expires_at:
                        raise
                    self._renew_at = min(self._clock() + ASK_AGAIN_AFTER, self._expires_at)
            return self._token

    def refused(self, token: str) -> None:
        """Has the next `get` ask for another, unless that has been done since this one was given out."""
        if token == self._token:
            self._renew_at = self._expires_at = 0.0

    async def _request(self) -> tuple[str, float]:
        settings = self._settings
        form = {
            "grant_type": "client_credentials",
            "client_id": settings.client_id,
            "client_secret": settings.client_secret.get_secret_value(),
            "scope": settings.scope,
        }
        try:
            async with (
                aiohttp.ClientSession(timeout=self._timeout) as session,
                session.post(settings.token_url, data=form, ssl=self._tls, allow_redirects=False) as response,
            ):
                status, body = response.status, await response.read()
        except (aiohttp.ClientError, OSError):
            raise NoToken(sentence("Cannot reach smtp.oauth.token_url, or its certificate is not trusted")) from None
        answer = _fields(body)
        token, life = answer.get("access_token", ""), answer.get("expires_in", "")
        if status == 200 and re.fullmatch(r"[!-~]+", token):
            return token, float(life) if re.fullmatch(r"\d{1,9}(\.\d+)?", life) else ASSUMED_LIFE
        code = f"HTTP {status} {answer['error']}" if answer.get("error") in _ERRORS else f"HTTP {status}"
        reason = sentence("No access token was given ({code}); check smtp.oauth", code=code)
        raise NoToken(reason, is_lasting=status < 500 and status not in (408, 429))


def _fields(body: bytes) -> dict[str, str]:
    try:
        return {key: str(value) for key, value in json.loads(body).items() if value is not None}
    except (ValueError, AttributeError):
        return {}
