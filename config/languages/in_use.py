"""The languages of this process: the built-in ones, and those of the site's folders once a command has read them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar, cast

from config.languages.folder import CODE, LanguageFolder

Function = TypeVar("Function", bound=Callable[..., object])
Language = str  # a code, which is the name of the language's folder

FALLBACK: Language = "en"
BUILT_IN_PATH = Path(__file__).parent
BUILT_IN_FOLDERS = sorted(
    (LanguageFolder(path) for path in BUILT_IN_PATH.iterdir() if CODE.fullmatch(path.name)),
    key=lambda folder: (folder.code != FALLBACK, folder.code),
)


class Pack:
    """All of one language. A later folder replaces the phrases and voices of an earlier one, and adds to its lists."""

    def __init__(self, folders: Sequence[LanguageFolder]) -> None:
        self.folders = folders
        self.code = folders[0].code

    @cached_property
    def name(self) -> str:
        return next(folder.about.name for folder in reversed(self.folders) if folder.about.name)

    @cached_property
    def locale(self) -> str:
        return next(folder.about.locale for folder in reversed(self.folders) if folder.about.locale)

    @cached_property
    def voices(self) -> dict[str, str]:
        return {provider: voice for folder in self.folders for provider, voice in folder.about.voices.items()}

    @cached_property
    def spelling_alphabet(self) -> list[str]:
        return next((one.about.spelling_alphabet for one in reversed(self.folders) if one.about.spelling_alphabet), [])

    @cached_property
    def dictation(self) -> dict[str, str]:
        return {key: word for folder in self.folders for key, word in folder.about.dictation.items()}

    @cached_property
    def phrases(self) -> dict[str, str]:
        return {key: words for folder in self.folders for key, words in folder.phrases.items()}

    @cached_property
    def sayings(self) -> dict[str, list[str]]:
        return {key: texts for folder in self.folders for key, texts in folder.sayings.items()}

    @cached_property
    def catalogues(self) -> list[str]:
        return [folder.catalogue for folder in self.folders if folder.catalogue.strip()]


LANGUAGES: dict[Language, Pack] = {}  # changed in place, by `use_site_folders` alone
_forgetters: list[Callable[[], None]] = []


def use_site_folders(folders: Sequence[LanguageFolder]) -> None:
    """Replace the site's folders with these, which have been checked."""
    every = [*BUILT_IN_FOLDERS, *folders]
    LANGUAGES.clear()
    LANGUAGES.update({one.code: Pack([folder for folder in every if folder.code == one.code]) for one in every})
    for forget in _forgetters:
        forget()


def site_folders() -> list[LanguageFolder]:
    return [folder for folder in folders_in_use() if folder not in BUILT_IN_FOLDERS]


def folders_in_use() -> Iterator[LanguageFolder]:
    return (folder for pack in LANGUAGES.values() for folder in pack.folders)


def from_languages(build: Function) -> Function:
    """Cache what a function builds from the languages, until they change."""
    cached = cache(build)
    forget_with_languages(cached.cache_clear)
    return cast(Function, cached)


def forget_with_languages(clear_cache: Callable[[], None]) -> None:
    _forgetters.append(clear_cache)


def pack_of(language: Language) -> Pack:
    """A stored person or plan may name a language whose folder has gone. They get the fallback."""
    return LANGUAGES.get(language) or LANGUAGES[FALLBACK]


def voice_of(language: Language, provider: str, chosen: str | None = None) -> tuple[str, str]:
    """The locale and voice in which a provider speaks a language. With no voice for it, the fallback's speaks."""
    pack = pack_of(language)
    if chosen and pack.code == language:
        return pack.locale, chosen
    pack = pack if provider in pack.voices else LANGUAGES[FALLBACK]
    return pack.locale, pack.voices[provider]


def language_named(name: str) -> Language | None:
    """The language meant by a code, a locale such as `nb-NO`, or a name such as `Svenska`."""
    wanted = name.strip().casefold()
    return _codes_by_name().get(wanted) or _codes_by_name().get(wanted.replace("_", "-").partition("-")[0])


@from_languages
def _codes_by_name() -> dict[str, Language]:
    names = {
        name.casefold(): folder.code
        for folder in folders_in_use()
        for name in (folder.about.name, *folder.about.other_names)
        if name
    }
    return names | {code: code for code in LANGUAGES}


use_site_folders(())
