"""Publishing plans, their versions, and the editor's requests."""

import asyncio
import os
import time
from functools import partial

import pytest

from config.refusals import TooLarge, TooMany
from console.wiring import plan_worker
from tests.console.api.asking import problem
from tests.console.pages.reading import words_of
from tests.site.site import PLAN

NO_POLICE_AT_ALERT = PLAN.replace("stage: [alert, distress]", "stage: [distress]")


async def put(site, text, query="", role="admin", plan="port", **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    headers["Authorization"] = f"Bearer {site.tokens[role]}"
    return await site.http.put(f"/api/v1/plans/{plan}{query}", content=text.encode(), headers=headers)


async def test_a_plan_is_compared_published_once_and_never_over_an_unseen_version(site):
    edited = NO_POLICE_AT_ALERT.replace("report_to: chief", "report_to: new").replace(
        "  scout:", "  new: New\n  scout:"
    )
    tried = await put(site, edited + "#" * 100_000, "?dry_run=true")
    difference = tried.json()["difference"]
    (call,) = difference["calls"]
    assert (call["role"], call["kind"], call["situations"][0]["axes"]) == ("police", "dropped", {"stage": ["alert"]})
    assert difference["people"]["police"] == {"names": ["Bo Lind", "Cia Holm", "Dag Berg"], "total": 3}
    assert [(one["before"], one["after"]) for one in difference["waking"]] == [(["chief"], ["new"])]
    assert difference["ladders"][0]["after"][-1]["report_to"] == "new"
    assert "new" in difference["unstaffed_roles"]
    assert [(one["roles"], "ALERT" in one["before"], one["after"]) for one in difference["texts"]] == [
        (["police"], True, "")
    ]

    assert problem(await put(site, PLAN.replace("need:", "nead:")), 422)["findings"][0]["line"] == 16
    problem(await put(site, edited, "?dryrun=true"), 422)
    problem(await put(site, edited, plan="other"), 422)
    problem(await put(site, edited, role="operator"), 403)
    problem(await put(site, "#" * 1_000_001), 413)
    problem(await put(site, edited, If_None_Match="*"), 412)

    seen = tried.headers["etag"]
    both = await asyncio.gather(*(put(site, edited, If_Match=seen, Idempotency_Key=key) for key in "ab"))
    assert [one.status_code for one in both] == [200, 412]
    assert (await put(site, edited, If_Match=seen, Idempotency_Key="a")).headers["etag"] == '"2"'
    versions = (await site.api("/plans/port/versions", role="viewer"))["versions"]
    assert [one["version"] for one in versions] == [2, 1]
    assert versions[0]["published_by"] == "admin"
    assert (await site.api("/plans/port/versions/1"), await site.api("/plans/port")) == (PLAN, edited)
    await site.api("/plans/port/versions/3", status=404)

    browser, mine = await site.browser("admin"), PLAN.replace("Open sea", "<b>Far</b> out").encode()
    shown = words_of(await browser.post("/plans/_draft/review?plan=port&version=1", content=mine))
    assert "changed while you were editing" in shown
    assert "new: New" in shown
    merged = await browser.post("/plans/_draft/merge?plan=port&version=1&theirs=2", content=mine)
    assert merged.text == edited.replace("Open sea", "<b>Far</b> out")
    clashing = PLAN.replace("report_to: chief", "report_to: scout").encode()
    problem(await browser.post("/plans/_draft/merge?plan=port&version=1&theirs=2", content=clashing), 422)


async def test_the_review_names_those_in_a_called_role_who_would_get_no_message(site):
    async def difference(text):
        return (await put(site, text, "?dry_run=true")).json()["difference"]

    async def unreached(text):
        return {role: some["names"] for role, some in (await difference(text))["unreached"].items()}

    relayed = PLAN.replace("hospital: Hospital", "hospital: {label: Hospital, via: police}")
    assert await unreached(relayed) == {"hospital": ["Hans Dal"]}
    assert await unreached(PLAN.replace("tier: 2", "tier: 3")) == {"police": ["Dag Berg"], "boat": ["Gro Vik"]}
    without_calls = PLAN.replace("[voice]", "[email]")
    assert await unreached(without_calls) == {}
    assert (await unreached(without_calls.replace("[sms, email]", "[email]")))["police"] == ["Cia Holm"]
    assert (await difference(PLAN + "\nalarms_to: agency\n"))["unstaffed_roles"] == ["agency"]

    browser = await site.browser("admin")
    for text, words in ((relayed, "Hans Dal"), (PLAN.replace("Atlantic/Reykjavik", "Asia/Tokyo"), "another time zone")):
        shown = words_of(await browser.post("/plans/_draft/review?plan=port&version=1", content=text.encode()))
        assert words in shown
        assert "The same roles are called" not in shown


async def test_endless_checks_run_elsewhere_and_are_cut_short(monkeypatch):
    worker = plan_worker.PlanWorker()
    first = await worker.run(os.getpid)
    with monkeypatch.context() as patch:
        patch.setattr(plan_worker, "PATIENCE", 0.01)
        patch.setattr(plan_worker, "MAX_JOBS", 1)
        endless = asyncio.create_task(worker.run(partial(time.sleep, 3600)))
        await asyncio.sleep(0)
        with pytest.raises(TooMany):
            await worker.run(os.getpid)
        with pytest.raises(TooLarge):
            await endless
    assert len({os.getpid(), first, await worker.run(os.getpid)}) == 3
    await worker.close()
