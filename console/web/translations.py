"""The console's languages. The templates are in English, and `locale/` has a gettext catalogue for each other."""

from functools import cache
from gettext import GNUTranslations, NullTranslations
from importlib.resources import files
from io import BytesIO

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from starlette.requests import Request

from config.sentences import Translate

LANGUAGE_COOKIE = "tocsin_language"

_CATALOGUES = {
    file.name[:-3]: file for file in (files("console.pages") / "locale").iterdir() if file.name.endswith(".po")
}
LANGUAGES = ("en", *sorted(_CATALOGUES))


def language_of(request: Request) -> str:
    """The one chosen on the page, or else the browser's."""
    asked = (request.cookies.get(LANGUAGE_COOKIE, ""), *request.headers.get("accept-language", "").split(","))
    codes = (item.partition(";")[0].partition("-")[0].strip().lower() for item in asked)
    return next((code for code in codes if code in LANGUAGES), "en")


@cache
def translations(language: str) -> NullTranslations:
    """Compiled at first use, so that there is no build step."""
    if language not in _CATALOGUES:
        return NullTranslations()
    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(_CATALOGUES[language].read_bytes())))
    return GNUTranslations(BytesIO(compiled.getvalue()))


def translator_for(request: Request) -> Translate:
    """Returns the function that puts a sentence's template into the language of whoever sent the request."""
    return translator(language_of(request))


def translator(language: str) -> Translate:
    gettext = translations(language).gettext
    return lambda template: template and gettext(template)  # gettext answers "" with the catalogue's header
