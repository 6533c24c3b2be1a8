"""The routes for monitoring: /healthz, /readyz and /metrics."""

from fastapi import APIRouter, Request
from starlette.responses import PlainTextResponse

from console.daemon.metrics import CONTENT_TYPE, scrape
from console.daemon.supervision import is_ready
from console.web.access import hub_of

router = APIRouter(tags=["Health"], default_response_class=PlainTextResponse)


@router.get("/healthz", summary="The process is up")
async def healthz() -> str:
    return "ok\n"


@router.get("/readyz", summary="An activation now would be stored and sent", responses={503: {}})
async def readyz(request: Request) -> PlainTextResponse:
    ready = await is_ready(hub_of(request))
    return PlainTextResponse("ready\n") if ready else PlainTextResponse("not ready\n", 503)


@router.get("/metrics", summary="Prometheus metrics")
async def metrics(request: Request) -> PlainTextResponse:
    return PlainTextResponse(await scrape(hub_of(request)), media_type=CONTENT_TYPE)
