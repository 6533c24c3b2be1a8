"""CAP: other agencies' alerts coming in, and this site's incidents going out."""

import asyncio
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Path, Request, Response
from fastapi.responses import PlainTextResponse
from yarl import URL

from adapters.cap.collecting import collect
from adapters.cap.feeds import Entry, read_alert_or_feed
from adapters.cap.fetching import Fetcher
from adapters.cap.writing import ATOM_TYPE, CAP_TYPE, notifications, write_alert, write_feed
from config.cap_settings import CapSettings
from config.refusals import Invalid, NotFound
from config.sentences import joined, sentence
from console.views.agency_alerts import AlertView, Proposal, alert_view, answer_view, open_proposals
from console.views.paging import Paged
from console.web.requester import Operator, Viewer, as_response
from dispatcher.commands.agency_alerts import receive_alerts
from dispatcher.commands.proposals import dismiss
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import agency_alerts as store
from dispatcher.store import history
from policies.cap.alert import Document

FEED_REACHES_BACK = 2 * 86400
FEED_LENGTH = 200

_XML = {"schema": {"type": "string", "format": "binary"}}

router = APIRouter(tags=["CAP"])


@dataclass
class Alerts:
    alerts: list[AlertView]
    next_cursor: str | None


@dataclass
class Proposals:
    proposals: list[Proposal]


@router.post("/cap", response_model=AlertView, openapi_extra={"requestBody": {"content": {CAP_TYPE: _XML}}})
async def take_alert(request: Request, requester: Operator) -> Response:
    """A CAP 1.1 or 1.2 message, or a feed of them, of up to 5 MB. `outcome` says what the plans' rules made of it."""
    found = await asyncio.to_thread(read_alert_or_feed, await request.body())
    documents, skipped = (
        await _alerts_of(found, requester.hub.settings.cap) if isinstance(found, list) else ([found], [])
    )

    async def command(work: UnitOfWork) -> AlertView:
        received = await receive_alerts(work, documents, of_feed=isinstance(found, list))
        return answer_view(received, skipped, requester.translate)

    return await requester.do(command)


async def _alerts_of(entries: list[Entry], settings: CapSettings) -> tuple[list[Document], list[str]]:
    """A posted feed has no host of its own, so its links may lead only where the settings allow."""
    documents, flaws = await collect(entries, URL(), Fetcher(settings.urls, settings.hosts))
    skipped = [
        sentence("Entry {number}: {problem}", number=place, problem=flaws[one.version])
        for place, one in enumerate(entries, 1)
        if one.version in flaws
    ]
    if not documents:
        raise Invalid("feed", joined(". ", [sentence("The feed gave no alert"), *skipped[:3]]))
    return list(documents.values()), list(map(str, skipped))


@router.get("/cap/alerts/{number}/xml", response_class=PlainTextResponse)
async def alert_xml(requester: Viewer, number: Annotated[int, Path(ge=1, le=10**9)]) -> Response:
    """The alert as it came. It is plain text, so that a browser runs nothing in it."""
    async with requester.hub.engine.database.reading() as tx:
        xml = await store.xml_of(tx, number)
    if xml is None:
        raise NotFound(sentence("The XML of alert {number} is not kept", number=number))
    return PlainTextResponse(xml)


@router.get("/cap/alerts", response_model=Alerts)
async def list_alerts(requester: Viewer, window: Paged) -> Response:
    """Those that have come in, newest first."""
    async with requester.hub.engine.database.reading() as tx:
        page, cursor = window.cut(await store.list_received(tx, window.fetch, window.after), lambda one: one.number)
    return as_response(Alerts([alert_view(one, requester.translate) for one in page], cursor))


@router.get("/cap/proposals", response_model=Proposals)
async def list_proposals(requester: Viewer) -> Response:
    """Those that wait for an operator. To accept one, post its `activation` to `/incidents`."""
    return as_response(Proposals(await requester.hub.engine.run(open_proposals)))


@router.post("/cap/proposals/{proposal_id}/dismiss", response_model=Proposals)
async def dismiss_proposal(requester: Operator, proposal_id: str) -> Response:
    async def command(work: UnitOfWork) -> Proposals:
        await dismiss(work, proposal_id)
        return Proposals(await open_proposals(work))

    return await requester.do(command)


@router.get("/cap/feed", response_class=Response, responses={200: {"content": {ATOM_TYPE: _XML}}})
async def feed(requester: Viewer) -> Response:
    """The latest 200 messages of the incidents that are active or ended in the last two days."""

    async def command(work: UnitOfWork) -> bytes:
        everything = []
        for overview, bulletins in await history.recent_bulletins(work.tx, work.now - FEED_REACHES_BACK, FEED_LENGTH):
            plan = (await work.state.plans.version(work.tx, overview.plan, overview.plan_version)).plan
            everything += notifications(overview, plan, bulletins)
        everything.sort(key=lambda one: (one.bulletin.at, one.overview.number, one.bulletin.number), reverse=True)
        return write_feed(everything[:FEED_LENGTH], f"{requester.hub.settings.public_url}/api/v1", work.now)

    return Response(await requester.hub.engine.run(command), media_type=ATOM_TYPE)


@router.get("/incidents/{incident_id}/cap", response_class=Response, responses={200: {"content": {CAP_TYPE: _XML}}})
async def current_message(requester: Viewer, incident_id: str) -> Response:
    return await _message(requester, incident_id, None)


@router.get(
    "/incidents/{incident_id}/cap/{number}", response_class=Response, responses={200: {"content": {CAP_TYPE: _XML}}}
)
async def earlier_message(requester: Viewer, incident_id: str, number: Annotated[int, Path(ge=1)]) -> Response:
    """The first is number 1."""
    return await _message(requester, incident_id, number)


async def _message(requester: Viewer, incident_id: str, number: int | None) -> Response:
    async def command(work: UnitOfWork) -> bytes:
        incident = await work.incident(incident_id)
        issued = notifications(incident.overview, incident.plan, incident.bulletins.all)
        if not issued or (number or 1) > len(issued):
            ref = incident.overview.ref
            if not issued:
                raise NotFound(sentence("{ref} has no CAP messages", ref=ref))
            raise NotFound(sentence("{ref} has {count} CAP messages", ref=ref, count=len(issued)))
        return write_alert(issued[(number or len(issued)) - 1])

    return Response(await requester.hub.engine.run(command), media_type=CAP_TYPE)
