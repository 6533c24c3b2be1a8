"""Errors as RFC 9457 problem documents."""

from dataclasses import dataclass, field
from http import HTTPStatus

import msgspec
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import Response

from config import refusals
from config.sentences import Translate, Words, in_language, joined, sentence
from console.web.validation_errors import Fault, faults_in

_STATUSES: dict[type[Exception], int] = {
    refusals.Unauthenticated: 401,
    refusals.Forbidden: 403,
    refusals.NotFound: 404,
    refusals.Conflict: 409,
    refusals.Outdated: 412,
    refusals.TooLarge: 413,
    refusals.TooMany: 429,
    refusals.Unavailable: 503,
    refusals.Refusal: 422,
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "10"}, 503: {"Retry-After": "2"}}
_ROUTER_WORDS = {str(words): words for words in (sentence("Not Found"), sentence("Method Not Allowed"))}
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
    local_detail: str  # in the reader's language
    errors: list[FieldError] = field(default_factory=list)
    type: str = "about:blank"


def problem_of(error: Exception, translate: Translate = str) -> Problem:
    status, words, faults = _explained(error)
    errors = [FieldError(fault.field, str(fault.words), fault.allowed) for fault in faults]
    return Problem(status, HTTPStatus(status).phrase, str(words), in_language(words, translate), errors)


def problem_response(error: Exception, translate: Translate = str) -> Response:
    problem = problem_of(error, translate)
    headers = error.headers if isinstance(error, HTTPException) else _HEADERS.get(problem.status)
    return Response(msgspec.json.encode(problem), problem.status, headers, MEDIA_TYPE)


def _explained(error: Exception) -> tuple[int, Words, list[Fault]]:
    """Returns the HTTP status, the reason, and the fields that are at fault."""
    if isinstance(error, refusals.Refusal):
        status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
        faults = [Fault(error.field, error.words, error.allowed)] if isinstance(error, refusals.Invalid) else []
        return status, error.words, faults
    if isinstance(error, RequestValidationError):
        return _invalid_fields(faults_in(error.errors()))
    if isinstance(error, HTTPException) and isinstance(error.__cause__, ValueError | RecursionError):
        # FastAPI says only "error parsing the body" when the JSON parser gives up for a reason other than syntax.
        words = sentence("not UTF-8, nested too deeply, or holding too long a number")
        return _invalid_fields([Fault("body", words, [])])
    if isinstance(error, HTTPException):
        return error.status_code, _ROUTER_WORDS.get(error.detail, error.detail), []
    return 500, sentence("Tocsin failed to carry this out; see the daemon's log"), []


def _invalid_fields(faults: list[Fault]) -> tuple[int, Words, list[Fault]]:
    return 422, joined("; ", (joined(": ", (fault.field, fault.words)) for fault in faults)), faults
