"""Shows a refusal as a page, or sends the browser to sign in."""

from urllib.parse import urlencode

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from channels.wording.phrasebook import phrase
from config.languages import Language, pack_of
from config.refusals import Forbidden, Unauthenticated
from console.pages.frame.rendering import page, render
from console.web.problems import problem_of, problem_response
from console.web.translations import language_of, translator_for
from dispatcher.access.allowances import POST_EVERY
from dispatcher.access.links import LinkExpired


def too_often_page(language: Language) -> Response:
    words = phrase(language, "own.too_often", seconds=POST_EVERY)
    return render("refusal.html", 429, language=pack_of(language).code, words=words)


def refusal_page(request: Request, error: Exception) -> Response:
    translate = translator_for(request)
    path, problem = request.scope["path"], problem_of(error, translate)
    if isinstance(error, LinkExpired):
        return render("refusal.html", 410, language=error.language, words=phrase(error.language, "page.link_expired"))
    if path.startswith("/a/"):
        return render("refusal.html", problem.status, language=language_of(request), words=problem.local_detail)
    if request.method != "GET" and path != "/sign-in":  # a page's script is asking
        return problem_response(error, translate)
    if isinstance(error, Forbidden) and path == "/":  # a display or a limited administrator
        return RedirectResponse("/wall" if request.state.caller.display else "/roster", 303)
    if isinstance(error, Unauthenticated) and path != "/sign-in":
        wanted = f"{path}?{request.url.query}".rstrip("?")
        return RedirectResponse("/sign-in" if path == "/" else f"/sign-in?{urlencode({'next': wanted})}", 303)
    return page(request, "trouble.html", problem.status, problem=problem)
