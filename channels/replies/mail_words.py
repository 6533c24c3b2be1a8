"""Patterns for the words around an answer by mail, built from each language's `mail.toml`."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from config.languages import from_languages
from config.languages.folder import MailWords
from config.languages.in_use import folders_in_use

_DEVICE = "phone|ipad|android|outlook|mail|galaxy|windows"
_OUTLOOKS_OWN_LINE = r"\w+ outlook \w+ (ios|android).{0,60}"  # "Get Outlook for iOS" has this shape in each language


class MailPatterns(NamedTuple):
    greeting: re.Pattern[str]
    sign_off: re.Pattern[str]
    postscript: re.Pattern[str]
    about_the_mail: re.Pattern[str]
    small_print: re.Pattern[str]
    wrote: re.Pattern[str]
    automatic_subject: re.Pattern[str]


@from_languages
def mail_patterns() -> MailPatterns:
    def any_of(listed: Callable[[MailWords], Iterable[str]]) -> str:
        phrases = sorted({phrase for folder in folders_in_use() for phrase in listed(folder.mail)})
        return "(" + "|".join("[ -]?".join(map(re.escape, phrase.split())) for phrase in phrases) + ")"

    def pattern(source: str) -> re.Pattern[str]:
        return re.compile(source, re.IGNORECASE)

    sent_from = any_of(lambda words: words.sent_from) + f" .{{0,30}}({_DEVICE}).{{0,60}}"
    return MailPatterns(
        greeting=pattern(f"{any_of(lambda words: words.greetings)}( {any_of(lambda words: words.greeted)})?[,.!]?"),
        sign_off=pattern(f"{any_of(lambda words: words.sign_offs)}|{sent_from}|{_OUTLOOKS_OWN_LINE}"),
        postscript=pattern(rf"{any_of(lambda words: words.postscripts)}\b"),
        about_the_mail=pattern(any_of(lambda words: words.about_the_mail)),
        small_print=pattern(any_of(lambda words: words.small_print)),
        wrote=pattern(rf"\b{any_of(lambda words: words.wrote)}\b"),
        automatic_subject=pattern(f"{any_of(lambda words: words.automatic_subjects)} ?:"),
    )
