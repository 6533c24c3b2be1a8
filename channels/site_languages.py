"""Putting a site's own language folders to use, once their wording and reply words have passed the checks."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from channels.replies.reading import read_reply
from channels.replies.site_words import check_reply_words
from channels.wording.templates import invited_keyword
from config.languages.checks import read_site_folders
from config.languages.folder import MAIL_WORDS, PHRASES, BadLanguageFile, LanguageFolder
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
        for words in (*folder.mail.greetings, *folder.mail.sign_offs):
            reading = read_reply(words, sent_at=datetime.fromtimestamp(0, UTC), language=folder.code)
            if reading.is_yes or reading.may_withdraw or reading.meaning == "need_help":
                use_site_folders(())
                raise BadLanguageFile(folder.path / MAIL_WORDS, f"{words!r} reads as an answer, and would be set aside")
        for key, words in folder.phrases.items():
            if invited := invited_keyword(words):
                use_site_folders(())
                cause = f"{key}: {invited!r} invites a reply that carriers keep for opting out or help"
                raise BadLanguageFile(folder.path / PHRASES, cause)
