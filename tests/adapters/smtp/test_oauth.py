import asyncio

import pytest

from adapters.settings import load_settings
from adapters.smtp.mail import Smtp
from adapters.smtp.oauth import AccessToken, NoToken
from adapters.smtp.settings import OAuthSettings
from channels.provider import Outgoing
from config.refusals import Invalid
from policies.exchange.outcomes import Accepted, Refused
from tests.peers.mail_server import MailServer
from tests.peers.token_server import TokenServer

MAIL = Outgoing("k47-1-1", "anna@example.org", "Alert")
SETTINGS = """[smtp]
host = "smtp.office365.com"
sender = "t@example.org"
username = "t@example.org"
[smtp.oauth]
client_id = "a"
token_url = "https://login.example.org/token"
"""


async def test_a_token_is_kept_renewed_early_and_outlasts_a_failed_renewal():
    now = 1000
    async with TokenServer("first", "second") as issuer:
        token = AccessToken(OAuthSettings(**issuer.settings()), None, 30, lambda: now)
        assert await asyncio.gather(token.get(), token.get()) == ["first", "first"]
        now += 3400
        assert await token.get() == "second"
        token.refused("first")
        assert (await token.get(), issuer.given) == ("second", 2)
        issuer.status, now = 503, now + 3400
        assert await token.get() == "second"
        now += 200
        with pytest.raises(NoToken, match="HTTP 503"):
            await token.get()


async def test_a_revoked_token_is_replaced_without_costing_an_attempt():
    async with TokenServer("revoked", "good") as issuer, MailServer(login=("tocsin", "good")) as server:
        async with Smtp(server.settings(password=None, oauth=issuer.settings())) as smtp:
            assert await asyncio.gather(smtp.send(MAIL), smtp.send(MAIL)) == [Accepted()] * 2
            assert await smtp.probe() is None
        assert issuer.given == 2


@pytest.mark.parametrize(("changes", "words"), [({"client_secret": "mistyped"}, "invalid_client"), ({}, "535")])
async def test_a_refused_login_is_the_providers_fault_and_quotes_no_secret(changes, words):
    async with TokenServer("mistyped") as issuer, MailServer(login=("tocsin", "good")) as server:
        async with Smtp(server.settings(password=None, oauth=issuer.settings(**changes))) as smtp:
            outcome = await smtp.send(MAIL)
        assert (type(outcome), outcome.provider_fault) == (Refused, True)
        assert words in str(outcome.reason)
        assert "mistyped" not in str(outcome.reason)


def test_settings_take_the_secret_as_a_credential_and_warn_of_microsofts_limits(tmp_path, monkeypatch):
    (tmp_path / "secrets").mkdir()
    (tmp_path / "secrets" / "smtp.oauth.client_secret").write_text("hunter2\n")
    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(tmp_path / "secrets"))
    (file := tmp_path / "tocsin.toml").write_text(SETTINGS)
    settings = load_settings(file)
    assert settings.smtp.oauth.client_secret.get_secret_value() == "hunter2"
    assert "30 mails a minute" in settings.provider_warnings()[0]
    file.write_text(SETTINGS.replace("https:", "http:"))
    with pytest.raises(Invalid, match="must begin with https"):
        load_settings(file)
