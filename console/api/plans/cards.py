"""A plan as action cards."""

from fastapi import APIRouter, Request
from starlette.responses import HTMLResponse, Response

from console.records.card_requests import cards_for
from console.web.requester import Viewer

router = APIRouter(prefix="/plans", tags=["Plans"])


@router.get("/{plan_id}/cards", response_class=HTMLResponse)
async def export_cards(request: Request, _requester: Viewer, plan_id: str) -> Response:
    """One HTML file to print. The call lists, of up to 300 people each, are only for those who may see the roster."""
    saved = {"Content-Disposition": 'attachment; filename="action-cards.html"'}
    return HTMLResponse(await cards_for(request, plan_id, standalone=True), headers=saved)
