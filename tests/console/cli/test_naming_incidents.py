"""The commands name an incident in one way. They run in this process, against a site in this process."""

import asyncio

import pytest
import typer

from console.cli.incidents.client import Client
from console.cli.main import COMMANDS, build
from tests.console.pages.test_orders import PLAN, answer, seek_a_relief

# These are clients of the API too, but start an incident or concern the whole site.
ABOUT_NO_INCIDENT = {
    "activate",
    "acknowledge",
    "test start",
    "log audit",
    "cap take",
    "cap list",
    "cap accept",
    "cap dismiss",
}


@pytest.fixture
async def site(open_site):
    site = await open_site(PLAN)
    yield site
    site.skip_traffic()


@pytest.fixture
async def command(site, tocsin, monkeypatch):
    loop = asyncio.get_running_loop()

    def exchange(_client, method, path, body, headers):
        request = site.http.request(method, f"/api/v1{path}", content=body, headers=headers)
        response = asyncio.run_coroutine_threadsafe(request, loop).result()
        return response.status_code, response.content

    async def run(*words):
        finished = await asyncio.to_thread(tocsin, *words, TOCSIN_TOKEN=site.tokens["operator"])
        await site.settle()
        return finished

    monkeypatch.setattr(Client, "_exchange", exchange)
    return run


def commands_below(group, above=""):
    for word, one in group.commands.items():
        yield from commands_below(one, f"{word} ") if hasattr(one, "commands") else [(above + word, one)]


def test_every_command_that_concerns_an_incident_takes_the_same_option():
    commands = dict(commands_below(typer.main.get_command(build(COMMANDS))))
    clients = {name for name in commands if COMMANDS[name.split()[0]][0].startswith("incidents.")}
    with_option = {name for name, one in commands.items() if any(p.opts == ["--incident", "-i"] for p in one.params)}
    assert with_option == clients - ABOUT_NO_INCIDENT


@pytest.mark.parametrize("words", ["status", "bell", "change --text Fog", "log show", "cap show", "export 214"])
async def test_the_option_and_the_argument_both_choose_among_active_incidents(site, command, words):
    first, second = [(await site.activate(stage))["ref"] for stage in ("alert", "flood")]
    for named in (["-i", first], [first], [first.lower(), "--incident", first]):
        finished = await command(*words.split(), *named)
        assert (finished.code, first in finished.out) == (0, True), finished.err
    assert "Name the incident once" in (await command(*words.split(), first, "-i", second)).err


async def test_two_different_names_stand_nothing_down(site, command):
    first, second = [await site.activate(stage) for stage in ("alert", "flood")]
    assert (await command("stand-down", first["ref"], "-i", second["ref"])).code == 1
    assert (await command("stand-down", "-i", first["ref"])).code == 0
    assert [(await site.read(one))["status"] for one in (first, second)] == ["stood_down", "active"]


async def test_take_over_checks_the_relief_in_and_releases_the_holder(site, command):
    bo, cia = site.phones("Bo", "Cia")
    await seek_a_relief(site)
    assert "not waiting to take over" in (await command("incident", "take-over", "cia")).err
    await answer(site, "Cia")
    assert (await command("incident", "take-over", "cia", "--from", "anna")).code == 1
    assert await bo.state() == "arrived"
    finished = await command("incident", "take-over", "cia", "--from", "bo", "-i", site.incident["ref"])
    assert finished.code == 0, finished.err
    assert (await bo.state(), await cia.state()) == ("released", "arrived")
    assert await site.signed_log("handover") == ["operator: Police: Bo Lind -> Cia Holm"]
