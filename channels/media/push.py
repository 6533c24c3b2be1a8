"""A notice as a push notification, which ends with the link that answers it."""

from collections.abc import Callable
from functools import partial

from channels.media.sms import how_to_reply
from channels.wording.briefing import brief
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import mark_drill, phrase
from channels.wording.segments import utf16_length
from channels.wording.shortening import clip, most_that_fits
from channels.wording.templated_lines import leading_lines, template_variables, templated_lines
from channels.wording.worded_message import LINK_PLACEHOLDER, WordedMessage
from config.hosts import is_local
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

MAX_LENGTH = 920  # with the reader's name as its title, it is within Pushover's 1,024
LEAST_KEPT = 30  # characters of each line
_CUT_LAST = ("remarks", "order", "order_text", "go_to")

Lines = dict[str, str]


def compose(plan: Plan, notice: Notice, sample_link: str) -> WordedMessage:
    link = LINK_PLACEHOLDER if sample_link and (notice.roles or notice.kind == "test") else ""
    ending = _ending(notice, link, may_not_open=is_local(sample_link))
    built_in, templated = _lines(plan, notice)

    def worded(lines: Lines) -> str:
        return mark_drill("\n".join(filter(None, (*lines.values(), *ending))), notice.language, notice.drill)

    def fits(lines: Lines) -> bool:
        return utf16_length(worded(lines).replace(LINK_PLACEHOLDER, sample_link)) <= MAX_LENGTH

    # A template that is too long is set aside, since a cut could take the order out of it.
    text = worded(templated if templated and fits(templated) else _shortened(built_in, fits))
    return WordedMessage(notice.kind, text, notice, link_placeholder=link)


def _shortened(lines: Lines, fits: Callable[[Lines], bool]) -> Lines:
    """Cuts the longest lines first, and the order only once the others are down to a few words."""

    def cut(most: int, most_of_order: int = MAX_LENGTH) -> Lines:
        return {name: clip(line, most_of_order if name in _CUT_LAST else most) for name, line in lines.items()}

    most = most_that_fits(LEAST_KEPT, MAX_LENGTH, lambda most: fits(cut(most)))
    return cut(most, most_that_fits(LEAST_KEPT, MAX_LENGTH, lambda most_of_order: fits(cut(most, most_of_order))))


def _lines(plan: Plan, notice: Notice) -> tuple[Lines, Lines | None]:
    """The built-in lines, and those of the plan's template if one applies."""
    briefing = brief(plan, notice)
    values = template_variables(plan, notice, briefing)
    labelled = (name for name in ("position", "radio", "relays", "duties") if values[name])
    lines = {
        "banner": briefing.banner if KINDS[notice.kind].bannered else "",
        "headline": briefing.headline,
        "phase": briefing.phase,
        **leading_lines(briefing, values),
        "shortfalls": values["shortfalls"],
        **{name: phrase(notice.language, f"sms.{name}", **values) for name in labelled},
    }
    return lines, templated_lines(plan, notice, "push", values, lines)


def _ending(notice: Notice, link: str, may_not_open: bool) -> list[str]:
    """The ref and the way to answer, which are never cut."""
    say, request = partial(phrase, notice.language, ref=notice.ref), request_of(notice)
    page_answers = request == "answer" or notice.kind == "test"
    if page_answers:
        line = say("email.answer_elsewhere" if may_not_open or not link else "sms.ref")
    else:
        line = _answer_by_phone(notice) if request in ("acknowledge", "status") else say("sms.ref")
    return [line, f"{say('email.answer' if page_answers else 'email.open')}:", link] if link else [line]


def _answer_by_phone(notice: Notice) -> str:
    """For what a responder's page cannot answer. It names only a number that would take this reader's answer."""
    say, (by_text, by_call) = partial(phrase, notice.language), notice.answer_at
    if by_text:
        return say("pager.by_text", number=by_text, reply=how_to_reply(notice))
    if by_call:
        return f"{say('pager.by_call', number=by_call)}. {say('sms.ref', ref=notice.ref)}"
    return say("email.answer_elsewhere", ref=notice.ref)
