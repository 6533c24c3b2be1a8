"""Whoever sent a request. Their commands run in their name and language, and only once for each Idempotency-Key."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, Any

import msgspec
from fastapi import Depends, Header, Request, Response

from config.refusals import Conflict
from config.sentences import sentence
from console.bodies.incidents import Rule
from console.views.change_effects import change_preview
from console.views.incident import incident_view
from console.web.access import caller_of, hub_of
from console.web.translations import translator_for
from dispatcher.access.tokens import AccessRole
from dispatcher.engine.idempotency import once_per_key
from dispatcher.engine.transactions import Command
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident, Moment


def as_response(content: object, status: int = 200) -> Response:
    return Response(msgspec.json.encode(content), status, media_type="application/json")


class Requester:
    def __init__(self, request: Request, role: AccessRole, key: str | None, scoped: bool = False) -> None:
        self.caller = caller_of(request, role, scoped=scoped)
        self.scope = self.caller.scope
        self.hub = hub_of(request)
        self.translate = translator_for(request)
        self._request = request
        self._key = key

    async def do(self, command: Command[Any], status: int = 200) -> Response:
        return as_response(await self._run(command), status)

    async def do_with_secrets(self, command: Command[tuple[Any, dict[str, str]]], status: int = 200) -> Response:
        """The command also returns fields that only this answer has: they are not kept for an Idempotency-Key."""
        secrets: dict[str, str] = {}

        async def public_part(work: UnitOfWork) -> object:
            view, made = await command(work)
            secrets.update(made)
            return view

        return as_response(msgspec.to_builtins(await self._run(public_part)) | secrets, status)

    async def apply(self, incident_id: str, rule: Rule, *, on_tests: bool = False) -> Response:
        """Apply a rule to an incident, and answer with the incident as it then is."""

        async def command(work: UnitOfWork) -> object:
            incident = work.edit(await work.incident(incident_id))
            if incident.overview.test and not on_tests:
                raise Conflict(
                    sentence("{ref} is a communications test, which can only be stood down", ref=incident.overview.ref)
                )
            rule(incident, work.moment)
            work.review()
            return incident_view(incident, work.moment, self.translate)

        return await self.do(command)

    async def show(self, incident_id: str, view: Callable[[Incident, Moment], object]) -> Response:
        async def command(work: UnitOfWork) -> object:
            return view(await work.incident(incident_id), work.moment)

        return await self.do(command)

    async def preview(self, incident_id: str, rule: Rule) -> Response:
        """Answer with what a rule would do to an incident, and change nothing."""
        return await self.show(incident_id, partial(change_preview, rule, self.hub.settings.public_url, self.translate))

    async def _run(self, command: Command[Any]) -> Any:
        if self._key and self._request.method != "GET":
            command = once_per_key(f"{self.caller.id} {self._key}", await self._fingerprint(), command)
        return await self.hub.engine.run(command, self.caller.name)

    async def _fingerprint(self) -> str:
        request, body = self._request, await self._request.body()
        with suppress(ValueError, RecursionError):  # a client may order or space its JSON differently on a retry
            body = json.dumps(json.loads(body, object_hook=_without_passwords), sort_keys=True).encode()
        return hashlib.sha256(f"{request.method} {request.url.path}?{request.url.query} ".encode() + body).hexdigest()


def _without_passwords(fields: dict[str, Any]) -> dict[str, Any]:
    """A fingerprint is stored, and is quick to compute, so a password could be guessed from it."""
    return {name: value for name, value in fields.items() if not name.endswith("password")}


def _requester(role: AccessRole, scoped: bool = False) -> Any:
    key_header = Header(max_length=200, pattern=r"^[ -~]*$", description="Makes a request safe to repeat, for 7 days")

    async def requester(request: Request, idempotency_key: Annotated[str, key_header] = "") -> Requester:
        return Requester(request, role, idempotency_key, scoped)

    return Depends(requester)


Viewer = Annotated[Requester, _requester("viewer")]
Coordinator = Annotated[Requester, _requester("coordinator")]
Operator = Annotated[Requester, _requester("operator")]
Admin = Annotated[Requester, _requester("admin")]

# Those above refuse an administrator who is limited to an organisation. These let one in, so the route must pass
# everything that it reads or changes through `requester.scope`.
ScopedViewer = Annotated[Requester, _requester("viewer", scoped=True)]
ScopedCoordinator = Annotated[Requester, _requester("coordinator", scoped=True)]
ScopedAdmin = Annotated[Requester, _requester("admin", scoped=True)]
