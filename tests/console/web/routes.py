"""Every route of the application, with an address that reaches it."""

import re

from fastapi.routing import iter_route_contexts

from console.api import routes as api
from console.daemon import monitoring
from console.pages import routes as pages

OPEN = re.compile(r"/(healthz|readyz|metrics|plan\.schema\.json|display|sign-in(/(code|first|sso(/callback)?))?|a/.+)")


def routes_of(site, **values):
    """Yields the method, the route, and the path with its parameters filled in."""
    for router in (monitoring.router, api.router_for(site.hub), pages.router_for(site.hub)):
        for route in iter_route_contexts(router.routes):
            address = re.sub(r"{(\w+)(:\w+)?}", lambda found: str(values.get(found[1], 1)), route.path)
            for method in route.methods:
                yield method, route, address
