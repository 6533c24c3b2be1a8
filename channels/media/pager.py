"""A notice as a page: one line of ASCII, of a set length."""

import re
from collections.abc import Iterator
from functools import partial

from channels.media.sms import how_to_reply
from channels.wording.briefing import Briefing, brief
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import mark_drill, phrase, phrase_for
from channels.wording.seven_bits import seven_bits
from channels.wording.shortening import most_that_fits
from channels.wording.templated_lines import template_variables
from channels.wording.worded_message import WordedMessage
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

USUAL_LENGTH = 240
CUT = "..."
LEAST_OF_A_NAME = 8  # characters of a stage or a place, before anything else gets room
LEAST_OF_A_TEXT = 60  # characters of each free text, before any of them gets more
_NAMES = ("stage", "colour", "location", "go_to")
_TEXTS = ("order_text", "note", "text", "shortfalls", "relays", "first_report")
_READING_ORDER = (
    *("banner", "stage", "colour", "location", "phase", "explanation", "remarks", "order", "order_text", "go_to"),
    *("text", "first_report", "note", "shortfalls", "relays", "position", "radio", "answer"),
)

Parts = dict[str, str]


class _Page:
    """Starts as the parts that are never cut, and takes others for as long as there is room."""

    def __init__(self, notice: Notice, parts: Parts) -> None:
        self._notice, self._parts = notice, parts

    def worded(self, **changes: str) -> str:
        parts = self._parts | changes
        said = [part for name in _READING_ORDER if (part := parts.get(name))]
        body = " ".join([*(part if part[-1] in ".:!?" else f"{part}." for part in said[:-1]), *said[-1:]])
        return seven_bits(mark_drill(body, self._notice.language, self._notice.drill))

    def fits(self, **changes: str) -> bool:
        return len(self.worded(**changes)) <= (self._notice.max_length or USUAL_LENGTH)

    def offer(self, **changes: str) -> None:
        if self.fits(**changes):
            self._parts |= changes

    def grow(self, wholes: Parts, most: int, labels: Parts) -> None:
        """Gives these parts an even share of the room, of up to `most` characters each."""

        def cut(keep: int) -> Parts:
            kept = {name: labels.get(name, "") + _cut(whole, keep) for name, whole in wholes.items() if whole}
            return {name: part for name, part in kept.items() if len(part) >= len(self._parts.get(name, ""))}

        self.offer(**cut(most_that_fits(0, most, lambda keep: self.fits(**cut(keep)))))


def compose(plan: Plan, notice: Notice, _sample_link: str) -> WordedMessage:
    return WordedMessage(notice.kind, word_page(plan, notice), notice)


def word_page(plan: Plan, notice: Notice) -> str:
    briefing = brief(plan, notice)
    wholes = {name: seven_bits(part) for name, part in _wholes(plan, notice, briefing).items()}
    names, texts = ({name: wholes[name] for name in group} for group in (_NAMES, _TEXTS))
    labels = {"go_to": wholes["go_to_label"] + " "}
    shortest, *fuller = map(seven_bits, _ways_to_answer(notice))
    is_more = any(wholes[name] for name in ("remarks", *_TEXTS))
    page = _Page(notice, {"banner": wholes["banner"], "order": wholes["order_name"], "answer": shortest})
    page.offer(text=CUT if is_more else "")
    page.grow(names, LEAST_OF_A_NAME, labels)
    for count in range(1, len(briefing.remarks) + 1):
        page.offer(remarks=seven_bits(" ".join(briefing.remarks[:count])))
    page.grow(names, USUAL_LENGTH, labels)
    page.grow(texts, LEAST_OF_A_TEXT, labels)
    for name in ("phase", "explanation", "order"):
        page.offer(**{name: wholes[name]})
    page.grow(texts, notice.max_length or USUAL_LENGTH, labels)
    for answer in fuller:
        page.offer(answer=answer)
    for name in ("position", "radio"):
        page.offer(**{name: wholes[name]})
    return page.worded()


def _wholes(plan: Plan, notice: Notice, briefing: Briefing) -> Parts:
    say, values = partial(phrase_for, notice.order, notice.language), template_variables(plan, notice, briefing)
    shows_stage = bool(briefing.headline) and KINDS[notice.kind].heading == "situation"
    return values | {
        "stage": values["stage"] if shows_stage else "",
        "colour": values["colour"] if shows_stage else "",
        "location": values["location"] if shows_stage else briefing.headline,
        "phase": briefing.phase,
        "explanation": briefing.explanation,
        "order_name": say("order.name") if briefing.order_line else "",
        "go_to_label": say("order.go_to", go_to=""),
        "first_report": "; ".join(map(str, briefing.first_report)),
        **{name: say(f"sms.{name}", **values) if values[name] else "" for name in ("relays", "position", "radio")},
    }


def _ways_to_answer(notice: Notice) -> Iterator[str]:
    """Yields the page's last words, shortest first. Each holds the ref."""
    say, request, (by_text, by_call) = partial(phrase, notice.language), request_of(notice), notice.answer_at
    ref = say("sms.ref", ref=notice.ref)
    if request in (None, "join"):
        yield ref
    elif by_text:
        keys = say(f"pager.{request if request in ('acknowledge', 'status') else 'answer'}")
        yield say("pager.by_text", number=by_text, reply=f"{notice.ref} {keys}")
        yield (in_full := say("pager.by_text", number=by_text, reply=how_to_reply(notice)))
        if by_call:
            yield f"{in_full}. {say('pager.by_call', number=by_call)}"
    else:
        yield f"{say('pager.by_call', number=by_call) if by_call else say('pager.elsewhere')}. {ref}"


def _cut(text: str, keep: int) -> str:
    """Cuts between words if it can, and never within a number."""
    if len(text) <= keep + len(CUT):
        return text
    kept = text[: keep + 1].rpartition(" ")[0] or re.sub(r"[\d.,:/-]+$", "", text[:keep])
    return kept.rstrip(" .,;:") + CUT
