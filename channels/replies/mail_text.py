"""The words of a reply by mail that are its answer: no quotes, greeting, signature or disclaimer."""

import re
from collections.abc import Callable

from channels.replies.mail_quotes import without_quotes
from channels.replies.mail_words import mail_patterns
from policies.exchange.reply import Reading

_CONTACT = re.compile(r"\w@\w|https?:|www\.|\d[\d ()-]{5,}\d|\b(112|911|999)\b|\|")
SHORTEST_DISCLAIMER = 50  # characters
MOST_LINES_READ = 40  # of a signature; each costs a reading


def own_words(text: str, sent: str, name: str, read: Callable[[str], Reading]) -> str:
    """`sent` is the mail that it answers, and `name` the sender's. A signature ends where a quote begins."""
    kept: list[str] = []
    budget = iter(range(MOST_LINES_READ))

    def read_some(line: str) -> Reading:
        return Reading("unclear") if next(budget, None) is None else read(line)

    for passage in re.split(r"(?m)^>$", "\n".join(without_quotes(text, sent))):
        lines, is_signed = _without_small_print(passage).splitlines(), False
        for line in filter(None, lines):
            if line == "--" or _is_sign_off(line) or (kept and _is_name(line, name)):
                is_signed = True
            elif _is_afterthought(line, read_some) if is_signed else not mail_patterns().greeting.fullmatch(line):
                kept.append(line)
    return "\n".join(line for line in kept if line.strip("-_=* "))


def _without_small_print(passage: str) -> str:
    """A disclaimer may follow the answer with no empty line, so short lines at a paragraph's start are kept."""
    paragraphs = []
    about_the_mail, small_print = mail_patterns().about_the_mail, mail_patterns().small_print
    for paragraph in passage.split("\n\n"):
        lines = paragraph.splitlines()
        marked = (n for n, line in enumerate(lines) if about_the_mail.search(line) or small_print.search(line))
        start = next((n for n in marked if len(lines[n]) > 40 or lines[n].isupper()), len(lines))
        rest = " ".join(lines[start:])
        is_small_print = len(rest) >= SHORTEST_DISCLAIMER and about_the_mail.search(rest) and small_print.search(rest)
        paragraphs += lines[:start] if is_small_print else lines
    return "\n".join(paragraphs)


def _is_sign_off(line: str) -> bool:
    return all(mail_patterns().sign_off.fullmatch(part.strip(" ,.!")) for part in re.split(r" / ", line))


def _is_name(line: str, name: str) -> bool:
    return line.strip("-/*,. ").casefold() in (name.casefold(), *name.casefold().split()[:1])


def _is_afterthought(line: str, read: Callable[[str], Reading]) -> bool:
    """Whether a line below the signature's start may change the answer. Titles and addresses do not."""
    if mail_patterns().postscript.match(line):
        return True
    words = re.findall(r"[^\W\d]{4,}", line)
    is_title = len(words) > 1 and all(word.istitle() for word in words)
    if is_title or _CONTACT.search(line):
        return False
    reading = read(line)
    return reading.may_withdraw or reading.meaning == "need_help" or reading.eta_minutes is not None
