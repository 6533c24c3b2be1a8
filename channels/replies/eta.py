"""Reading a time of arrival: minutes, hours, a range or a time of day."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from channels.replies.kinds import Kind
from channels.replies.phrase_index import Phrases
from channels.replies.vocabulary import amounts, time_words
from channels.replies.words import PAUSE, is_digits

LONGEST_ETA = 12 * 60
_FURTHEST_AWAY = 90
_NEAR = 45
_JUST_PAST = 3 * 60
_LONGEST_WITHOUT_UNIT = 180
_WIDEST_RANGE = 4  # times its lower bound, so that "1 - 20 min" stays an answer and an ETA

_FRACTION = re.compile(r"([0-9])([.,/⁄])(25|75|5|2|4)")
_DECIMAL = re.compile(r"[0-9]+[.,][0-9]")
_HOURS_AND_MINUTES = re.compile(r"0?[01][:.][0-9]{2}")
_TIME_OF_DAY = re.compile(r"([0-9]{1,2})(?:[:.]?([0-9]{2}))?")


class Eta(NamedTuple):
    kind: Kind  # one of TIMES
    minutes: int
    end: int


def eta_at(words: Sequence[str], start: int, sent_at: datetime) -> Eta | None:
    """Read the ETA that begins at `start`. A lone number is none: it may be an answer."""
    leads, place = _leads(words, start)
    if place >= len(words):
        return None
    eta = _duration(words, place)
    if not eta and not leads & {time_words("within"), time_words("give_me")}:
        eta = _clock(words, place, sent_at, announced=bool(leads & {time_words("at"), time_words("around")}))
        if eta and time_words("at") not in leads and eta.end == place + 1 and _may_be_a_length(words[place], eta):
            eta = eta._replace(kind=Kind.VAGUE_TIME)
    if not eta and time_words("at") not in leads:
        eta = _without_unit(words, place, announced=bool(leads)) or _ish(words, place, sent_at)
    if not eta:
        vague = _DECIMAL.fullmatch(words[place]) or _HOURS_AND_MINUTES.fullmatch(words[place])
        return Eta(Kind.VAGUE_TIME, 0, place + 1) if vague else None
    if (end := _skip(time_words("lasting"), words, eta.end)) > eta.end:
        return Eta(Kind.FAR_TIME, eta.minutes, end)  # "1 Stunde unterwegs" is how long they are out.
    away, end = time_words("away").at(words, eta.end)
    end = _skip(time_words("afterward"), words, _skip(time_words("ish"), words, end))
    if eta.kind is not Kind.VAGUE_TIME and eta.minutes > (_FURTHEST_AWAY if away else LONGEST_ETA):
        return Eta(Kind.FAR_TIME, eta.minutes, end)  # "Six hours away" is why they are not coming.
    if eta.kind is Kind.DURATION and (time_words("give_me") in leads or (away and eta.minutes > _NEAR)):
        return Eta(Kind.DISTANCE, eta.minutes, end)
    return eta._replace(end=end)


def _may_be_a_length(word: str, clock: Eta) -> bool:
    """To some, "around 10" and "0:20" are minutes, and to others a time of day."""
    if _HOURS_AND_MINUTES.fullmatch(word):
        return len(word) == len("0:20") or not 0 <= clock.minutes <= _FURTHEST_AWAY
    return len(word) <= 2


def _ish(words: Sequence[str], start: int, sent_at: datetime) -> Eta | None:
    """Read "20ish", unless it is as likely an hour."""
    minutes = plausible_minutes(words[start])
    if not minutes or not time_words("ish").at(words, start + 1)[0]:
        return None
    hour = _time_of_day(words, start, sent_at, announced=True) if minutes <= 12 else None
    vague = hour and (minutes % 5 or 0 <= hour.minutes <= _FURTHEST_AWAY)
    return Eta(Kind.VAGUE_TIME if vague else Kind.DURATION, minutes, start + 1)


def plausible_minutes(word: str) -> int | None:
    """Return a lone number as minutes, if anyone would write minutes so."""
    return int(word) if is_digits(word) and len(word) <= 3 and 0 < int(word) <= _LONGEST_WITHOUT_UNIT else None


def _skip(phrases: Phrases[bool], words: Sequence[str], start: int) -> int:
    return phrases.at(words, start)[1]


def _past_full_stop(words: Sequence[str], start: int) -> int:
    """Step over the stop that ends an abbreviation, as in "kl. 15:20" and "1 hr. 20 min"."""
    return start + 1 if PAUSE in words[start : start + 1] else start


def _leads(words: Sequence[str], start: int) -> tuple[set[Phrases[bool]], int]:
    """Return which sorts of word lead up to the time, as in "in about", and where they end."""
    leads = set()
    for lead in (
        time_words("give_me"),
        time_words("about"),
        time_words("around"),
        time_words("within"),
        time_words("at"),
        time_words("about"),
        time_words("around"),
    ):
        found, start = lead.at(words, start)
        if found:
            leads.add(lead)
            start = _past_full_stop(words, start) if lead in (time_words("at"), time_words("about")) else start
    return leads, start


def _number(words: Sequence[str], start: int) -> tuple[float | None, int]:
    word = words[start] if start < len(words) else ""
    if is_digits(word) and len(word) <= 3:
        following = words[start + 1] if start + 1 < len(words) else ""
        return (int(word) + 0.5, start + 2) if following in ("1/2", "1⁄2") else (int(word), start + 1)
    if fraction := _FRACTION.fullmatch(word):
        left, sign, right = fraction.groups()
        return float(f"{left}.{right}") if sign in ".," else int(left) / int(right), start + 1
    tens, end = amounts("numbers").at(words, start)
    if tens and tens >= 20 and tens % 10 == 0:
        ones, further = amounts("numbers").at(words, _skip(time_words("and"), words, end))
        if ones and ones < 10:
            return tens + ones, further
    return tens, end


def _upper_bound(words: Sequence[str], start: int) -> tuple[float | None, int]:
    lower, end = _number(words, start)
    if lower and (after := _skip(time_words("to"), words, end)) > end:
        upper, further = _number(words, after)
        if upper and lower < upper <= lower * _WIDEST_RANGE:
            return upper, further
    return lower, end


def _length(words: Sequence[str], start: int) -> tuple[float | None, int]:
    minutes, end = amounts("durations").at(words, start)
    if minutes:
        return minutes, end
    amount, end = _upper_bound(words, start)
    if amount is None:
        return None, start
    if (after := _skip(time_words("minutes"), words, end)) > end:
        return (amount, after) if amount == int(amount) else (None, start)  # "1,5 min" may be a yes and 5.
    if (after := _skip(time_words("hours"), words, end)) == end:
        return None, start
    resumes = _past_full_stop(words, after)
    rest, further = _number(words, _skip(time_words("and"), words, resumes))
    if rest and rest < 60:
        unit_end = _skip(time_words("minutes"), words, further)
        # "1h30" needs no second unit, but "1 jam 15" may be a yes for 15 o'clock.
        if unit_end > further or (rest >= 10 and resumes == after and not time_words("at").at(words, end)[0]):
            return amount * 60 + rest, unit_end
    return amount * 60, after


def _duration(words: Sequence[str], start: int) -> Eta | None:
    minutes, end = _length(words, start)
    if minutes is None:
        return None
    if (after := _skip(time_words("to"), words, end)) > end:
        upper, further = _length(words, after)
        if upper and upper > minutes:
            minutes, end = upper, further
    return Eta(Kind.DURATION, math.ceil(minutes), end)


def _without_unit(words: Sequence[str], start: int, *, announced: bool) -> Eta | None:
    """Read "in 10" or "10-15"."""
    amount, end = _upper_bound(words, start)
    if not amount or amount > _LONGEST_WITHOUT_UNIT or amount != int(amount):
        return None
    if is_digits(words[start]):
        certain = announced or (end > start + 1 and int(words[start]) >= 5)
    else:
        certain = announced and amount % 5 == 0  # Small number words are other words too: "to", "en".
    return Eta(Kind.DURATION, math.ceil(amount), end) if certain else None


def _clock(words: Sequence[str], start: int, sent_at: datetime, *, announced: bool) -> Eta | None:
    eta = _time_of_day(words, start, sent_at, announced=announced)
    if eta and eta.end < (after := _skip(time_words("to"), words, eta.end)) < len(words):
        upper = _time_of_day(words, after, sent_at, announced=announced)
        if upper:  # A wide range is when they are free, and not when they arrive.
            narrow = eta.kind is Kind.CLOCK and 0 <= upper.minutes - eta.minutes <= 30
            return upper if narrow else upper._replace(kind=Kind.FAR_TIME)
    return eta


def _time_of_day(words: Sequence[str], start: int, sent_at: datetime, *, announced: bool) -> Eta | None:
    written = _TIME_OF_DAY.fullmatch(words[start])
    if not written:
        return None
    am, end = time_words("am").at(words, start + 1)
    pm, end = time_words("pm").at(words, end)
    hour, minute = int(written[1]), int(written[2] or 0)
    if not (announced or am or pm or len(words[start]) >= 4) or hour > 24 or minute > 59:
        return None
    if (am or pm) and hour <= 12:
        hours = [hour % 12 + (12 if pm else 0)]
    elif hour > 12 or written[1].startswith("0"):
        hours = [hour % 24]
    else:
        hours = [hour % 12, hour % 12 + 12]
    nearest = min(offset for offset in _offsets(hours, minute, sent_at) if offset >= -_JUST_PAST)
    return Eta(Kind.CLOCK if nearest >= 0 else Kind.FAR_TIME, nearest, end)


def _offsets(hours: Sequence[int], minute: int, sent_at: datetime) -> Iterable[int]:
    """Yield the real minutes from the reply to each moment near it at which a clock shows that time."""
    sent = sent_at.replace(second=0, microsecond=0)
    for days in (-1, 0, 1):
        for hour in hours:
            moment = (sent + timedelta(days=days)).replace(hour=hour, minute=minute)
            # The hour that repeats when summer time ends: its first pass, unless that is over.
            first, second = (moment.replace(fold=fold).astimezone(UTC) - sent.astimezone(UTC) for fold in (0, 1))
            yield (first if first >= timedelta(0) else second) // timedelta(minutes=1)
