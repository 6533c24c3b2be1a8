"""Schemathesis against the real daemon. FUZZ_EXAMPLES and FUZZ_SEED widen it."""

import asyncio
import os
import sys
from pathlib import Path

from tests.peers.daemon import Daemon

# Half the requests name things that exist, so that they get past the 404.
CONFIG = """
[dictionaries.incidents]
values = ["{incident}"]
[dictionaries.roles]
values = ["police", "agency", "boat"]
[dictionaries.people]
values = ["{person}"]
[dictionaries.plans]
values = ["port"]
[dictionaries.stages]
values = ["watch", "distress"]

[parameters]
"path.incident_id" = {{ dictionary = "incidents", probability = 0.9 }}
"path.role" = {{ dictionary = "roles", probability = 0.5 }}
"body.role" = {{ dictionary = "roles", probability = 0.5 }}
"body.person" = {{ dictionary = "people", probability = 0.5 }}
"body.plan" = {{ dictionary = "plans", probability = 0.5 }}
"body.stage" = {{ dictionary = "stages", probability = 0.5 }}
"""


async def test_no_request_gives_a_500_and_no_route_skips_authorisation(tmp_path):
    async with Daemon(tmp_path, sandbox={"calls_per_second": 0}) as daemon:
        await daemon.furnish()
        await daemon.start()
        token = (await daemon.output_of("token", "create", "fuzzer", "--role", "admin")).strip()
        incident = await daemon.activate("distress", "red")
        settings = CONFIG.format(incident=incident["id"], person=incident["people"][0]["id"])
        (tmp_path / "schemathesis.toml").write_text(settings)
        examples = os.environ.get("FUZZ_EXAMPLES")
        fuzzer = await asyncio.create_subprocess_exec(
            Path(sys.executable).with_name("schemathesis"),
            *("run", f"{daemon.url}/openapi.json", "--header", f"Authorization: Bearer {token}", "--no-color"),
            *("--checks", "not_a_server_error,ignored_auth,response_schema_conformance"),
            *("--phases", "coverage,fuzzing" if examples else "fuzzing", "--max-examples", examples or "4"),
            *("--seed", os.environ.get("FUZZ_SEED", "1"), "--suppress-health-check", "all"),
            *("--request-timeout", "90"),  # a rehearsal runs at the lowest priority, behind the other tests
            # One never ends, and the others would end the incident or the token for the rest of the run.
            *("--exclude-path-regex", r"/events$|/stand-down$|/tokens/"),
            cwd=tmp_path,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.STDOUT,
        )
        report = (await fuzzer.communicate())[0].decode()
        print(report)
        assert fuzzer.returncode == 0
        assert not [line for line in daemon.log if line["level"] == "error"]
