"""A stream that says when anything has changed, so that pages need not poll."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress

from fastapi import APIRouter, Depends, Request
from starlette.responses import StreamingResponse

from config.refusals import Refusal
from console.web.access import identify
from console.web.requester import ScopedViewer
from console.wiring.hub import Hub
from dispatcher.store.json_records import as_json

HEARTBEAT = 2.0  # seconds; silence for longer tells a page that its connection is gone
SPACING = 0.2  # a burst of answers becomes one event

router = APIRouter(tags=["Incidents"])


async def _counted(requester: ScopedViewer) -> AsyncIterator[None]:
    with requester.hub.streams.one_for(str(requester.caller.id)):
        yield


@router.get(
    "/events",
    dependencies=[Depends(_counted)],
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {}}}},
)
async def follow_changes(requester: ScopedViewer, request: Request) -> StreamingResponse:
    """Server-sent events, `{"revision", "now"}`: after every change, and at least every two seconds."""
    return StreamingResponse(
        _events(requester.hub, request), media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )


async def _events(hub: Hub, request: Request) -> AsyncIterator[str]:
    engine, known, regraded = hub.engine, request.state.caller, ""
    yield "retry: 1000\n\n"
    with engine.watching() as changed, suppress(Refusal):
        while not hub.closing:
            changed.clear()
            caller = await identify(hub, request)  # signing out, or losing the database, ends the stream
            if caller != known:  # another role shows other things, so pages must be fetched again
                known, regraded = caller, f"{regraded}+"
            yield f"data: {as_json({'revision': engine.revision + regraded, 'now': engine.clock.now()})}\n\n"
            await asyncio.sleep(SPACING)
            with suppress(TimeoutError):
                await asyncio.wait_for(changed.wait(), HEARTBEAT - SPACING)
