"""What a provider says is checked. This one can be made to say the wrong thing; tests/browser has a real one."""

import asyncio

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from joserfc import jwt
from joserfc.jwk import ECKey, KeySet
from pydantic import ValidationError
from yarl import URL

from adapters.oidc import client
from config import oidc_settings
from config.oidc_settings import OidcSettings
from config.refusals import Conflict
from console.cli.site.sign_on_findings import probe_sign_on, sign_on_findings
from dispatcher.access.users import add_user, list_users, set_password
from tests.peers.loopback import HOST

ROOT = "http://tocsin.test/alerting"
SETTINGS = {"client_id": "tocsin", "client_secret": "s", "roles": {"crew": "viewer", "duty": "operator"}}


class Provider:
    def __init__(self):
        self.claims, self.userinfo, self.hangs = {}, {"sub": "u1"}, False
        self.new_key()

    def new_key(self):
        self.published = self.key = ECKey.generate_key(auto_kid=True)

    async def answer(self, request):
        if self.hangs:
            await asyncio.Event().wait()
        paths = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "keys"}
        described = {key: f"{self.issuer}/{path}" for key, path in (paths | {"userinfo_endpoint": "me"}).items()}
        now = int(self.site.clock.now())
        claims = {"iss": self.issuer, "aud": "tocsin", "sub": "u1", "iat": now, "exp": now + 60, "name": "Anna"}
        claims |= {"nonce": (await request.post()).get("code"), "groups": ["duty", "crew"]} | self.claims
        token = jwt.encode({"alg": "ES256", "kid": self.published.kid}, claims, self.key)
        answers = {
            "/token": {"access_token": "a", "token_type": "Bearer", "id_token": token},
            "/keys": KeySet([self.published]).as_dict(),
            "/me": self.userinfo,
        }
        return web.json_response(answers.get(request.path, described | {"issuer": self.issuer}))

    async def started(self, wanted="/wall"):
        """Returns what the browser brings back. The code is the nonce, so that this provider needs no memory."""
        sent = URL((await self.site.http.get("/sign-in/sso", params={"next": wanted})).headers["location"]).query
        assert (sent["redirect_uri"], sent["code_challenge_method"]) == (f"{ROOT}/sign-in/sso/callback", "S256")
        return {"state": sent["state"], "code": sent["nonce"]}

    async def finish(self, query):
        return await self.site.http.get("/sign-in/sso/callback", params=query)

    async def sign_in(self, wanted="/wall", **claims):
        self.claims = claims
        return await self.finish(await self.started(wanted))

    async def users(self):
        return {user.name: user.role for user in await self.site.run(lambda work: list_users(work.tx))}

    async def is_in(self):
        return (await self.site.http.get("/api/v1/incidents")).is_success


@pytest.fixture
async def provider(open_site):
    provider = Provider()
    async with RawTestServer(provider.answer, host=HOST) as server:
        provider.issuer = f"http://{HOST}:{server.port}"
        provider.site = await open_site(public_url=ROOT, oidc=SETTINGS | {"issuer": provider.issuer})
        yield provider


async def test_a_user_is_known_by_subject_and_gets_the_highest_role_afresh(provider):
    site = provider.site
    await site.run(lambda work: add_user(work.tx, "anna (sso)", "admin", "hash", work.now, "test"))
    assert (await provider.sign_in()).headers["location"] == "/alerting/wall"
    assert await provider.users() == {"anna (sso)": "admin", "Anna (SSO 2)": "operator"}
    with pytest.raises(Conflict):
        await site.run(lambda work: set_password(work.tx, "Anna (SSO 2)", "hash", work.now, "test"))

    provider.new_key()
    provider.userinfo["groups"] = "crew"
    assert (await provider.sign_in("//elsewhere.test", name="Ann", groups=None)).headers["location"] == "/alerting/"
    assert await provider.users() == {"anna (sso)": "admin", "Anna (SSO 2)": "viewer"}
    assert await provider.is_in()

    assert "no group that has a role" in (await provider.sign_in(groups=["canteen"])).text
    assert not await provider.is_in()


async def test_a_wrong_answer_signs_nobody_in(provider):
    provider.userinfo = {"sub": "u2", "groups": ["duty"]}
    wrongs = {"iss": "https://other.test", "aud": "other", "nonce": "other", "exp": 1, "sub": None, "groups": None}
    for claim, value in wrongs.items():
        assert "answer cannot be used" in (await provider.sign_in(**{claim: value})).text, claim
    provider.key = ECKey.generate_key()
    assert "signature" in (await provider.sign_in()).text
    assert await provider.users() == {}


async def test_a_sign_in_can_end_in_another_daemon_but_not_in_another_browser_or_much_later(provider):
    site = provider.site
    query, late = await provider.started(), await provider.started()
    cookies = list(site.http.cookies.jar)
    await site.restart()
    site.http.cookies.clear()
    assert (await provider.finish(query)).status_code == 403
    for cookie in cookies:
        site.http.cookies.jar.set_cookie(cookie)
    assert "access_denied" in (await provider.finish({"state": query["state"], "error": "access_denied"})).text
    assert (await provider.finish(query)).status_code == 303
    await site.clock.advance(minutes=16)
    assert (await provider.finish(late)).status_code == 403


async def test_a_session_lasts_twelve_hours_or_until_the_incident_is_over(provider):
    site = provider.site
    await provider.sign_in()
    await site.clock.step(11 * 3600)
    assert await provider.is_in()
    await site.activate("alert", "green", "quay")
    await site.clock.step(3 * 3600)
    assert await provider.is_in()
    await site.api("stand-down", {})
    assert not await provider.is_in()


async def test_a_hanging_provider_holds_up_only_its_own_button(provider, monkeypatch):
    await provider.sign_in()
    provider.hangs = True
    monkeypatch.setattr(client, "START_WITHIN", 0.05)
    monkeypatch.setattr(client, "FINISH_WITHIN", 0.05)
    assert await provider.is_in()
    assert "Use single sign-on" in (await provider.site.http.get("/sign-in")).text
    failed = await provider.site.http.get("/sign-in/sso")
    assert (failed.status_code, "did not answer" in failed.text, 'name="password"' in failed.text) == (503, True, True)


async def test_the_doctor_asks_for_a_local_operator(provider):
    async def verdicts():
        users = await site.run(lambda work: list_users(work.tx))
        return [verdict for verdict, _ in sign_on_findings(await probe_sign_on(site.settings.oidc, users))]

    site = provider.site
    await provider.sign_in()
    assert await verdicts() == ["ok", "warning"]
    await site.run(lambda work: add_user(work.tx, "spare", "operator", "hash", work.now, "test"))
    assert await verdicts() == ["ok"]
    provider.issuer += "/other"
    assert await verdicts() == ["warning"]


def test_settings_that_cannot_work_say_why(monkeypatch):
    with pytest.raises(ValidationError, match="must begin with https"):
        OidcSettings(issuer="http://id.test", **SETTINGS)
    monkeypatch.setattr(oidc_settings, "find_spec", lambda _: None)
    with pytest.raises(ValidationError, match=r"pip install 'tocsin\[oidc\]'"):
        OidcSettings(issuer="https://id.test", **SETTINGS)
