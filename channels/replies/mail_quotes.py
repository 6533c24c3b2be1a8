"""Setting aside what a reply quotes. It goes mainly by shape and by what we sent, so that it works in any language."""

import re

from channels.replies.mail_tokens import TOKEN
from channels.replies.mail_words import mail_patterns

LONGEST_LINE = 2000
SHORTEST_ECHO = 25  # characters: a shorter piece of our mail may be their own words too

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\ufeff\ufffc]")
_PICTURE = re.compile(r"\[(cid|image):[^]]*]")
_RULE = re.compile(r"[-_=]{5,}|-{2,} ?[^\W\d][\w ]{5,40} ?-{2,}")
_FIELD = re.compile(r"\*?[^\W\d][\w .-]{0,20}?\*? ?[:：]\*?( .*|)")
_ADDRESS = re.compile(r"\w@\w")
_DATE = re.compile(r"\b20\d\d\b|\b\d\d?[./-]\d\d?[./-]\d\d\b")
# Our token, and the personal link, which must not reach the log.
_OUR_MARKS = re.compile(
    rf"{TOKEN.pattern}|(/|%2F)a(/|%2F)[0-9a-f]{{12}}", re.IGNORECASE
)  # a link must not reach the log
_CHOICE = re.compile(r"\b\d=\w")


def without_quotes(text: str, sent: str) -> list[str]:
    """Returns the lines that the sender wrote, above, between or below the quotes. `sent` is our own mail's text."""
    lines = [" ".join(_PICTURE.sub("", line[:LONGEST_LINE]).split()) for line in _INVISIBLE.sub("", text).splitlines()]
    ours = [" ".join(line.split()) for line in sent.splitlines() if line.strip()]
    lines = _with_copy_marked(lines, ours)
    own: list[str] = []
    whole, follows_quote = " ".join(ours), False
    for line in lines:
        is_echo = line in ours or (len(line) >= SHORTEST_ECHO and line in whole) or _OUR_MARKS.search(line)
        choices = len(_CHOICE.findall(line))
        # A quote that was wrapped again may have lost its mark on the last words of a line.
        if line.startswith(">") or is_echo or choices > 1 or (follows_quote and choices and line in whole):
            if not follows_quote:
                _drop_introduction(own)
                own.append(">")
            follows_quote = True
        else:
            own.append(line)
            follows_quote = False
    return own


def _with_copy_marked(lines: list[str], ours: list[str]) -> list[str]:
    """Marks a copy that has no `>`, as Outlook makes: from its headers to the token on our mail's last line."""
    start = next((number for number in range(len(lines)) if _begins_copy(lines, number, ours)), None)
    if start is None:
        return lines
    # A token in the headers is the subject's, and ends nothing.
    ends = [n for n in range(start, len(lines)) if TOKEN.fullmatch(lines[n].strip("> []"))]
    is_footer = bool(ends) and any(line in ours for line in lines[start : ends[-1]])
    return [*lines[:start], ">", *(lines[ends[-1] + 1 :] if is_footer else ())]


def _begins_copy(lines: list[str], number: int, ours: list[str]) -> bool:
    line = lines[number]
    if not line or line.startswith(">"):
        return False
    block = [one for one in lines[number : number + 10] if one]
    if len(ours) > 1 and block[:2] == ours[:2]:
        return True
    fields = [one for one in block[:6] if _FIELD.fullmatch(one)]
    # The first field names the sender. Without this, "ETA: 20" just above the headers would be taken for one.
    names_sender = _ADDRESS.search(line) or not any(map(str.isdigit, line))
    is_followed = len(block) > 1 and _FIELD.fullmatch(block[1]) and (_DATE.search(block[1]) or _ADDRESS.search(line))
    return bool(line in fields and len(fields) >= 3 and names_sender and is_followed and _has_mail_marks(block))


def _has_mail_marks(block: list[str]) -> bool:
    """A signature has fields too, but no date or token among them."""
    fields = [one for one in block[:5] if _FIELD.fullmatch(one)]
    return any(_DATE.search(one) or TOKEN.search(one) for one in fields[1:3]) or bool(TOKEN.search(" ".join(fields)))


def _drop_introduction(own: list[str]) -> None:
    """Removes "On Monday, Tocsin wrote:" or a rule from the end. Gmail wraps the former over two lines."""
    while own and (not own[-1] or _RULE.fullmatch(own[-1])):
        own.pop()
    if not own or not own[-1].endswith((":", "：")):
        return
    last, before = own[-1], own[-2] if len(own) > 1 else ""
    if not _DATE.search(last) and _DATE.search(before) and len(before) > 30 and _ADDRESS.search(before + last):
        del own[-2:]
    elif _DATE.search(last) or _ADDRESS.search(last) or mail_patterns().wrote.search(last):
        del own[-1]
