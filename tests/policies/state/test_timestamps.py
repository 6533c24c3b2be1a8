"""Every number of seconds in a stored record is either a moment, which follows the clock back, or listed here."""

import pkgutil
from importlib import import_module
from typing import get_args

from msgspec import Struct, structs

from dispatcher.engine.live_state import SharedState
from policies import state
from policies.state.overview import CommsTest, Overview
from policies.state.responder import Asked, Responder
from policies.state.role_call import RoleCall
from policies.state.status_call import RunningStatusCall
from policies.state.timestamps import holds_timestamps, moved_back

NOT_MOMENTS = {
    "RunningStatusCall.answer_within",
    "RunningStatusCall.every",
    "SharedState.last_step",
    "SharedState.set_back",
    "Sitting.lasts",
    "Sitting.warn",
}
KEPT_AS_THEY_ARE = {
    "Bulletin.at",  # other agencies cite it
    "ListIssue.at",  # it is printed on the list
    "LogEntry.at",
    "Moment.now",  # never stored
    "SharedState.tests_due",  # times of day
    "ToldShortfall.start",  # by the duty roster, which does not move
}


def has_floats(annotation):
    return annotation is float or any(map(has_floats, get_args(annotation)))


def records():
    modules = [import_module(f"{state.__name__}.{found.name}") for found in pkgutil.iter_modules(state.__path__)]
    defined = (one for module in modules for one in vars(module).values() if isinstance(one, type))
    return {SharedState} | {
        one for one in defined if issubclass(one, Struct) and one.__module__.startswith(state.__name__)
    }


def test_no_float_is_left_behind_unless_it_is_listed():
    fields = ((kind, field.name) for kind in records() for field in structs.fields(kind) if has_floats(field.type))
    left = {f"{kind.__name__}.{name}" for kind, name in fields if not holds_timestamps(kind, name)}
    assert left == NOT_MOMENTS | KEPT_AS_THEY_ARE, "End a moment's name with _at or _until, and list anything else"


def test_moments_move_however_they_are_nested_and_nothing_else_does():
    def overview(at):
        roles = {"boat": RoleCall("boat", 1, called_at=at, since_message=7, opened_at=0.0)}
        checks = {"c": RunningStatusCall("c", "Check", 900.0, (), "sms", 240.0, next_at=at)}
        more = {"checks": checks, "strength": [(at, 1, 2)], "test": CommsTest(at)}
        return Overview("id", 1, "K47", "port", 1, False, None, at, "Anna", "secret", roles, **more)

    def responder(at):
        return Responder(0, None, at, eta_minutes=5, confirmations=(("sms", at),), timed=(Asked("boat", at),))

    assert moved_back(overview(5000.0), 3600) == overview(1400.0)
    assert moved_back(responder(5000.0), 3600) == responder(1400.0)
