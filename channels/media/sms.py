"""A notice as a text message."""

import unicodedata
from functools import partial

from msgspec.structs import replace

from channels.wording.briefing import Briefing, ReportField, brief
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import mark_drill, phrase, phrase_for
from channels.wording.segments import count_segments, utf16_length
from channels.wording.shortening import CUT_MARK, clip, most_that_fits, shorten
from channels.wording.templated_lines import leading_lines, template_variables, templated_lines
from channels.wording.worded_message import WordedMessage
from policies.exchange.notice import Notice
from policies.plan.schema import MAX_ORDER_TEXT, Plan

MAX_LENGTH = 1600  # providers refuse a longer message outright
LEAST_KEPT = 60  # characters of the operator's words: one more segment costs less than not saying what happened
LEAST_OF_A_FIELD = 30  # characters of each field of the first report. None is left out, since any may name the hazard
SEGMENTS_FOR_DUTIES = 1  # extra at most, since providers limit segments a second and each one delays the last person


def compose(plan: Plan, notice: Notice, sample_link: str) -> WordedMessage:
    link = sample_link if plan.sms.link else ""
    text = word_sms(plan, notice, link)
    return WordedMessage(notice.kind, text, notice, count_segments(text), link_placeholder=link)


def word_sms(plan: Plan, notice: Notice, link: str | None = None, media: tuple[str, ...] = ("sms",)) -> str:
    """The plan's template for the first of `media` that has one is used."""
    briefing = brief(plan, notice)
    for templated in (media, ()):
        sms = _within_segments(plan, notice, briefing, link, templated)
        if utf16_length(sms) <= MAX_LENGTH:
            return sms
    return _within_max_length(plan, notice, briefing, link)


def _within_segments(plan: Plan, notice: Notice, briefing: Briefing, link: str | None, media: tuple[str, ...]) -> str:
    """Shortens the duties first, then the operator's words and the shortfalls, but never the order or its place."""

    def worded(keep: int, listed: int, duties: int = 0) -> str:
        return _joined(notice, _lines(plan, notice, _shortened(briefing, keep, duties), listed, media), link)

    def fits(sms: str, segments: int) -> bool:
        return count_segments(sms) <= segments and utf16_length(sms) <= MAX_LENGTH

    longest = max(map(len, (briefing.text, briefing.note, *(field.value for field in briefing.first_report))))
    gaps, limit = len(briefing.shortfalls), plan.sms.max_segments
    duties = 0 if notice.is_elsewhere else len(briefing.duties)
    if fits(whole := worded(longest, gaps), limit):
        if not duties:
            return whole
        room = min(limit, count_segments(whole) + SEGMENTS_FOR_DUTIES)
        return worded(longest, gaps, most_that_fits(0, duties, lambda count: fits(worded(longest, gaps, count), room)))
    # Where even the shortest wording passes the limit, its last segment is paid for and may as well be filled.
    segments = max(limit, count_segments(worded(0, 1)))
    listed = most_that_fits(1, gaps, lambda listed: fits(worded(0, listed), segments))
    return worded(most_that_fits(0, longest, lambda keep: fits(worded(keep, listed), segments)), listed)


def _shortened(briefing: Briefing, keep: int, duties: int) -> Briefing:
    kept = briefing.duties[:duties]
    if 0 < duties < len(briefing.duties):
        kept = (*kept[:-1], kept[-1] + CUT_MARK)
    return replace(
        briefing,
        text=shorten(briefing.text, max(keep, LEAST_KEPT)),
        note=shorten(briefing.note, max(keep, LEAST_KEPT)),
        first_report=tuple(
            ReportField(label, shorten(value, max(keep, LEAST_OF_A_FIELD))) for label, value in briefing.first_report
        ),
        duties=kept,
    )


def _within_max_length(plan: Plan, notice: Notice, briefing: Briefing, link: str | None) -> str:
    """For labels too long for any SMS: cut the longest lines, and never the order or the way to answer."""
    lines = _lines(plan, notice, _shortened(briefing, 0, duties=0), listed=1, media=())
    least = dict.fromkeys(("order", "order_text", "go_to", "ref", "answer"), 2 * MAX_ORDER_TEXT)

    def worded(limit: int) -> str:
        kept = {name: clip(line, max(limit, least.get(name, 0))) for name, line in lines.items()}
        return _joined(notice, kept, link)

    return worded(most_that_fits(0, MAX_LENGTH, lambda limit: utf16_length(worded(limit)) <= MAX_LENGTH))


def _lines(plan: Plan, notice: Notice, briefing: Briefing, listed: int, media: tuple[str, ...]) -> dict[str, str]:
    say = partial(phrase, notice.language)
    values = template_variables(plan, notice, briefing, how_to_reply(notice))
    if unlisted := len(briefing.shortfalls[listed:]):
        values["shortfalls"] = f"{', '.join(map(str, briefing.shortfalls[:listed]))} +{unlisted}"
    lines = {
        "banner": briefing.banner if KINDS[notice.kind].bannered else "",
        "headline": briefing.headline,
        "phase": briefing.phase,
        **leading_lines(briefing, values),
        "shortfalls": values["shortfalls"],
        **{name: say(f"sms.{name}", **values) for name in ("position", "radio", "relays", "duties") if values[name]},
        "ref": "" if values["answer"] else say("sms.ref", ref=notice.ref),  # how to answer already quotes it
        "answer": values["answer"],
    }
    return next(filter(None, (templated_lines(plan, notice, medium, values, lines) for medium in media)), lines)


def how_to_reply(notice: Notice) -> str:
    request = request_of(notice)
    refs = f" {phrase(notice.language, 'sms.or')} ".join(f"{ref} 1" for ref in notice.refs)
    if request in (None, "join"):
        return ""
    return phrase_for(notice.order, notice.language, f"sms.{request}", ref=notice.ref, refs=refs)


def _joined(notice: Notice, lines: dict[str, str], link: str | None) -> str:
    # A plan saved on a Mac may hold "a" plus a ring for "å", which alone would make the message UCS-2.
    body = unicodedata.normalize("NFC", "\n".join(line for line in lines.values() if line))
    return mark_drill(f"{body}\n{link}" if link else body, notice.language, notice.drill)
