"""The loaded plans."""

from dataclasses import dataclass
from datetime import datetime

from fastapi import APIRouter, Response

from console.views.times import when
from console.web.requester import Viewer
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from policies.plan.schema import AXES

router = APIRouter(prefix="/plans", tags=["Plans"])


@dataclass
class PlanView:
    id: str
    title: str
    version: int
    loaded_at: datetime
    axes: dict[str, dict[str, str]]
    roles: dict[str, str]


@dataclass
class Plans:
    plans: list[PlanView]


def plan_view(stored: StoredPlan) -> PlanView:
    plan = stored.plan
    axes: dict[str, dict[str, str]] = {axis: dict(plan.labels(axis)) for axis in AXES}
    roles = dict(plan.labels_of(plan.roles))
    return PlanView(plan.id, plan.title, stored.version, when(stored.loaded_at), axes, roles)


@router.get("", response_model=Plans)
async def list_plans(requester: Viewer) -> Response:
    """The latest version of each, with the labels of its stages, colours, locations, phases and roles."""

    async def command(work: UnitOfWork) -> Plans:
        return Plans([plan_view(stored) for stored in await work.state.plans.latest(work.tx)])

    return await requester.do(command)
