"""A `public_url` with a path."""

import re
from importlib.resources import files
from pathlib import Path

import pytest

CONSOLE = Path(str(files("console")))


@pytest.mark.parametrize("root", ["/ops/tocsin", "/incidents"])
@pytest.mark.parametrize("stripped", [False, True])
async def test_every_address_stays_below_it(open_site, root, stripped):
    site = await open_site(public_url=f"http://127.0.0.1{root}")
    incident, browser = await site.activate(next(iter(site.plan.stages))), await site.browser("admin")
    base = "http://127.0.0.1" + ("" if stripped else root)
    for path in ("/", "/roster", "/alerts", f"/incidents/{incident['id']}", f"/incidents/{incident['id']}/forms"):
        page = await browser.get(base + path)
        assert (page.status_code, int(page.headers["content-length"])) == (200, len(page.content))
        addresses = re.findall(r' (?:href|src|action)="(/[^"]*)', page.text)
        assert addresses
        assert [one for one in addresses if not one.startswith(f"{root}/")] == []
    assert (await site.http.get(f"{base}/roster")).headers["location"] == f"{root}/sign-in?next=%2Froster"
    assert f"; Path={root}/sign-in;" in (await site.http.get(f"{base}/sign-in")).headers["set-cookie"]
    assert (await site.http.get(f"{base}/static/icon.svg")).status_code == 200
    site.skip_traffic()


def test_no_template_script_or_style_names_an_address_that_would_miss_it():
    missed = {
        "html": r"""\s(?!(?:href|src|action|formaction|data-(?:api|then|preview|options))=")[\w-]+=["']?/""",
        "js": r"""\b(?:fetch|location\.assign|open|EventSource|Worker|URL|import)\("""
        r"""(?!located\(|location\.href|response\.url|EVENTS|`\.\.|pageIsLive)"""
        r"""|(?:href|src|action|location) = (?!located\(|URL\.createObjectURL\()|from ["']/""",
        "css": r"""url\(["']?/""",
    }
    found = [
        (file.name, hit)
        for ending, pattern in missed.items()
        for file in CONSOLE.rglob(f"*.{ending}")
        for hit in re.findall(f"(?:{pattern}).*", file.read_text("utf-8"))
    ]
    assert found == []
