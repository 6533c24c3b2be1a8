"""The console's languages. The templates are in English, and a language's console.po translates them."""

from gettext import NullTranslations

from babel import Locale, UnknownLocaleError
from starlette.requests import Request

from config.languages import FALLBACK, LANGUAGES, from_languages, pack_of
from config.languages.catalogue import compiled
from config.sentences import Translate

LANGUAGE_COOKIE = "tocsin_language"


@from_languages
def console_languages() -> dict[str, str]:
    """The code and own name of each language that the console can be read in."""
    return {code: pack.name for code, pack in LANGUAGES.items() if code == FALLBACK or pack.catalogues}


def language_names(reader: str) -> dict[str, str]:
    """Every language's code, and its name in the reader's language or else in its own."""
    try:
        known = dict(Locale(reader).languages)
    except UnknownLocaleError:
        known = {}
    return {code: known.get(code, "").capitalize() or pack.name for code, pack in LANGUAGES.items()}


def language_of(request: Request) -> str:
    """The one chosen on the page, or else the browser's."""
    asked = (request.cookies.get(LANGUAGE_COOKIE, ""), *request.headers.get("accept-language", "").split(","))
    codes = (item.partition(";")[0].partition("-")[0].strip().lower() for item in asked)
    return next((code for code in codes if code in console_languages()), FALLBACK)


@from_languages
def translations(language: str) -> NullTranslations:
    """A site's own catalogue comes before the built-in one."""
    chain = NullTranslations()
    for source in reversed(pack_of(language).catalogues):
        chain.add_fallback(compiled(source))
    return chain


def translator_for(request: Request) -> Translate:
    """Returns the function that puts a sentence's template into the language of whoever sent the request."""
    return translator(language_of(request))


def translator(language: str) -> Translate:
    gettext = translations(language).gettext
    return lambda template: template and gettext(template)  # gettext answers "" with the catalogue's header
