"""A provider is one folder and one line in the table."""

import subprocess
import sys
from dataclasses import replace

import pytest

from adapters.adapter import Extra
from adapters.settings import settings_model
from adapters.table import PROVIDERS
from config.loading import read_settings
from config.refusals import Invalid
from console.cli.site.probes import Probed, probe_providers
from console.wiring.rehearsal_setup import paces_of
from dispatcher.rehearsal.setup import Pace
from tests.adapters import toy

TABLE = (*PROVIDERS, "tests.adapters.toy")
TOY = '[toy]\nsecret = "s"\n'
TWILIO = '[twilio]\naccount_sid = "AC1"\nauth_token = "t"\nfrom_number = "+46701740699"\n'


@pytest.fixture
def loaded(tmp_path):
    def load(text):
        (tmp_path / "tocsin.toml").write_text(text)
        return read_settings(settings_model(TABLE), tmp_path / "tocsin.toml")

    return load


async def test_a_toy_provider_carries_a_call_out_and_its_replies(open_site, monkeypatch, tmp_path):
    monkeypatch.setattr("tests.site.site.Settings", settings_model(TABLE))
    site = await open_site(sandbox=None, toy={"secret": "s", "file": tmp_path / "sent"})
    (anna,) = site.phones("Anna")

    async def reply(text, secret="s"):
        fields = {"secret": secret, "id": text, "from": anna.number, "text": text}
        return (await site.http.post("/webhooks/toy/reply", params=fields)).status_code, await anna.state()

    await site.activate("alert")
    assert f"{anna.number} 'ALERT" in (tmp_path / "sent").read_text()
    assert await reply("1", secret="é") == (403, "waiting")
    assert await reply("1") == (200, "coming")
    # The toy declares no opt-out words. STOP still takes back her yes, but texts to her go on.
    assert await reply("STOP") == (200, "waiting")
    assert not site.hub.engine.state.opted_out


async def test_doctor_and_rehearsals_know_the_toy(loaded):
    settings = loaded(TOY)
    assert await probe_providers(settings) == [Probed("toy", "sms", None)]
    assert settings.provider_warnings() == ["The toy reaches nobody"]
    assert paces_of(settings) == (Pace("toy", "sms", 0, 3),)


def test_a_second_provider_of_any_channel_brings_an_order_of_preference(loaded, monkeypatch):
    with pytest.raises(Invalid, match="email_providers: no such setting"):
        loaded('email_providers = ["smtp"]\n' + TWILIO)
    monkeypatch.setattr(toy, "ADAPTER", replace(toy.ADAPTER, channels=("sms", "email")))
    mail = '[smtp]\nhost = "127.0.0.1"\nsender = "tocsin@example.org"\n'
    senders = loaded('email_providers = ["toy", "smtp"]\n' + TOY + TWILIO + mail).senders
    names = {channel: [one.name for one in chosen] for channel, chosen in senders.items()}
    assert names == {"sms": ["twilio", "toy"], "voice": ["twilio"], "email": ["toy", "smtp"]}


def test_a_providers_relative_path_counts_from_the_settings_file(loaded, tmp_path):
    assert loaded(TOY + 'file = "out/sent.txt"').toy.file == tmp_path / "out/sent.txt"


def test_a_new_provider_cannot_be_mixed_with_the_sandbox(loaded):
    with pytest.raises(Invalid, match=r"sandbox: cannot be on together with \[toy\]"):
        loaded(TOY + "[sandbox]")


def test_a_missing_extra_says_what_to_install_once_the_provider_is_on(loaded, monkeypatch):
    monkeypatch.setattr(toy, "ADAPTER", replace(toy.ADAPTER, extra=Extra("toys", "no_such_toy_library")))
    assert loaded(TWILIO).channels == {"sms", "voice"}
    with pytest.raises(Invalid, match=r"toy: .* pip install 'tocsin\[toys\]'"):
        loaded(TOY)


def test_reading_settings_imports_no_providers_client():
    script = "import sys, adapters.settings; print(*sys.modules)"
    imported = set(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split())
    assert "adapters.twilio.settings" in imported
    assert not imported & {"aiohttp", "aiomqtt", "aiosmtplib", "dispatcher", "starlette", "twilio"}
