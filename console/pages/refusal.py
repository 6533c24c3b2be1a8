"""A refusal, for a person with a browser."""

from starlette.requests import Request
from starlette.responses import Response

from channels.phrases import phrase
from console.pages.rendering import render
from console.web.problems import problem_of
from dispatcher.links import LinkExpired


def refusal_page(request: Request, error: Exception) -> Response:
    if isinstance(error, LinkExpired):
        return render("refusal.html", 410, language=error.language, words=phrase(error.language, "page.link_expired"))
    problem = problem_of(error)
    return render("refusal.html", problem.status, language="en", words=problem.detail)
