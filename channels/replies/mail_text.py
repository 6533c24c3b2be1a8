"""The words of a reply by mail that are its answer: no quotes, greeting, signature or disclaimer."""

import re
from collections.abc import Callable

from channels.replies.mail_quotes import without_quotes
from policies.exchange.reply import Reading

_GREETING = re.compile(
    r"(hi|hello|dear all|hæ|halló|sæl|sæll|hei|hej|halo|hai|hallo|moin)( all| team| tocsin)?[,.!]?", re.I
)
_SIGN_OFF = re.compile(
    r"((best|kind|warm|with) )*(regards|wishes)|best|br|cheers|sincerely|(með )?(bestu |kær )?kveðj[au]r?|kv|mbk|mvh"
    r"|(med )?(vennlig |beste )?hilsen|(med )?(vänliga? )?hälsning(ar)?|salam|hormat saya"
    r"|(med )?venlig hilsen|(mit )?(freundlichen?|viele|beste) grü(ß|ss)en?|gru(ß|ss)|mfg|vg"
    r"|(sent|sendt|skickat|dikirim) (from|with|fra|från|frá|úr|dari) .{0,30}"
    r"(phone|ipad|android|outlook|mail|galaxy|windows).{0,60}|\w+ outlook \w+ (ios|android).{0,60}",
    re.I,
)
_ABOUT_THE_MAIL = re.compile(r"mail|e-?post|message|tölvupóst|melding|meddelande|mejl|pesan|nachricht|disclaimer", re.I)
_SMALL_PRINT = re.compile(
    r"confidential|intended (only|solely|recipient|for)|privileged|viruses|before printing|trúnað|fyrirvar"
    r"|konfiden[st]i|taushets|personuppgift|sekretess|rahasia|vertraulich|fortrolig",
    re.I,
)
_POSTSCRIPT = re.compile(r"(p\.? ?s|e\.s|n\.?b)\b", re.I)
_CONTACT = re.compile(r"\w@\w|https?:|www\.|\d[\d ()-]{5,}\d|\b(112|911|999)\b|\|")
SHORTEST_DISCLAIMER = 50  # characters


def own_words(text: str, sent: str, name: str, read: Callable[[str], Reading]) -> str:
    """`sent` is the mail that it answers, and `name` the sender's. A signature ends where a quote begins."""
    kept: list[str] = []
    for passage in re.split(r"(?m)^>$", "\n".join(without_quotes(text, sent))):
        lines, is_signed = _without_small_print(passage).splitlines(), False
        for line in filter(None, lines):
            if line == "--" or _is_sign_off(line) or (kept and _is_name(line, name)):
                is_signed = True
            elif _is_afterthought(line, read) if is_signed else not _GREETING.fullmatch(line):
                kept.append(line)
    return "\n".join(line for line in kept if line.strip("-_=* "))


def _without_small_print(passage: str) -> str:
    """A disclaimer may follow the answer with no empty line, so short lines at a paragraph's start are kept."""
    paragraphs = []
    for paragraph in passage.split("\n\n"):
        lines = paragraph.splitlines()
        marked = (n for n, line in enumerate(lines) if _ABOUT_THE_MAIL.search(line) or _SMALL_PRINT.search(line))
        start = next((n for n in marked if len(lines[n]) > 40 or lines[n].isupper()), len(lines))
        rest = " ".join(lines[start:])
        is_small_print = len(rest) >= SHORTEST_DISCLAIMER and _ABOUT_THE_MAIL.search(rest) and _SMALL_PRINT.search(rest)
        paragraphs += lines[:start] if is_small_print else lines
    return "\n".join(paragraphs)


def _is_sign_off(line: str) -> bool:
    return all(_SIGN_OFF.fullmatch(part.strip(" ,.!")) for part in re.split(r" / ", line))


def _is_name(line: str, name: str) -> bool:
    return line.strip("-/*,. ").casefold() in (name.casefold(), *name.casefold().split()[:1])


def _is_afterthought(line: str, read: Callable[[str], Reading]) -> bool:
    """Whether a line below the signature's start may change the answer. Titles and addresses do not."""
    if _POSTSCRIPT.match(line):
        return True
    words = re.findall(r"[^\W\d]{4,}", line)
    is_title = len(words) > 1 and all(word.istitle() for word in words)
    if is_title or _CONTACT.search(line):
        return False
    reading = read(line)
    return reading.may_withdraw or reading.meaning == "need_help" or reading.eta_minutes is not None
