"""The gateways that have announced themselves."""

from fastapi import APIRouter, Response

from console.views.gateways import GatewayList, gateway_views
from console.web.requester import Admin, Viewer
from dispatcher.commands.gateway_presence import retire
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(prefix="/gateways", tags=["Readiness"])


@router.get("", response_model=GatewayList)
async def list_gateways(requester: Viewer) -> Response:
    """`state` is `unknown` while Tocsin has no connection to the broker, and until the gateway is heard after that."""

    async def command(work: UnitOfWork) -> GatewayList:
        return GatewayList(gateway_views(work.state.shared.gateways, requester.translate))

    return await requester.do(command)


@router.delete("/{name}", response_model=GatewayList)
async def retire_gateway(requester: Admin, name: str) -> Response:
    """Stops watching a gateway that is gone for good, until it announces itself again. Refuses one that is present."""

    async def command(work: UnitOfWork) -> GatewayList:
        await retire(work, name)
        return GatewayList(gateway_views(work.state.shared.gateways, requester.translate))

    return await requester.do(command)
