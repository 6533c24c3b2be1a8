"""Every open alarm: the site's own, and those of active incidents."""

from functools import partial

from fastapi import APIRouter, Response

from config.refusals import NotFound
from config.sentences import sentence
from console.views.open_alarms import AlarmList, all_alarms, gateway_key, outage_key
from console.web.requester import Coordinator, Viewer
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import alarms, presence

router = APIRouter(prefix="/alarms", tags=["Alarms"])


@router.get("", response_model=AlarmList)
async def list_alarms(requester: Viewer) -> Response:
    """The most pressing first. One that several incidents show is listed once."""
    return await requester.do(partial(all_alarms, translate=requester.translate))


@router.post("/{key}/acknowledge", response_model=AlarmList)
async def acknowledge_by_key(requester: Coordinator, key: str) -> Response:
    async def command(work: UnitOfWork) -> AlarmList:
        incident_id, _, number = key.partition("-")
        if lane := next((lane for lane in work.state.shared.outages if key == outage_key(lane)), None):
            alarms.acknowledge_everywhere(work.moment, "provider_down", lane)
        elif gateway := next((one for name, one in work.moment.gateways.items() if key == gateway_key(name)), None):
            presence.acknowledge(gateway, work.now, work.actor)
        elif number.isascii() and number.isdecimal() and len(number) < 10:
            alarms.acknowledge(work.edit(await work.incident(incident_id)), work.moment, int(number))
        else:
            raise NotFound(sentence("There is no alarm {key}", key=repr(key[:80])))
        work.review()
        return await all_alarms(work, requester.translate)

    return await requester.do(command)
