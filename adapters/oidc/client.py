"""The authorization code flow with PKCE.

The provider's description and keys are read afresh at each sign-in. So nothing waits for it at start, its keys may
change at any time, and no browser is sent to a provider that is down.
"""

import asyncio
import ssl
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

import httpx2
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.httpx_client import AsyncOAuth2Client
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry
from msgspec import Struct, json

from adapters.oidc.exchange import Attempt, Identity, SignOnFailed
from config.oidc_settings import OidcSettings, is_protected
from config.sentences import sentence

START_WITHIN, FINISH_WITHIN = 3, 8  # seconds
MAX_WAITING = 20
MAX_BYTES = 1_000_000
CLOCK_LEEWAY = 300

# Never "none", nor one that signs with the client's own secret.
_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "Ed25519"]


class _Description(Struct):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    token_endpoint_auth_methods_supported: tuple[str, ...] = ("client_secret_basic",)


class OidcClient:
    def __init__(self, settings: OidcSettings) -> None:
        self.settings = settings
        self._tls = ssl.create_default_context(cafile=settings.ca_file)
        self._waiting = 0

    async def probe(self) -> None:
        async with self._provider(FINISH_WITHIN) as (http, provider):
            await _keys(http, provider)

    async def address_for(self, attempt: Attempt) -> str:
        async with self._provider(START_WITHIN) as (http, provider):
            address, _ = http.create_authorization_url(
                provider.authorization_endpoint,
                state=attempt.state,
                code_verifier=attempt.verifier,
                nonce=attempt.nonce,
                redirect_uri=attempt.redirect_uri,
            )
            return str(address)

    async def identity(self, attempt: Attempt, code: str, now: float) -> Identity:
        async with self._provider(FINISH_WITHIN) as (http, provider):
            keys = await _keys(http, provider)
            async with self._http(_secret_method(provider)) as trading:
                tokens = await trading.fetch_token(
                    provider.token_endpoint,
                    grant_type="authorization_code",
                    code=code,
                    code_verifier=attempt.verifier,
                    redirect_uri=attempt.redirect_uri,
                )
            claims = self._verified(tokens, keys, provider.issuer, attempt.nonce, now)
            has_groups = _groups(claims, self.settings.groups_claim) is not None
            if provider.userinfo_endpoint and not (has_groups and _name(claims)):
                bearer = {"Authorization": f"Bearer {tokens['access_token']}"}
                more = json.decode(await _read(http, provider.userinfo_endpoint, bearer), type=dict[str, Any])
                if more.get("sub") != claims["sub"]:
                    raise ValueError("userinfo is about someone else")
                claims = more | {name: value for name, value in claims.items() if value is not None}
            groups = _groups(claims, self.settings.groups_claim) or []
            return Identity(provider.issuer, str(claims["sub"]), str(_name(claims) or claims["sub"]), groups)

    def _verified(self, tokens: Mapping[str, Any], keys: KeySet, issuer: str, nonce: str, now: float) -> dict[str, Any]:
        ours = self.settings.client_id
        registry = JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
        token = jwt.decode(tokens["id_token"], keys, registry=registry)
        expected = {"iss": {"essential": True, "value": issuer}, "aud": {"essential": True, "value": ours}}
        given = {"nonce": nonce, "client_id": ours, "access_token": tokens["access_token"]}
        claims = CodeIDToken(token.claims, token.header, expected | {"sub": {"essential": True}}, given)
        claims.validate(now=int(now), leeway=CLOCK_LEEWAY)
        return dict(claims)

    def _http(self, secret_method: str | None = None) -> Any:
        return AsyncOAuth2Client(
            self.settings.client_id,
            self.settings.client_secret.get_secret_value(),
            token_endpoint_auth_method=secret_method,
            scope=self.settings.scopes,
            code_challenge_method="S256",
            verify=self._tls,
            timeout=None,
        )

    @asynccontextmanager
    async def _provider(self, seconds: int) -> AsyncIterator[tuple[Any, _Description]]:
        """Limits the time, and turns whatever goes wrong with the provider into `SignOnFailed`."""
        if self._waiting >= MAX_WAITING:
            raise SignOnFailed(sentence("Too many sign-ins are waiting for the provider"))
        self._waiting += 1
        try:
            async with asyncio.timeout(seconds), self._http() as http:
                yield http, await _description(http, self.settings.issuer)
        except TimeoutError:
            raise SignOnFailed(sentence("The provider did not answer in {seconds} seconds", seconds=seconds)) from None
        except httpx2.HTTPStatusError as error:
            status = error.response.status_code
            raise SignOnFailed(sentence("The provider answered with status {status}", status=status)) from None
        except (httpx2.HTTPError, httpx2.InvalidURL) as error:
            raise SignOnFailed(sentence("The provider cannot be reached: {why}", why=_brief(error))) from None
        except (AuthlibBaseError, JoseError, KeyError, TypeError, ValueError) as error:
            raise SignOnFailed(sentence("The provider's answer cannot be used: {why}", why=_brief(error))) from None
        finally:
            self._waiting -= 1


async def _description(http: Any, issuer: str) -> _Description:
    provider = json.decode(await _read(http, f"{issuer}/.well-known/openid-configuration"), type=_Description)
    if provider.issuer.rstrip("/") != issuer:
        raise ValueError(f"its issuer is {provider.issuer}, which is not oidc.issuer")
    addresses = provider.authorization_endpoint, provider.token_endpoint, provider.jwks_uri, provider.userinfo_endpoint
    if not all(map(is_protected, filter(None, addresses))):
        raise ValueError("it names an address that is not https")
    return provider


async def _keys(http: Any, provider: _Description) -> KeySet:
    return KeySet.import_key_set(json.decode(await _read(http, provider.jwks_uri)))


async def _read(http: Any, url: str, headers: dict[str, str] | None = None) -> bytes:
    content = b""
    async with http.stream("GET", url, headers=headers, withhold_token=True) as response:
        response.raise_for_status()
        async for piece in response.aiter_bytes():
            if len(content := content + piece) > MAX_BYTES:
                raise ValueError(f"it has more than {MAX_BYTES:,} bytes")
    return content


def _secret_method(provider: _Description) -> str:
    takes_basic = "client_secret_basic" in provider.token_endpoint_auth_methods_supported
    return "client_secret_basic" if takes_basic else "client_secret_post"


def _name(claims: Mapping[str, Any]) -> object:
    return claims.get("preferred_username") or claims.get("email") or claims.get("name")


def _groups(claims: Mapping[str, Any], name: str) -> list[str] | None:
    """None if the claim is absent. A name with dots may also be a path, such as `realm_access.roles`."""
    found: Any = claims
    for part in [name] if name in claims else name.split("."):
        found = found.get(part) if isinstance(found, Mapping) else None
    if found is None:
        return None
    return [group for group in (found if isinstance(found, list) else [found]) if isinstance(group, str)]


def _brief(error: Exception) -> str:
    return f"no {error}" if isinstance(error, KeyError) else str(error)[:200] or type(error).__name__
