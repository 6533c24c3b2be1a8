"""Importing and exporting the roster. Files are read and written in a thread, while call-outs go on."""

import asyncio
from dataclasses import asdict
from typing import Annotated

import msgspec
from fastapi import APIRouter, Query, Request, Response

from config.refusals import Invalid
from config.sentences import Translate, sentence
from console.views.roster import DifferenceView, column_views, difference_view, prepare_import, roster_within
from console.web.problems import MEDIA_TYPE, problem_of
from console.web.requester import ScopedAdmin, ScopedCoordinator, as_response
from dispatcher.commands.roster_edits import Unconfirmed, edit_roster
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.column_choices import remember_columns
from rosters.organisations import part_of
from rosters.sheets.reading import RosterRefused
from rosters.sheets.writing import Format, write_roster
from rosters.upload import Upload

router = APIRouter()

_OPTIONS = ("dry_run", "confirm", "organisation", "region", "encoding", "role", "column", "forget_columns")
_MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_BINARY = {"schema": {"type": "string", "format": "binary"}}
_FILE = {"content": dict.fromkeys(_MEDIA_TYPES.values(), _BINARY)}
_UPLOAD = {"content": {**_FILE["content"], "text/vcard": _BINARY}}


@router.post("/imports", response_model=DifferenceView, openapi_extra={"requestBody": _UPLOAD})
async def import_roster(
    requester: ScopedAdmin,
    request: Request,
    dry_run: bool = False,
    confirm: bool = False,
    organisation: str | None = None,
    region: str | None = None,
    encoding: str | None = None,
    role: str | None = None,
    column: Annotated[list[str] | None, Query(description="HEADING=MEANING")] = None,
    forget_columns: bool = False,
) -> Response:
    """Replaces the roster, or one organisation's part, with the CSV, XLSX or vCard file in the body."""
    # A misspelt `dry_run` or `organisation` would replace the whole roster.
    if unknown := request.query_params.keys() - _OPTIONS:
        raise Invalid("query", sentence("No such option: {option}", option=repr(min(unknown)[:80])), _OPTIONS)

    organisation = requester.scope.chosen(organisation)
    upload = Upload(await request.body(), organisation, region, encoding, role, column or (), forget_columns)

    async def command(work: UnitOfWork) -> DifferenceView:
        applied = await edit_roster(work, edit, confirmed=confirm)
        await remember_columns(work.tx, upload, applied.columns)
        return difference_view(applied, applied=True)

    try:
        edit, difference = await prepare_import(requester.hub, upload, requester.scope)
        return as_response(difference_view(difference, applied=False)) if dry_run else await requester.do(command)
    except RosterRefused as refusal:
        problems = [one._asdict() | {"message": str(one.message)} for one in refusal.problems]
        return _refused(refusal, requester.translate, problems=problems, columns=column_views(refusal.columns))
    except Unconfirmed as refusal:
        return _refused(refusal, requester.translate, difference=difference_view(refusal.difference, applied=False))


@router.get("/export", response_class=Response, responses={200: _FILE})
async def export_roster(
    requester: ScopedCoordinator,
    file_format: Annotated[Format, Query(alias="format")] = "xlsx",
    organisation: str | None = None,
) -> Response:
    everyone = (await roster_within(requester.hub, requester.scope)).people

    def write() -> bytes:
        return write_roster(part_of(everyone, organisation) if organisation else everyone.values(), file_format)

    headers = {"Content-Disposition": f'attachment; filename="roster.{file_format}"'}
    return Response(await asyncio.to_thread(write), headers=headers, media_type=_MEDIA_TYPES[file_format])


def _refused(refusal: Exception, translate: Translate, **more: object) -> Response:
    problem = problem_of(refusal, translate)
    return Response(msgspec.json.encode(asdict(problem) | more), problem.status, media_type=MEDIA_TYPE)
