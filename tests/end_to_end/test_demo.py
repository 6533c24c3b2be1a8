"""A newcomer's first minutes: the demo, and the commands that it suggests."""

import json
import re
import signal

from tests.peers.daemon import Daemon

SITUATION = ("--stage", "alert", "--colour", "yellow", "--location", "sundahofn")


async def test_the_demo_can_be_opened_activated_and_watched(tmp_path):
    async with Daemon(tmp_path) as site:
        demo = await site.spawn("demo", "--manual", "--port", str(site.port))
        await demo.prints("TOCSIN_TOKEN=")
        assert "Nothing leaves this machine" in demo.out
        assert f"TOCSIN_URL={site.url}" in demo.out
        site.token = re.search(r"TOCSIN_TOKEN=(\S+)", demo.out)[1]

        page = await site.http.get(re.search(r"Open (\S+)", demo.out)[1], follow_redirects=True)
        assert (page.status_code, page.headers["content-type"].split(";")[0]) == (200, "text/html")

        watch = await site.spawn("status", "--watch")
        await watch.prints("No incident is active")
        activated = await site.output_of("activate", *SITUATION, "--drill", "--text", "[red]Ferry[/red] aground")
        ref = re.search(r"tocsin status -i (\w+) --watch", activated)[1]
        await watch.prints(f"{ref} DRILL")
        assert "[red]Ferry[/red] aground" in watch.out
        assert "✓ coming" not in watch.out

        incident = json.loads(await site.output_of("status", ref, "--json"))
        await site.post("/sandbox/texts", phone=incident["people"][0]["phone"], text="1")
        await watch.prints("✓ coming")

        assert (await demo.end(signal.SIGINT)).code == 0
        await watch.prints("This is how it stood at")
        assert (await watch.end(signal.SIGINT)).code == 0
        assert (demo.err, watch.err) == ("", "")
        assert list(tmp_path.rglob("*.db")) == []
