"""Every text and reply by mail that has come in, also from unknown senders."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from console.views.inbox import Inbox, find_texts
from console.web.requester import Coordinator, as_response

router = APIRouter(tags=["Answers"])


@router.get("/texts", response_model=Inbox)
async def list_texts(
    requester: Coordinator,
    limit: Annotated[int, Query(ge=1, le=1000)] = 200,
    cursor: Annotated[str, Query(pattern=r"^([0-9]{1,12}\.[0-9]{1,9}_[ -~]{1,300})?$")] = "",
) -> Response:
    """Newest first."""
    return as_response(await find_texts(requester.hub, limit, cursor))
