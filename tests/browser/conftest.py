"""One Chromium and one daemon for all of these tests. Each test has its own tabs and its own incidents."""

from contextlib import AsyncExitStack

import pytest_asyncio
from playwright.async_api import async_playwright, expect

from tests.browser.port import Port, write_plan
from tests.browser.windows import Windows
from tests.peers.loopback import require_program
from tests.peers.oidc_provider import OidcProvider

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE = 20_000  # milliseconds; only a failing test waits this long

shared = pytest_asyncio.fixture(scope="session", loop_scope="session")
each = pytest_asyncio.fixture(loop_scope="session")


@shared
async def chromium():
    program = require_program("chromium")
    expect.set_options(timeout=PATIENCE)
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(executable_path=program, args=FLAGS) as browser,
    ):
        yield browser


@shared
async def running_port(chromium, tmp_path_factory):
    async with Port(tmp_path_factory.mktemp("port"), sandbox={}) as port:
        await port.furnish(write_plan(port.folder))
        for role in ("admin", "viewer"):
            await port.add_user(role, role)
        port.provider = OidcProvider(port.folder, port.url)  # it is down, except in the test that starts it
        await port.start(oidc=port.provider.settings(crew="viewer", duty="operator"))
        yield port


@each
async def port(running_port):
    yield running_port
    for incident in await running_port.active():
        await running_port.post(f"/incidents/{incident['id']}/stand-down")
    for alarm in (await running_port.get("/alarms"))["alarms"]:  # some outlast their incident
        await running_port.post(f"/alarms/{alarm['key']}/acknowledge")


@each
async def windows(chromium, port):
    """Fails the test if any of its pages met a script error or broke the content security policy."""
    async with AsyncExitStack() as closing:
        yield (windows := Windows(chromium, port.url, closing, PATIENCE))
    assert windows.faults == []


@each
async def page(windows):
    return await windows.signed_in("admin")


@each
async def board(page, port):
    """Opens the board of a new incident."""

    async def opened(*situation, **more):
        incident = await port.activate(*situation, **more)
        await page.goto(f"/incidents/{incident['id']}")
        return incident

    return opened
