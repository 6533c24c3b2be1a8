"""A whole incident with no cloud: the daemon's process, and real Kannel, Kamailio and Mosquitto."""

from tests.peers.broker import Broker
from tests.peers.kannel import Kannel
from tests.peers.loopback import require_program, until
from tests.peers.pbx import Pbx
from tests.peers.telephones import Telephones

ANNA, BO = "+46701740621", "+46701740622"
PLAN = """
id: island
title: Boat in trouble
stages: {alert: ALERT}
roles: {crew: {label: Crew, need: 2}}
callouts: [{roles: [crew]}]
escalations: {default: [{channels: [sms], wait: 3s}, {channels: [voice], wait: 5m}]}
"""


async def test_a_text_a_call_a_key_the_bell_and_the_stand_down(daemon, tmp_path):
    require_program("espeak-ng")
    (tmp_path / "plan.yaml").write_text(PLAN)
    (tmp_path / "roster.csv").write_text(f"name,role,phone\nAnna Berg,crew,{ANNA}\nBo Lind,crew,{BO}\n")
    await daemon.output_of("plan", "load", tmp_path / "plan.yaml")
    await daemon.output_of("roster", "import", "--yes", tmp_path / "roster.csv")

    with Pbx(tmp_path) as pbx:
        async with (
            Kannel(tmp_path, daemon.url) as kannel,
            Telephones() as phones,
            Broker(tmp_path) as broker,
            broker.listener() as gateway,
        ):
            await daemon.start(kannel=kannel.settings(), sip=pbx.settings(phones.port), mqtt=broker.settings())
            incident = await daemon.post("/incidents", plan="island", stage="alert", location="Skerry", drill=False)
            path = f"/incidents/{incident['id']}"

            assert "ALERT Skerry" in (await kannel.text_to(ANNA)).text
            await kannel.text_us(ANNA, "1")
            assert "ALERT Skerry" in (await kannel.text_to(BO)).text
            await gateway.hears("tocsin/alerts/crew", kind="callout")

            call = await (await phones.call_to(BO)).picks_up()
            await call.hears_speech()
            await call.presses("1")

            async def is_filled():
                return await daemon.roles(incident) == {"crew": "filled"}

            await until(is_filled, "Anna's text and Bo's key to fill the role")
            call.hangs_up()

            await daemon.post(f"{path}/bell", title="Briefing")
            await gateway.hears("tocsin/bell", kind="ring", title="Briefing")
            assert (await daemon.get(path))["alarms"] == []

            await daemon.post(f"{path}/stand-down")
            for number in (ANNA, BO):
                assert "STAND DOWN" in (await kannel.text_to(number, 2)).text
            await gateway.hears("tocsin/alerts/crew", kind="stand_down")
