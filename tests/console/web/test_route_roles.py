"""No route is left without a role."""

import inspect
from typing import get_args, get_type_hints

from console.web.requester import Requester
from tests.console.web.routes import OPEN, routes_of


def names_a_role(endpoint):
    kinds = get_type_hints(endpoint, include_extras=True).values()
    return any(Requester in get_args(kind) for kind in kinds) or "caller_of(" in inspect.getsource(endpoint)


async def test_every_route_has_a_role_or_is_listed_as_open(site):
    routes = [found for found in routes_of(site) if not OPEN.fullmatch(found[1].path)]
    assert {"/wall", "/api/v1/users"} <= {route.path for _, route, _ in routes}
    for method, route, address in routes:
        response = await site.http.request(method, address)
        assert response.status_code == 401 or response.headers["location"].startswith("/sign-in"), route.path
        is_page_for_viewers = method == "GET" and not route.path.startswith("/api/")  # which the gate sees to
        assert is_page_for_viewers or route.path == "/sign-out" or names_a_role(route.endpoint), route.path
