"""A notice as a text message."""

import unicodedata
from functools import partial

from msgspec.structs import replace

from channels.briefing import Briefing, brief
from channels.kinds import KINDS, request_of
from channels.own_wording import own_lines, variables
from channels.phrases import mark_drill, phrase
from channels.segments import count_segments, utf16_length
from channels.shortening import clip, most_that_fits, shorten
from policies.notice import Notice
from policies.plan.schema import Plan

MAX_LENGTH = 1600  # providers refuse a longer message outright
LEAST_KEPT = 60  # of the operator's words: one more segment costs less than not saying what happened


def word_sms(plan: Plan, notice: Notice, link: str | None = None) -> str:
    briefing = brief(plan, notice)
    for templated in (True, False):
        sms = _within_segments(plan, notice, briefing, link, templated)
        if utf16_length(sms) <= MAX_LENGTH:
            return sms
    return _within_max_length(plan, notice, briefing, link)


def _within_segments(plan: Plan, notice: Notice, briefing: Briefing, link: str | None, templated: bool) -> str:
    def worded(keep: int, listed: int) -> str:
        shortened = replace(briefing, text=shorten(briefing.text, keep), note=shorten(briefing.note, keep))
        return _joined(notice, _lines(plan, notice, shortened, listed, templated), link)

    def fits(sms: str, segments: int) -> bool:
        return count_segments(sms) <= segments and utf16_length(sms) <= MAX_LENGTH

    longest, gaps = max(len(briefing.text), len(briefing.note)), len(briefing.shortfalls)
    if fits(whole := worded(longest, gaps), plan.sms.max_segments):
        return whole
    # Where even the shortest wording passes the limit, its last segment is paid for and may as well be filled.
    segments = max(plan.sms.max_segments, count_segments(worded(LEAST_KEPT, 1)))
    listed = most_that_fits(1, gaps, lambda listed: fits(worded(LEAST_KEPT, listed), segments))
    return worded(most_that_fits(LEAST_KEPT, longest, lambda keep: fits(worded(keep, listed), segments)), listed)


def _within_max_length(plan: Plan, notice: Notice, briefing: Briefing, link: str | None) -> str:
    """For labels too long for any SMS: cut the longest lines, and never the way to answer."""
    lines = _lines(plan, notice, briefing, listed=1, templated=False)

    def worded(limit: int) -> str:
        kept = {name: line if name in ("ref", "answer") else clip(line, limit) for name, line in lines.items()}
        return _joined(notice, kept, link)

    return worded(most_that_fits(0, MAX_LENGTH, lambda limit: utf16_length(worded(limit)) <= MAX_LENGTH))


def _lines(plan: Plan, notice: Notice, briefing: Briefing, listed: int, templated: bool) -> dict[str, str]:
    say = partial(phrase, notice.language)
    values = variables(plan, notice, briefing, _how_to_answer(notice))
    if unlisted := len(briefing.shortfalls[listed:]):
        values["shortfalls"] = f"{', '.join(map(str, briefing.shortfalls[:listed]))} +{unlisted}"
    lines = {
        "banner": briefing.banner if KINDS[notice.kind].bannered else "",
        "headline": briefing.headline,
        "phase": briefing.phase,
        "explanation": briefing.explanation,
        "remarks": values["remarks"],
        "text": briefing.text,
        "note": briefing.note,
        "shortfalls": values["shortfalls"],
        **{name: say(f"sms.{name}", **values) for name in ("position", "muster", "radio", "relays") if values[name]},
        "ref": "" if values["answer"] else say("sms.ref", ref=notice.ref),  # how to answer already quotes it
        "answer": values["answer"],
    }
    return (own_lines(plan, notice, "sms", values, lines) if templated else None) or lines


def _how_to_answer(notice: Notice) -> str:
    request = request_of(notice)
    refs = f" {phrase(notice.language, 'sms.or')} ".join(f"{ref} 1" for ref in notice.refs)
    return phrase(notice.language, f"sms.{request}", ref=notice.ref, refs=refs) if request and request != "join" else ""


def _joined(notice: Notice, lines: dict[str, str], link: str | None) -> str:
    # A plan saved on a Mac may hold "a" plus a ring for "å", which alone would make the message UCS-2.
    body = unicodedata.normalize("NFC", "\n".join(line for line in lines.values() if line))
    return mark_drill(f"{body}\n{link}" if link else body, notice.language, notice.drill)
