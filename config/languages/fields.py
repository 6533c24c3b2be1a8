"""Fields of pydantic models: a language's code, and a list of language folders."""

import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_settings import NoDecode

from config.languages.in_use import LANGUAGES, Language


class ListsLanguages:
    """Makes a field's JSON schema list the languages in use."""

    def __get_pydantic_json_schema__(self, _schema: Any, _handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        return {"type": "string", "enum": list(LANGUAGES)}


def _known(code: str) -> Language:
    if code not in LANGUAGES:
        raise ValueError(f"must be one of the languages {', '.join(LANGUAGES)}")
    return code


KnownLanguage = Annotated[Language, AfterValidator(_known), ListsLanguages()]


def listed_folders(given: object) -> list[Path]:
    """The setting `language_folders`. As text it lists folders the way that PATH does."""
    names = given.split(os.pathsep) if isinstance(given, str) else given
    if not isinstance(names, list) or not all(isinstance(name, str | Path) and str(name).strip() for name in names):
        raise ValueError('must list folders, such as ["languages"]')
    return [Path(name) for name in names]


LanguageFolders = Annotated[list[Path], NoDecode, BeforeValidator(listed_folders)]
