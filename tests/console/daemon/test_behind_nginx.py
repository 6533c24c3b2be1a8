"""The manual's nginx configuration."""

import ssl

import httpx
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from tests.peers.go_betweens import nginx
from tests.peers.loopback import HOST, Certificates


async def test_links_and_secrets_stay_out_of_its_logs_while_the_daemon_is_down(tmp_path):
    async def echo(request):
        return web.Response(text=f"{request.headers['X-Forwarded-Proto']} {request.path_qs}")

    certificates = Certificates(tmp_path)
    trust = ssl.create_default_context(cafile=certificates.ca_file)
    async with (
        RawTestServer(echo, host=HOST) as daemon,
        nginx(tmp_path, certificates, daemon.port) as url,
        httpx.AsyncClient(base_url=url, verify=trust, trust_env=False) as http,
    ):
        assert (await http.get("/a/hunter2")).text == "https /a/hunter2"
        assert (await http.get("/metrics")).status_code == 404
        await daemon.close()
        for path in ("/a/hunter2", "/webhooks/kannel/sms?secret=hunter2", "/static/a.css"):
            assert (await http.get(path, headers={"Referer": f"{url}/a/hunter2"})).status_code == 502
    assert [b"hunter2" in (tmp_path / log).read_bytes() for log in ("access.log", "error.log")] == [False, False]
