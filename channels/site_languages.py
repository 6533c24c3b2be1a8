"""Putting a site's own language folders to use, once their wording and reply words have passed the checks."""

from collections.abc import Sequence
from pathlib import Path

from channels.replies.site_words import check_reply_words
from channels.wording.templates import invited_keyword
from config.languages.checks import read_site_folders
from config.languages.folder import PHRASES, BadLanguageFile, LanguageFolder
from config.languages.in_use import site_folders, use_site_folders
from config.loading import language_folders


def load_languages(config_file: Path | None) -> None:
    """Use the folders that the settings name. No other setting is read, so this needs no working site."""
    if (paths := language_folders(config_file)) or site_folders():
        use_site_languages(read_site_folders(paths))


def use_site_languages(folders: Sequence[LanguageFolder]) -> None:
    """After a refusal, only the built-in languages are in use."""
    if site_folders():
        use_site_folders(())
    check_reply_words(folders)
    use_site_folders(folders)
    for folder in folders:
        for key, words in folder.phrases.items():
            if invited := invited_keyword(words):
                use_site_folders(())
                cause = f"{key}: {invited!r} invites a reply that carriers keep for opting out or help"
                raise BadLanguageFile(folder.path / PHRASES, cause)
