"""Forms, the diary and the after-action report, and reissuing the numbered lists."""

import asyncio
from functools import partial
from typing import Literal

from fastapi import APIRouter, Request, Response
from pydantic import Field

from config.refusals import Invalid
from config.sentences import sentence
from console.bodies.fields import Body
from console.records.catalogue import form_named
from console.records.filling import after_action, fill
from console.records.report import Report
from console.records.writing import as_csv, as_html
from console.views.incident import IncidentView
from console.web.requester import Coordinator, Viewer, as_response
from policies.rhythm import staff_lists

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Forms"])


class Reissue(Body):
    names: list[staff_lists.ListName] = Field(list(staff_lists.LIST_NAMES), alias="lists", min_length=1)


@router.get("/forms/{name}", response_model=Report, responses={200: {"content": {"text/html": {}, "text/csv": {}}}})
async def export_form(
    request: Request,
    _requester: Viewer,
    incident_id: str,
    name: str,
    format: Literal["html", "csv", "json"] = "html",  # noqa: A002
) -> Response:
    """`name` is 203, 205, 205a (for coordinators), 207, 211, 214, 215, 230, diary or report. Only report has JSON."""
    if format == "json":
        if form_named(name, str).name != "report":
            raise Invalid("format", sentence("Only the report comes as JSON"), ("html", "csv"))
        _outline, _now, report = await after_action(request, incident_id)
        return as_response(report)
    record = await fill(request, incident_id, name)
    content = await asyncio.to_thread(as_csv if format == "csv" else partial(as_html, standalone=True), record)
    # Shown in place, the page would lose its inline style to the console's content security policy.
    saved = {"Content-Disposition": f'attachment; filename="{record.file_name(format)}"'}
    return Response(content, headers=saved, media_type=f"text/{format}")


@router.post("/reissues", response_model=IncidentView)
async def reissue_lists(requester: Coordinator, incident_id: str, body: Reissue | None = None) -> Response:
    """Numbers the assignment list (203) and the contact list (205a) anew, and sends them to everyone taking part."""
    return await requester.apply(
        incident_id, partial(staff_lists.reissue, names=body.names if body else staff_lists.LIST_NAMES)
    )
