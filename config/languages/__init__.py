"""The languages: one folder of data for each, and the code that reads and checks such folders."""

from config.languages.in_use import FALLBACK, LANGUAGES, Language, from_languages, language_named, pack_of

__all__ = ["FALLBACK", "LANGUAGES", "Language", "from_languages", "language_named", "pack_of"]
