"""Secrets that systemd hands over as files, each named like its setting."""

from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from config.refusals import Invalid

LARGEST = 64 * 1024
# `LoadCredential=tocsin:FOLDER` puts this before the name of each file in the folder.
PREFIX = "tocsin_"


def read_credentials(folder: Path, keys: Collection[str]) -> dict[str, Any]:
    """In the shape of the settings file. Files that resemble no setting, such as a certificate, are left alone."""
    found: dict[str, Any] = {}
    try:
        for file in sorted(folder.iterdir()):
            key = file.name.removeprefix(PREFIX)
            if key in keys:
                *sections, name = key.split(".")
                table = found
                for section in sections:
                    table = table.setdefault(section, {})
                table[name] = read_secret(file, key)
            elif near := get_close_matches(key.lower(), keys, n=1, cutoff=0.8):
                raise Invalid(key, f"The credential {file} names no setting. The nearest is {near[0]}")
    except OSError as error:
        raise Invalid("credentials", f"Cannot read the credentials at {error.filename}: {error.strerror}") from None
    return found


def read_secret(file: Path, key: str) -> str:
    with file.open("rb") as stream:
        content = stream.read(LARGEST + 1)
    if len(content) > LARGEST:
        raise Invalid(key, f"The credential {file} is over 64 KB")
    try:
        secret = content.decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError:
        raise Invalid(key, f"The credential {file} is not UTF-8 text") from None
    if not secret:  # taken as unset, an empty database_url would quietly open another database
        raise Invalid(key, f"The credential {file} is empty")
    return secret
