"""The languages that Tocsin writes and speaks."""

from typing import Literal, get_args

Language = Literal["en", "is", "no", "sv", "id"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

_OTHER_NAMES: dict[Language, tuple[str, ...]] = {
    "en": ("eng", "english", "enska", "engelsk", "engelska", "inggris"),
    "is": ("isl", "ice", "icelandic", "íslenska", "islenska", "islandsk", "isländska"),
    "no": ("nb", "nn", "nor", "nob", "norwegian", "norsk", "bokmål", "nynorsk", "norska"),
    "sv": ("swe", "swedish", "svenska", "svensk", "sænska"),
    "id": ("ind", "indonesian", "indonesia", "bahasa indonesia"),
}


def language_named(name: str) -> Language | None:
    """The language meant by a code, a locale such as `nb-NO`, or a name such as `Svenska`."""
    wanted = name.strip().casefold().replace("_", "-").partition("-")[0]
    return next((code for code, names in _OTHER_NAMES.items() if wanted == code or wanted in names), None)
