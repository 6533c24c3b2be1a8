"""Jinja, set up alike for pages and printed records. Everything is escaped, so users' text stays text."""

from collections.abc import Callable
from functools import partial

from jinja2 import Environment, PackageLoader, StrictUndefined

from config.channels import BROADCAST, CHANNELS, PERSONAL_CHANNELS, STATUS_CHANNELS
from config.direction import contained_value
from config.sentences import in_language
from console.web.translations import translations, translator


def templates_of(package: str, language: str, filters: dict[str, Callable[..., str]]) -> Environment:
    environment = Environment(
        loader=PackageLoader(package),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        finalize=contained_value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.install_gettext_translations(translations(language), newstyle=True)  # type: ignore[attr-defined]
    environment.filters.update(filters, in_language=partial(in_language, translate=translator(language)))
    labels = _channel_labels(language)
    status_choices = [(channel, labels[channel]) for channel in STATUS_CHANNELS]
    environment.globals.update(CHANNEL_TRAITS=CHANNELS, CHANNEL_LABELS=labels, STATUS_CHANNEL_CHOICES=status_choices)
    return environment


def _channel_labels(language: str) -> dict[str, str]:
    translate = translations(language).gettext
    return {channel: CHANNELS[channel].label.translated(translate) for channel in (*PERSONAL_CHANNELS, BROADCAST)}
