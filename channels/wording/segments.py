"""How many segments a carrier makes of a text (3GPP TS 23.038 and 23.040)."""

_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_EXTENSION = frozenset("\f^{}\\[~]|€")
_GSM7 = _BASIC | _EXTENSION


def is_gsm7(text: str) -> bool:
    return _GSM7.issuperset(text)


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def count_segments(text: str) -> int:
    """An empty text still costs one segment."""
    if is_gsm7(text):
        return _pack([2 if character in _EXTENSION else 1 for character in text], alone=160, joined=153)
    return _pack([2 if character > "\uffff" else 1 for character in text], alone=70, joined=67)


def _pack(widths: list[int], alone: int, joined: int) -> int:
    if sum(widths) <= alone:
        return 1
    segments, used = 1, 0
    for width in widths:
        # An escape sequence or a surrogate pair is never split between segments, so dividing would undercount.
        if used + width > joined:
            segments, used = segments + 1, 0
        used += width
    return segments
