import re
from io import StringIO

import pytest
from babel.messages.pofile import read_po

from config.languages import pack_of
from config.languages.update_catalogue import empty, template_strings, updated
from console.web.translations import LANGUAGE_COOKIE, console_languages, translations
from tests.console.pages.reading import words_of


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    """A stray percent sign counts too, since it would break the page."""
    return sorted(re.findall(r"%(?:\(\w+\)s)?|\{[^{}]*\}|[{}]", text))


@pytest.mark.parametrize("language", list(console_languages())[1:])
def test_every_template_string_is_translated_with_its_placeholders(language):
    (source,) = pack_of(language).catalogues
    assert updated(source) == source, f"Run: make translations CODE={language}"
    for message in filter(lambda one: one.id, read_po(StringIO(source))):
        assert not message.fuzzy, message.id
        for translated in forms(message.string):
            assert translated, message.id
            assert placeholders(translated) == placeholders(forms(message.id)[0]), message.id


def test_a_new_catalogue_lists_every_string_under_a_bare_header():
    source = updated(empty("sv"))
    assert source.startswith(empty("sv"))
    assert {one.id for one in read_po(StringIO(source))} == {one.id for one in template_strings()}
    assert 'msgid "Stand down"\nmsgstr ""\n' in source


@pytest.mark.parametrize(("count", "word"), [(1, "viðvörun"), (2, "viðvaranir"), (11, "viðvaranir"), (21, "viðvörun")])
def test_icelandic_counts_twenty_one_as_singular(count, word):
    assert translations("is").ngettext("%(num)s alarm", "%(num)s alarms", count) == f"%(num)s {word}"


@pytest.mark.parametrize(
    ("cookie", "accepted", "language"),
    [
        (None, "", "en"),
        (None, "is-IS,is;q=0.9,en;q=0.8", "is"),
        (None, "en-GB,is;q=0.5", "en"),
        (None, "xx, IS;q=0.5", "is"),
        ("is", "en", "is"),
        ("en", "is", "en"),
        ("xx", "is", "is"),
    ],
)
async def test_the_language_follows_the_cookie_and_then_the_browser(site, cookie, accepted, language):
    viewer = await site.browser("viewer")
    if cookie:
        viewer.cookies.set(LANGUAGE_COOKIE, cookie)
    response = await viewer.get("/", headers={"Accept-Language": accepted})
    assert f'<html lang="{language}">' in response.text
    assert {"en": "No incident is active", "is": "Ekkert atvik er í gangi"}[language] in words_of(response)
