import os

import pytest

from adapters.settings import load_settings
from config.refusals import Invalid
from console.wiring.hub import running_hub
from dispatcher.engine.clock import SystemClock
from tests.peers.loopback import HOST, free_port

NOWHERE = f"http://{HOST}:{free_port()}"
TWILIO = f"""[twilio]
account_sid = "AC123"
auth_token = "hunter2"
from_number = "+46701740699"
base_url = "{NOWHERE}"
poll_seconds = 0
"""
KANNEL = f"""[kannel]
url = "{NOWHERE}"
username = "tocsin"
password = "hunter2"
from_number = "+46 70 174 06 98"
webhook_secret = "hunter2-hunter2"
"""


@pytest.fixture
def loaded(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("TOCSIN_")]:
        monkeypatch.delenv(name)

    def load(text):
        (tmp_path / "tocsin.toml").write_text(text)
        return load_settings(tmp_path / "tocsin.toml")

    return load


def test_kannel_alone_gives_sms_and_shows_no_secret(loaded):
    settings = loaded(KANNEL + f'status_url = "{NOWHERE}/status.txt?password=hunter2"')
    assert settings.channels == {"sms"}
    assert (settings.kannel.url, settings.kannel.from_number) == (f"{NOWHERE}/cgi-bin/sendsms", "+46701740698")
    assert "hunter2" not in repr(settings)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        (TWILIO + KANNEL, ["kannel", "twilio"]),
        (TWILIO, ["twilio"]),
        ('sms_providers = ["twilio", "kannel"]\n' + TWILIO + KANNEL, ["twilio", "kannel"]),
        ('sms_providers = ["kannel"]\n' + TWILIO + KANNEL, ["kannel"]),
    ],
)
async def test_the_hub_lists_sms_providers_in_order(loaded, text, order):
    async with running_hub(loaded(text), SystemClock()) as hub:
        assert [one.name for one in hub.providers if one.channel == "sms"] == order
        assert [one.name for one in hub.providers if one.channel == "voice"] == ["twilio"]


@pytest.mark.parametrize("variable", ["twilio,kannel", "Twilio, Kannel", '["twilio", "kannel"]'])
def test_the_order_may_come_from_the_environment(loaded, monkeypatch, variable):
    monkeypatch.setenv("TOCSIN_SMS_PROVIDERS", variable)
    assert loaded(TWILIO + KANNEL).sms_providers == ["twilio", "kannel"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('sms_providers = ["kannel", "twilio"]\n' + TWILIO, "sms_providers: names kannel, but there is no [kannel]"),
        ('sms_providers = ["kanel"]\n' + KANNEL, "sms_providers: must name one or more of kannel and twilio"),
        ('sms_providers = ["kannel", "kannel"]\n' + KANNEL, "each once"),
        ("sms_providers = []\n" + KANNEL, "one or more"),
        (KANNEL + "[sandbox]", "sandbox: cannot be on together with [kannel]"),
        (KANNEL.replace("hunter2-hunter2", "hunter2"), "kannel.webhook_secret: must be 8 to 200"),
        (KANNEL.replace("hunter2-hunter2", "hunter2%d&x"), "kannel.webhook_secret: must be 8 to 200"),
        (KANNEL.replace("webhook_secret", "# webhook_secret"), "kannel.webhook_secret: missing"),
        (KANNEL + 'status_url = "status?password=hunter2"', "kannel.status_url: must be an address"),
    ],
)
def test_a_mistake_is_named_and_no_secret_quoted(loaded, text, complaint):
    with pytest.raises(Invalid) as refusal:
        loaded(text)
    assert complaint in str(refusal.value)
    assert "hunter2" not in str(refusal.value)
