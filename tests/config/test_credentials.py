import os

import pytest

from adapters.settings import load_settings
from config.refusals import Invalid

TWILIO = '[twilio]\naccount_sid = "AC123"\nauth_token = "written"\nfrom_number = "+46701740699"\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("TOCSIN_")]:
        monkeypatch.delenv(name)
    (tmp_path / "tocsin.toml").write_text(TWILIO)
    (tmp_path / "credentials").mkdir()
    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(tmp_path / "credentials"))
    return tmp_path / "credentials"


@pytest.mark.parametrize("name", ["twilio.auth_token", "tocsin_twilio.auth_token"])
def test_a_credential_beats_the_file_and_the_environment_beats_both(folder, monkeypatch, name):
    (folder / name).write_bytes(b"handed over\r\n")
    (folder / "ca.pem").write_text("no setting")
    assert load_settings().twilio.auth_token.get_secret_value() == "handed over"
    monkeypatch.setenv("TOCSIN_TWILIO__AUTH_TOKEN", "exported")
    assert load_settings().twilio.auth_token.get_secret_value() == "exported"


def test_addresses_may_be_credentials_and_are_not_shown(folder):
    (folder / "database_url").write_text("postgresql://tocsin:hunter2@127.0.0.1/tocsin\n")
    (folder / "heartbeat_url").write_text("https://me:hunter2@monitor.example.org/ping/?node=1\n")
    settings = load_settings()
    assert settings.database_url == "postgresql://tocsin:hunter2@127.0.0.1/tocsin"
    assert settings.heartbeat_url.get_secret_value().endswith("/ping/?node=1")
    assert "hunter2" not in repr(settings)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("database-url", b"hunter2", "The nearest is database_url"),
        ("database_url", b"\n", "is empty"),
        ("twilio.auth_token", b"hunter2\xff", "not UTF-8"),
        pytest.param("twilio.auth_token", b"hunter2" * 10_000, "over 64 KB", id="huge"),
        ("heartbeat_url", b"ftp://example.org/hunter2", "heartbeat_url: must be an address"),
    ],
)
def test_a_bad_credential_is_named_and_not_quoted(folder, name, content, words):
    (folder / name).write_bytes(content)
    with pytest.raises(Invalid, match=words) as refusal:
        load_settings()
    assert "hunter2" not in str(refusal.value)


def test_a_missing_folder_is_named(folder):
    folder.rmdir()
    with pytest.raises(Invalid, match="Cannot read the credentials at"):
        load_settings()
