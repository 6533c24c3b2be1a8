"""Jinja, set up alike for pages and printed records. Everything is escaped, so users' text stays text."""

from collections.abc import Callable

from jinja2 import Environment, PackageLoader, StrictUndefined

from console.web.translations import translations


def templates_of(package: str, language: str, filters: dict[str, Callable[..., str]]) -> Environment:
    environment = Environment(
        loader=PackageLoader(package),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.install_gettext_translations(translations(language), newstyle=True)  # type: ignore[attr-defined]
    environment.filters.update(filters)
    return environment
