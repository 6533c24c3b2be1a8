"""The daemon, a real broker, and the schemas, access list and examples that gateway authors are given."""

import asyncio
import json
import signal
import sqlite3
import sys
from contextlib import AsyncExitStack, asynccontextmanager, closing
from itertools import product
from pathlib import Path
from subprocess import PIPE

import aiomqtt
import pytest
from jsonschema import Draft202012Validator

from tests.peers.bell import running_bell
from tests.peers.broker import Broker
from tests.peers.loopback import HOST, require_program, until
from tests.site.radio import PATCHED_PLAN

PUBLISHED = Path(__file__).parents[2] / "docs" / "mqtt"
SCHEMAS = {"alerts": "alert", "messages": "message", "incidents": "incident", "gateways": "gateway"}


@pytest.fixture
async def broker(tmp_path):
    async with Broker(tmp_path) as broker:
        yield broker


@asynccontextmanager
async def example(name, broker):
    command = [sys.executable, PUBLISHED / name, HOST, str(broker.port)]
    process = await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, env={})
    try:
        yield process
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


async def next_line(process):
    return (await asyncio.wait_for(process.stdout.readline(), 30)).decode().strip()


async def comes(daemon, incident, name):
    async def coming():
        return (await daemon.people(incident))[name]["state"] == "coming"

    return await until(coming, f"{name} to come")


def check_against_schema(heard):
    family, _, rest = heard.topic.removeprefix("tocsin/").removeprefix("drill/").partition("/")
    name = f"in-{rest}" if family == "in" else SCHEMAS.get(family, family)
    schema = json.loads((PUBLISHED / "schemas" / f"{name}.json").read_text())
    Draft202012Validator.check_schema(schema)
    # Receivers must allow new fields, but we must describe each one that we send.
    Draft202012Validator(schema | {"additionalProperties": False}).validate(heard.payload)
    return name


async def test_the_examples_work_and_every_payload_fits_its_schema(daemon, broker, tmp_path):
    (plan := tmp_path / "plan.yaml").write_text(PATCHED_PLAN, "utf-8")
    await daemon.output_of("plan", "load", plan)
    async with (
        broker.listener() as air,
        example("gateway.py", broker) as gateway,
        running_bell(broker, tmp_path, "--role", "police", "--drills") as bell,
    ):
        await air.hears("tocsin/gateways/hall", online=True)
        await daemon.start(mqtt=broker.settings(), sandbox={})
        assert await next_line(gateway) == "connection: Success"
        await until(lambda: len(air.on("tocsin/gateways/hall", online=True)) > 1, "the bell's answer to the roll call")
        await daemon.activate(drill=True)
        incident = await daemon.activate("distress", "red")
        path, radio = f"/incidents/{incident['id']}", f"tocsin/radio/{incident['id']}"
        patch = {"id": "sea-land", "join": ["sea-talk", "vhf-16"]}

        assert await next_line(gateway) == "join Blue 7 + VHF 16"
        await air.hears(radio, patches=[patch | {"wanted": True, "state": "up"}])
        gateway.stdin.write(f"{incident['ref']} jrcc coming\n".encode())
        await comes(daemon, incident, "Eva")
        tug = {"id": "gw-1", "incident": incident["ref"], "call_sign": "Magni", "kind": "tug", "status": "on_scene"}
        await broker.publish("tocsin/in/unit", tug)

        async def units():
            return (await daemon.get(path))["units"]

        assert [(one["call_sign"], one["status"]) for one in await until(units)] == [("Magni", "on_scene")]

        await daemon.post(f"{path}/bell", title="Briefing")
        assert [part.is_speech for part in await bell.plays("ring")] == [False, True, False]
        await air.hears("tocsin/bell", kind="ring", spoken="Briefing now.", language="en")
        await daemon.post(f"{path}/bell", title="Lunch", **{"in": "5m"})
        await bell.plays("warning")
        await air.hears("tocsin/bell", spoken="Lunch in 5 minutes.")

        await daemon.post(f"{path}/messages", text="Use gate 3")
        await air.hears("tocsin/messages/police", text="Use gate 3")
        await daemon.post(f"{path}/stand-down")
        await bell.plays("cancelled")
        await air.hears(radio, patches=[patch | {"wanted": False, "state": "down"}])
        assert (await air.hears("tocsin/alerts/police", kind="stand_down")).payload["spoken"].startswith("Stand Down.")
        await bell.plays("stand-down")

        async def presence():
            return [(one["name"], one["state"]) for one in (await daemon.get("/gateways"))["gateways"]]

        async def is_missed():
            return await presence() == [("hall", "present"), ("radio", "absent")]

        assert await presence() == [("hall", "present"), ("radio", "present")]
        gateway.kill()
        await until(is_missed, "the last will")

    checked = {check_against_schema(heard) for heard in air.heard}
    assert checked == {file.stem for file in (PUBLISHED / "schemas").iterdir()}


async def test_an_answer_survives_a_kill_between_receipt_and_commit(daemon, broker):
    async with broker.listener() as air:
        await daemon.start(mqtt=broker.settings(), sandbox={})
        incident = await daemon.activate("distress", "red")
        await air.hears("tocsin/alerts/coast-guard")
        with closing(sqlite3.connect(daemon.folder / "tocsin.db", timeout=30)) as obstacle:
            obstacle.execute("BEGIN IMMEDIATE")
            status = {"id": "gw-1", "incident": incident["id"], "call_sign": "JRCC", "answer": "coming"}
            await broker.publish("tocsin/in/answer", status)
            # The daemon corrects this, which shows that it has received what came before.
            await broker.publish("tocsin/status", {"online": False})
            await until(lambda: len(air.on("tocsin/status", online=True)) == 2)
            await daemon.kill()
            assert obstacle.execute("SELECT count(*) FROM inbox").fetchone() == (0,)
    await daemon.start()
    assert await comes(daemon, incident, "Eva")


async def test_a_restarted_broker_gets_the_state_back_and_no_old_alert_or_bell(daemon, broker):
    async with broker.listener() as air:
        await daemon.start(mqtt=broker.settings(), sandbox={})
        incident = await daemon.activate("distress", "red")
        path = f"/incidents/{incident['id']}"
        await daemon.post(f"{path}/bell", title="Old")
        await air.hears("tocsin/bell", title="Old")
        # Whatever is still unacknowledged may rightly repeat, so let one more message go round.
        await daemon.post(f"{path}/messages", text="Last")
        await air.hears("tocsin/messages/police", text="Last")

    daemon.signal(signal.SIGSTOP)  # so that the listener is there first, and misses nothing
    await broker.restart()
    state = {"tocsin/status", f"tocsin/incidents/{incident['id']}", f"tocsin/radio/{incident['id']}"}
    async with broker.listener() as air:
        daemon.signal(signal.SIGCONT)
        await until(lambda: state <= {heard.topic for heard in air.heard}, "the state")
        await daemon.post(f"{path}/bell", title="New")
        await air.hears("tocsin/bell", title="New")
    assert [heard.payload["title"] for heard in air.on("tocsin/bell")] == ["New"]
    assert not [heard for heard in air.heard if "/alerts/" in heard.topic]

    async with broker.listener() as latecomer:
        status = {"id": "gw-1", "incident": incident["id"], "call_sign": "JRCC", "answer": "coming"}
        await broker.publish("tocsin/in/answer", status)
        await latecomer.hears("tocsin/in/answer")
    assert {heard.topic for heard in latecomer.heard if heard.retained} == state
    assert await comes(daemon, incident, "Eva")


async def test_the_access_list_lets_each_user_do_its_job_and_no_more(tmp_path):
    users, passwords = ("tocsin", "gateway", "bell"), tmp_path / "passwords"
    passwords.write_text("".join(f"{user}:secret\n" for user in users))
    await (await asyncio.create_subprocess_exec(require_program("mosquitto_passwd"), "-U", passwords)).wait()
    rules = [f"password_file {passwords}", f"acl_file {PUBLISHED / 'mosquitto.acl'}"]
    topics = ["bell", "drill/bell", "alerts/police", "radio/k47", "status", "in/answer", "in/unit", "drill/in/patch"]

    async def heard_by(client):
        heard = set()
        async for message in client.messages:
            if message.payload == b"end":
                break
            heard.add((message.payload.decode(), message.topic.value.removeprefix("tocsin/")))
        return heard

    async with Broker(tmp_path, anonymous=False, more=rules) as broker, AsyncExitStack() as stack:
        clients = {}
        for user in users:
            client = aiomqtt.Client(HOST, broker.port, username=user, password="secret")
            clients[user] = await stack.enter_async_context(client)
            await client.subscribe("tocsin/#", qos=1)
        for user, topic in product(users, topics):
            await clients[user].publish(f"tocsin/{topic}", user, qos=1)
        await clients["tocsin"].publish("tocsin/status", "end", qos=1)
        tocsin, gateway, bell = await asyncio.wait_for(asyncio.gather(*map(heard_by, clients.values())), 30)

    inputs = {("gateway", topic) for topic in ("in/answer", "in/unit", "drill/in/patch")}
    assert {one for one in tocsin if one[0] != "tocsin"} == inputs
    assert gateway == {("tocsin", topic) for topic in ("alerts/police", "radio/k47", "status")}
    assert bell == {("tocsin", topic) for topic in ("bell", "drill/bell", "alerts/police", "status")}
