"""Publishing a plan, and reading its versions."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Annotated
from urllib.parse import quote

import msgspec
from fastapi import APIRouter, Header, Path, Request, Response

from config.refusals import Invalid, Outdated
from config.sentences import sentence
from console.views.plan_drafts.difference import Difference
from console.views.plan_drafts.review import review_of
from console.views.times import when
from console.web.problems import MEDIA_TYPE, problem_of
from console.web.requester import Admin, Viewer, as_response
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import store_plan, versions_of
from policies.plan.reading import Finding, PlanRefused

router = APIRouter(prefix="/plans/{plan_id}", tags=["Plans"])

_YAML = "application/yaml"
_FILE = {"content": {_YAML: {"schema": {"type": "object", "description": "A plan, as in /plan.schema.json"}}}}


@dataclass
class Published:
    """After a dry run, `version` is the present one, or 0."""

    id: str
    version: int
    published: bool
    warnings: list[Finding]
    difference: Difference


@dataclass
class VersionView:
    version: int
    published_at: datetime
    published_by: str | None


@dataclass
class Versions:
    versions: list[VersionView]


@router.put("", response_model=Published, openapi_extra={"requestBody": _FILE})
async def publish_plan(
    requester: Admin,
    request: Request,
    plan_id: str,
    dry_run: bool = False,
    if_match: Annotated[str | None, Header(description="The ETag of the version that was edited")] = None,
    if_none_match: Annotated[str | None, Header(description="`*`, if the plan must be new")] = None,
) -> Response:
    """Stores the YAML in the body as the next version. Active incidents keep theirs."""
    if unknown := request.query_params.keys() - {"dry_run"}:  # a misspelt `dry_run` would publish
        raise Invalid("query", sentence("No such option: {option}", option=repr(min(unknown)[:80])), ["dry_run"])
    try:
        review = await review_of(requester.hub, await request.body())
    except PlanRefused as refusal:
        problem = asdict(problem_of(refusal, requester.translate)) | {"findings": refusal.findings}
        return Response(msgspec.json.encode(problem), 422, media_type=MEDIA_TYPE)
    if review.plan.id != plan_id:
        words = sentence("The file is the plan {found}, not {plan}", found=review.plan.id, plan=repr(plan_id[:80]))
        raise Invalid("id", words)

    async def command(work: UnitOfWork) -> Published:
        present = await work.state.plans.present(work.tx, plan_id)
        version = present.version if present else 0
        if (if_match is not None and not _names(if_match, version)) or _names(if_none_match or "", version):
            raise Outdated(sentence("The plan is at version {version}, which is not the one edited", version=version))
        if not dry_run:
            version = await store_plan(work.tx, review.plan, review.text, work.now, work.actor)
        return Published(plan_id, version, not dry_run, review.warnings, review.difference)

    response = as_response(await requester.hub.engine.run(command)) if dry_run else await requester.do(command)
    # Read from the answer, which for a repeated Idempotency-Key is the stored one.
    if version := msgspec.json.decode(response.body).get("version"):
        response.headers["ETag"] = _etag(version)
    return response


@router.get("", response_class=Response, responses={200: _FILE})
async def read_plan_source(requester: Admin, plan_id: str) -> Response:
    """The present version as it was written, with its `ETag`."""
    return await _source(requester, plan_id, None)


@router.get("/versions", response_model=Versions)
async def list_plan_versions(requester: Viewer, plan_id: str) -> Response:
    """Newest first."""
    async with requester.hub.engine.database.reading() as tx:
        found = await versions_of(tx, plan_id)
    versions = [VersionView(one.version, when(one.loaded_at), one.actor) for one in found]
    response = as_response(Versions(versions))
    response.headers["ETag"] = _etag(found[0].version)
    return response


@router.get("/versions/{version}", response_class=Response, responses={200: _FILE})
async def read_plan_version(requester: Admin, plan_id: str, version: Annotated[int, Path(ge=1)]) -> Response:
    """As it was written. Publish it again to go back to it."""
    return await _source(requester, plan_id, version)


async def _source(requester: Admin, plan_id: str, version: int | None) -> Response:
    stored = await requester.hub.engine.run(lambda work: work.state.plans.existing(work.tx, plan_id, version))
    name = quote(f"{plan_id}-{stored.version}.yaml")
    headers = {"ETag": _etag(stored.version), "Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
    return Response(stored.source, headers=headers, media_type=f"{_YAML}; charset=utf-8")


def _etag(version: int) -> str:
    return f'"{version}"'


def _names(header: str, version: int) -> bool:
    """A weak tag counts too, since a proxy that compresses an answer weakens its tag."""
    tags = {tag.strip().removeprefix("W/") for tag in header.split(",")}
    return bool(version and tags & {"*", _etag(version)})
