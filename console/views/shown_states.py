"""The states that screens and forms show. `coming` and `filled` would make a stand-by look like help on its way."""

from typing import Literal

from policies.roles.informed_roles import has_been_told
from policies.state.incident import Incident
from policies.state.responder import Responder, ResponderState
from policies.state.role_call import RoleCall, RoleState

RoleShownAs = RoleState | Literal["standing_by", "informing", "not_told"]
PersonShownAs = ResponderState | Literal["standing_by", "relief"]

_BY_ORDER: dict[tuple[str, RoleState], RoleShownAs] = {
    ("stand-by", "filled"): "standing_by",
    ("inform", "calling"): "informing",
    ("inform", "unfilled"): "not_told",
}


def role_shown_as(call: RoleCall) -> RoleShownAs:
    return _BY_ORDER.get((call.order, call.standing), call.standing)


def state_of(incident: Incident, responder: Responder) -> ResponderState:
    is_untold = responder.state == "informed" and responder.roles and not has_been_told(incident, responder)
    return "waiting" if is_untold else responder.state


def person_shown_as(incident: Incident, responder: Responder) -> PersonShownAs:
    state = state_of(incident, responder)
    if state not in ("coming", "arrived"):
        return state
    return "relief" if responder.relief else "standing_by" if responder.order == "stand-by" else state
