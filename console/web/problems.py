"""Errors as RFC 9457 problem documents."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

import msgspec
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import Response

from config import refusals

_STATUSES: dict[type[Exception], int] = {
    refusals.Unauthenticated: 401,
    refusals.Forbidden: 403,
    refusals.NotFound: 404,
    refusals.Conflict: 409,
    refusals.TooLarge: 413,
    refusals.Unavailable: 503,
    refusals.Refusal: 422,
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}
MEDIA_TYPE = "application/problem+json"


@dataclass
class FieldError:
    field: str
    message: str
    allowed: list[str]


@dataclass
class Problem:
    status: int
    title: str
    detail: str
    errors: list[FieldError] = field(default_factory=list)
    type: str = "about:blank"


def problem_of(error: Exception) -> Problem:
    errors: list[FieldError] = []
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 500)
    detail = "Tocsin failed to carry this out; see the daemon's log" if status == 500 else str(error)
    if isinstance(error, refusals.Invalid):
        errors = [FieldError(error.field, detail, error.allowed)]
    elif isinstance(error, RequestValidationError):
        errors = [_field_error(found) for found in error.errors()[:20]]
        status, detail = 422, "; ".join(f"{found.field}: {found.message}" for found in errors)
    elif isinstance(error, HTTPException) and isinstance(error.__cause__, ValueError | RecursionError):
        # FastAPI says only "error parsing the body" when the JSON parser gives up for a reason other than syntax.
        errors = [FieldError("body", "not UTF-8, nested too deeply, or holding too long a number", [])]
        status, detail = 422, f"body: {errors[0].message}"
    elif isinstance(error, HTTPException):
        status, detail = error.status_code, error.detail
    return Problem(status, HTTPStatus(status).phrase, detail, errors)


def problem_response(error: Exception) -> Response:
    problem = problem_of(error)
    headers = error.headers if isinstance(error, HTTPException) else _HEADERS.get(problem.status)
    return Response(msgspec.json.encode(problem), problem.status, headers, MEDIA_TYPE)


def _field_error(found: Mapping[str, Any]) -> FieldError:
    if found["type"] == "json_invalid":
        return FieldError("body", f"not valid JSON ({found['ctx']['error']})", [])
    if isinstance(found.get("input"), bytes):
        return FieldError("body", "send JSON, with the header Content-Type: application/json", [])
    name = ".".join(map(str, found["loc"][1:])) or found["loc"][0]
    allowed = str(found["ctx"]["expected"]).split("'")[1::2] if found["type"] == "literal_error" else []
    message = "no such field" if found["type"] == "extra_forbidden" else found["msg"].removeprefix("Value error, ")
    return FieldError(name[:80].encode(errors="replace").decode(), message, allowed)
