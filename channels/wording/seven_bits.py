"""Text for a device that shows only printable ASCII, on one line."""

import unicodedata

from anyascii import anyascii


def seven_bits(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = " ".join(map(_spelled_word, unicodedata.normalize("NFC", text).split()))
    return " ".join(text.split())


def _spelled_word(word: str) -> str:
    spelled = "".join(map(_spelled, word))
    return spelled.upper() if word.isupper() else spelled  # AEFING, not AeFING


def _spelled(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Cc":
        return " "
    parts, spelled = unicodedata.decomposition(character), anyascii(character)
    if parts.startswith("<fraction>"):  # or one and a half would read 11/2
        return f" {spelled}"
    if parts.startswith("<super>") and category == "No":  # or ten squared would read 102
        return f"^{spelled}"
    if parts.endswith(" 0338"):  # a struck-out sign would lose its stroke, and say the opposite
        return f"!{anyascii(unicodedata.normalize('NFD', character)[0])}"
    return spelled or ("" if category[0] in "MC" else "?")
