"""What a supervisor or a load balancer asks."""

from fastapi import APIRouter, Request
from starlette.responses import PlainTextResponse

from console.web.access import hub_of

router = APIRouter(tags=["Health"], default_response_class=PlainTextResponse)


@router.get("/healthz", summary="The process is up")
async def healthz() -> str:
    return "ok\n"


@router.get("/readyz", summary="An activation now would be stored and sent", responses={503: {}})
async def readyz(request: Request) -> PlainTextResponse:
    hub = hub_of(request)
    ready = not hub.closing and await hub.dispatcher.is_ready()
    return PlainTextResponse("ready\n") if ready else PlainTextResponse("not ready\n", 503)
