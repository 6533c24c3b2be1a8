"""Reading a site's language folders, and refusing whatever would fail or mislead later, when a message is sent."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from string import Formatter

from msgspec.structs import asdict

from config.languages.catalogue import catalogue_faults
from config.languages.folder import (
    ABOUT,
    CATALOGUE,
    CODE,
    DUTY_WORDS,
    MAIL_WORDS,
    PHRASES,
    REPLIES,
    SAYINGS,
    SHEETS,
    BadLanguageFile,
    LanguageFolder,
)
from config.languages.in_use import BUILT_IN_FOLDERS

_REFERENCE = BUILT_IN_FOLDERS[0]  # the fallback, which has every key
_FILES = (ABOUT, PHRASES, SHEETS, DUTY_WORDS, MAIL_WORDS, SAYINGS, CATALOGUE)
_LOOKS_LIKE_DATA = re.compile(r"[^.].*\.(toml|po)(\.txt)?", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_MOST_NAMED = 8


def read_site_folders(paths: Iterable[Path]) -> list[LanguageFolder]:
    """Each path holds a folder for each language. Every file is read here, so none can fail later."""
    folders: list[LanguageFolder] = []
    for folder in (folder for path in paths for folder in _folders_in(path)):
        check_folder(folder, [*BUILT_IN_FOLDERS, *folders])
        folders.append(folder)
    return folders


def check_folder(folder: LanguageFolder, earlier: Sequence[LanguageFolder]) -> None:
    """The first folder of a language must be complete. Later ones hold only what they change."""
    own = [one for one in earlier if one.code == folder.code]
    for file in _listed(folder.path):
        if _LOOKS_LIKE_DATA.fullmatch(file.name) and file.name not in _FILES and not REPLIES.fullmatch(file.name):
            raise BadLanguageFile(file, f"is not a file of a language. Those are {', '.join(_FILES)} and replies.toml")
    for name, faults in (
        (ABOUT, _about_faults(folder, earlier, is_first=not own)),
        (ABOUT, _dictation_faults(folder, own)),
        (PHRASES, _phrase_faults(folder, own)),
        (SHEETS, _sheet_faults(folder)),
        (DUTY_WORDS, _duty_faults(folder)),
        (MAIL_WORDS, _mail_faults(folder)),
        (SAYINGS, _saying_faults(folder)),
        (CATALOGUE, catalogue_faults(folder.catalogue)),
    ):
        if fault := next(faults, None):
            raise BadLanguageFile(folder.path / name, fault)
    if not folder.replies and not own:
        raise BadLanguageFile(folder.path / "replies.toml", "a new language needs reply words, so that a no is read")


def unknown_key(key: str, known: Collection[str]) -> str:
    return f"there is no {key!r}. The nearest is {get_close_matches(key, known, n=1, cutoff=0)[0]!r}"


def _listed(path: Path) -> list[Path]:
    try:
        return sorted(path.iterdir())
    except OSError as error:
        raise BadLanguageFile(path, f"this language folder cannot be read: {error.strerror}") from None


def _folders_in(path: Path) -> Iterator[LanguageFolder]:
    for entry in _listed(path):
        if entry.name in _FILES or REPLIES.fullmatch(entry.name):
            raise BadLanguageFile(entry, "belongs one level down, in a folder named by its language's code")
        if (entry.is_dir() or CODE.fullmatch(entry.name)) and not entry.name.startswith((".", "_")):
            if not CODE.fullmatch(entry.name):
                raise BadLanguageFile(entry, "a language's folder is named by its code: two or three small letters")
            yield LanguageFolder(entry)


def _about_faults(folder: LanguageFolder, earlier: Sequence[LanguageFolder], is_first: bool) -> Iterator[str]:
    about = folder.about
    if is_first and not (about.name.strip() and about.locale):
        yield "a new language needs a name and a locale"
    if about.locale and not re.fullmatch(r"[a-z]{2,3}(-[A-Za-z0-9]{2,8})*", about.locale):
        yield f"locale {about.locale!r} must look like en-GB"
    for code in about.calling_codes:
        if not re.fullmatch("[1-9][0-9]{0,2}", code):
            yield f"calling code {code!r} must be one to three digits, with no plus"
    for provider, voice in about.voices.items():
        if provider not in _REFERENCE.about.voices:
            yield f"in [voices], {unknown_key(provider, _REFERENCE.about.voices)}"
        if not voice.strip() or _CONTROL.search(voice):
            yield f"voices.{provider} must name a voice"
    for words in about.inviting.values():
        yield from (f"in [inviting], {word!r} is not a word" for word in words if not re.fullmatch(r"\w+\*?", word))
    names = {name.casefold() for name in (about.name, *about.other_names) if name}
    for other in (one for one in earlier if one.code != folder.code):
        taken = {name.casefold() for name in (other.code, other.about.name, *other.about.other_names)}
        yield from (f"{name!r} already names the language {other.code}" for name in sorted(names & taken))
    directions: dict[str, str] = {}
    for one in (*earlier, folder):
        for direction, words in one.about.compass.items():
            for word in words:
                if (meant := directions.setdefault(word.upper(), direction)) != direction:
                    yield f"{word!r} cannot mean {direction}: it already means {meant}"


def _dictation_faults(folder: LanguageFolder, own: Sequence[LanguageFolder]) -> Iterator[str]:
    about, reference = folder.about, _REFERENCE.about.dictation
    if about.spelling_alphabet and len(set(about.spelling_alphabet)) != 26:
        yield "spelling_alphabet must list 26 different words, for A to Z"
    for word in (*about.spelling_alphabet, *about.dictation.values()):
        if not re.fullmatch(r"[^\W\d_][^\d\\]*", word) or _CONTROL.search(word):
            yield f"{word!r} is not a word that a voice can say"
    yield from (f"in [dictation], {unknown_key(key, reference)}" for key in about.dictation if key not in reference)
    given = {key for one in (*own, folder) for key in one.about.dictation}
    if given and (missing := [key for key in reference if key not in given]):
        yield f"[dictation] needs all its words or none. Missing: {', '.join(missing)}"


def _phrase_faults(folder: LanguageFolder, own: Sequence[LanguageFolder]) -> Iterator[str]:
    reference = _REFERENCE.phrases
    for key, words in folder.phrases.items():
        if key not in reference:
            yield unknown_key(key, reference)
        elif fault := _wording_fault(words, reference[key]):
            yield f"{key} {fault}"
    phrases = {key: words for one in (*own, folder) for key, words in one.phrases.items()}
    if missing := [key for key in reference if key not in phrases]:
        more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
        yield f"a new language needs every phrase. Missing: {', '.join(missing[:_MOST_NAMED])}{more}"
    elif phrases["remark.drill"] == phrases["remark.live"]:
        yield "remark.drill and remark.live are the same, so a drill would look real"


def _wording_fault(words: str, reference: str) -> str | None:
    try:
        parts = list(Formatter().parse(words))
    except ValueError:
        return "has a brace without its partner. Write a field as {name}, and a brace itself twice"
    fields, wanted = {part[1] for part in parts} - {None}, _fields(reference)
    if unknown := sorted(map(str, fields - wanted)):
        return f"has the unknown field {{{unknown[0]}}}. Its fields are: {', '.join(sorted(wanted)) or 'none'}"
    if missing := sorted(wanted - fields):
        return f"lacks the field {{{missing[0]}}}"
    if any(form or conversion for _, _, form, conversion in parts):
        return "has a field with a format. Write only its name between the braces"
    if _CONTROL.search(words):
        return "holds a line break or another control character"
    if (reference and not words.strip()) or (re.search(r"\w", reference) and not any(map(str.isalnum, words))):
        return f"has no words. In English it is {reference!r}"
    keys, offered = re.findall("[0-9]", reference), re.findall("[0-9]", words)
    if keys and offered and offered != keys:  # speech may spell the numbers out, and then they cannot be checked
        return f"must offer the keys {', '.join(keys)}, in that order and with no other digit"
    return None


def _fields(words: str) -> set[str]:
    return set(re.findall(r"\{(\w+)\}", words))


def _sheet_faults(folder: LanguageFolder) -> Iterator[str]:
    columns = _REFERENCE.sheets.headers
    named = (*folder.sheets.headers, *folder.sheets.loose_headers)
    yield from (unknown_key(column, columns) for column in named if column not in columns)
    hints = _REFERENCE.sheets.hints
    yield from (unknown_key(hint, hints) for hint in folder.sheets.hints if hint not in hints)


def _duty_faults(folder: LanguageFolder) -> Iterator[str]:
    for key, phrases in asdict(folder.duty).items():
        if not all(any(map(str.isalnum, phrase)) for phrase in phrases):
            yield f"{key} has an entry without a word"


def _mail_faults(folder: LanguageFolder) -> Iterator[str]:
    for key, phrases in asdict(folder.mail).items():
        for phrase in phrases:
            if not re.fullmatch(r"[^\W\d_][^\d:*]*", phrase) or _CONTROL.search(phrase):
                yield f"in {key}, {phrase!r} must begin with a letter, and have no digit, colon or star"
            if key in ("about_the_mail", "small_print") and len(phrase) < 4:
                yield f"in {key}, {phrase!r} would match too many words. Give at least four letters"
            if key == "automatic_subjects" and phrase.casefold() in ("re", "sv", "aw", "svar", "fw", "fwd"):
                yield f"in {key}, {phrase!r} begins the subject of people's own replies, which would go unread"


def _saying_faults(folder: LanguageFolder) -> Iterator[str]:
    for key, texts in folder.sayings.items():
        if key not in _REFERENCE.sayings:
            yield unknown_key(key, _REFERENCE.sayings)
        if not texts or any(re.search("[{}]", text.replace("{minutes}", "")) for text in texts):
            yield f"{key} must list one or more texts, whose only field is {{minutes}}"
