import os
from pathlib import Path

import pytest

from adapters.settings import Settings, load_settings
from config.refusals import Refusal

TWILIO = '[twilio]\naccount_sid = "AC123"\nauth_token = "hunter2"\nfrom_number = "+46 70 174 06 99"\n'
SMTP = '[smtp]\nhost = "127.0.0.1"\nsender = "tocsin@example.org"\n'


@pytest.fixture(autouse=True)
def _empty_site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("TOCSIN_")]:
        monkeypatch.delenv(name)


def loaded(text, encoding="utf-8"):
    Path("tocsin.toml").write_text(text, encoding)
    return load_settings(None)


def test_no_file_is_needed(tmp_path):
    settings = load_settings(None)
    assert settings.database_url == f"sqlite:///{tmp_path}/tocsin.db"
    assert settings.public_url == "http://127.0.0.1:8112"
    assert (settings.twilio, settings.smtp, settings.mqtt) == (None, None, None)


def test_the_environment_wins_key_by_key(monkeypatch):
    monkeypatch.setenv("TOCSIN_TWILIO__AUTH_TOKEN", "12345")
    monkeypatch.setenv("TOCSIN_TWILIO__VOICES__IS", "Polly.Karl")
    monkeypatch.setenv("TOCSIN_LISTEN", "[::1]:9000")
    settings = loaded('listen = "127.0.0.1:1"\n' + TWILIO + 'voices = {en = "Polly.Brian"}')
    assert settings.twilio.auth_token.get_secret_value() == "12345"
    assert settings.twilio.from_number == "+46701740699"
    assert settings.twilio.voices == {"en": "Polly.Brian", "is": "Polly.Karl"}
    assert (settings.listen_host, settings.listen_port, settings.public_url) == ("::1", 9000, "http://[::1]:9000")


@pytest.mark.parametrize("password", ["12345", "true", "null", '{"a": 1}', "[x", " two words "])
def test_a_password_in_the_environment_is_taken_as_typed(monkeypatch, password):
    for key, value in {"HOST": "127.0.0.1", "USERNAME": "112", "PASSWORD": password}.items():
        monkeypatch.setenv(f"TOCSIN_MQTT__{key}", value)
    mqtt = load_settings(None).mqtt
    assert (mqtt.username, mqtt.password.get_secret_value()) == ("112", password)


def test_other_and_empty_variables_are_not_errors(monkeypatch):
    for name in ("TOCSIN_URL", "TOCSIN_TOKEN", "TOCSIN_TEST_REQUIRE_ALL"):
        monkeypatch.setenv(name, "1")
    monkeypatch.setenv("TOCSIN_SMTP__HOST", "")
    assert load_settings(None).smtp is None


def test_settings_built_in_code_ignore_the_environment(monkeypatch):
    monkeypatch.setenv("TOCSIN_MQTT__HOST", "127.0.0.1")
    monkeypatch.setenv("MQTT", '{"host": "127.0.0.1"}')
    assert Settings().mqtt is None


def test_a_relative_database_counts_from_the_settings_file(tmp_path):
    (tmp_path / "site").mkdir()
    Path("site/harbour.toml").write_text('database_url = "sqlite:///data/calls.db"')
    assert load_settings(Path("site/harbour.toml")).database_url == f"sqlite:///{tmp_path}/site/data/calls.db"


@pytest.mark.parametrize("url", ["sqlite:////var/lib/tocsin.db", "postgresql://tocsin:hunter2@127.0.0.1/tocsin"])
def test_other_databases_are_left_as_written_and_out_of_the_repr(url):
    settings = loaded(f'database_url = "{url}"\n' + TWILIO)
    assert settings.database_url == url
    assert "hunter2" not in repr(settings)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_load(encoding):
    settings = loaded(
        '# Höfn\r\nregion = "is"\r\nlog_level = "DEBUG"\r\npublic_url = "https://example.org/t/"', encoding
    )
    assert (settings.region, settings.log_level, settings.public_url) == ("IS", "debug", "https://example.org/t")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            TWILIO.replace("auth_token", "auth_tokn"),
            "twilio.auth_tokn: no such setting. The nearest is twilio.auth_token",
        ),
        ('[smpt]\npassword = "hunter2"', "smpt: no such setting. The nearest is smtp"),
        ('_env_file = "hunter2"', "_env_file: no such setting"),
        (TWILIO + 'region = "IS"', "region, which belongs above the first [section]"),
        ('[twilio]\nauth_token = "hunter2"', "twilio.account_sid: missing. Set it in the file or as TOCSIN_TWILIO__"),
        (TWILIO + "concurrency = 0", "twilio.concurrency: must be greater than or equal to 1"),
        (TWILIO + 'voices = {xx = "x"}', "twilio.voices.xx: must be one of the languages en, "),
        (SMTP + 'tls = "hunter2"', "smtp.tls: must be 'starttls', 'implicit' or 'none'"),
        (SMTP + 'password = "hunter2"', "smtp: has a password but no username"),
        (SMTP + 'ca_file = "absent.pem"', "smtp.ca_file: cannot read"),
        (SMTP + 'ca_file = "tocsin.toml"', "holds no certificate"),
        ('[mqtt]\nhost = "mqtt://u:hunter2@127.0.0.1"', "mqtt.host: must be a host name"),
        ('[mqtt]\nhost = "127.0.0.1"\nprefix = "a/#"', "mqtt.prefix: must be a topic"),
        ('database_url = "mysql://u:hunter2@127.0.0.1/db"', "database_url: must look like"),
        ('database_url = "sqlite:///:memory:"', "database_url: must name a file"),
        ('listen = "8112"', "listen: must be a host and a port"),
        ("listen = 8112", "listen: must be text"),
        ('public_url = "example.org"', "public_url: must be an address"),
        ('region = "Iceland"', "region: must be a two-letter country code"),
        ("[smtp]\npassword = hunter2", "not valid TOML: Invalid value (at line 2"),
    ],
)
def test_a_mistake_is_named_and_no_value_is_echoed(text, complaint):
    with pytest.raises(Refusal) as refusal:
        loaded(text)
    assert complaint in str(refusal.value)
    assert "hunter2" not in str(refusal.value)


def test_a_named_file_must_exist():
    with pytest.raises(Refusal, match=r"absent\.toml: No such file"):
        load_settings(Path("absent.toml"))
