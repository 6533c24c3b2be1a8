"""A notice as a page: one line of ASCII, of a set length."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from channels.media.sms import how_to_reply
from channels.wording.briefing import Briefing, brief
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import mark_drill, phrase, phrase_for
from channels.wording.seven_bits import seven_bits
from channels.wording.shortening import most_that_fits
from channels.wording.templated_lines import leading_lines, template_variables, templated_lines
from channels.wording.worded_message import WordedMessage
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

USUAL_LENGTH = 240
CUT = "..."  # ends a part that was shortened
LEFT_OUT = "(...)"  # stands for the parts that found no room
LEAST_OF_A_NAME = 8  # characters of a stage or a place, before anything else gets room
LEAST_OF_A_TEXT = 12  # fewer characters of a free text say nothing
FIRST_OF_A_TEXT = 60  # characters of each free text, before lesser parts get room
_NAMES = ("stage", "location", "go_to")
_ORDERS = ("order_text", "relays")  # half an order may be another order, so each goes whole or not at all
_TEXTS = ("text", "first_report", "note", "shortfalls")
_READING_ORDER = (
    *("banner", "stage", "location", "phase", "readers", "explanation", "remarks", "order", "order_text", "go_to"),
    *(*_TEXTS, "relays", "position", "radio", "left_out", "answer"),
)

Parts = dict[str, str]


class _Page:
    """Starts as the parts that are never cut, and takes others for as long as there is room."""

    def __init__(self, notice: Notice, wholes: Parts, fixed: Parts) -> None:
        self._notice, self._wholes, self._parts = notice, wholes, fixed

    def worded(self, **changes: str) -> str:
        parts, wholes = self._parts | changes, self._wholes
        lacks_remarks = parts.get("remarks", "") != wholes["remarks"]
        if lacks_remarks or any(wholes[name] and name not in parts for name in ("go_to", *_ORDERS, *_TEXTS)):
            parts["left_out"] = LEFT_OUT
        return _joined(self._notice, (parts.get(name, "") for name in _READING_ORDER))

    def fits(self, **changes: str) -> bool:
        return len(self.worded(**changes)) <= _limit(self._notice)

    def replace(self, **changes: str) -> None:
        self._parts |= changes

    def offer(self, **changes: str) -> bool:
        if fits := self.fits(**changes):
            self.replace(**changes)
        return fits

    def offer_each(self, *names: str) -> None:
        for name in names:
            self.offer(**{name: self._wholes[name]})

    def share(self, names: Iterable[str], least: int, most: int) -> bool:
        """Gives these parts an even share of the room: from `least` to `most` characters each, or nothing more."""
        if not (present := [name for name in names if self._wholes[name]]):
            return self.fits()
        most = min(most, max(len(self._wholes[name]) for name in present))

        def cut(keep: int) -> Parts:
            return {name: self._wholes.get(f"{name}_label", "") + _cut(self._wholes[name], keep) for name in present}

        return self.offer(**cut(most_that_fits(least, most, lambda keep: self.fits(**cut(keep)))))


def compose(plan: Plan, notice: Notice, _sample_link: str) -> WordedMessage:
    return WordedMessage(notice.kind, word_page(plan, notice), notice)


def word_page(plan: Plan, notice: Notice) -> str:
    briefing, answers = brief(plan, notice), list(_ways_to_answer(notice))
    wholes = _wholes(plan, notice, briefing)
    return _templated(plan, notice, briefing, wholes, answers[0]) or _fitted(notice, briefing, wholes, answers)


def _templated(plan: Plan, notice: Notice, briefing: Briefing, wholes: Parts, answer: str) -> str | None:
    """A template's words cannot be ranked, so they are used only if they fit whole."""
    values = template_variables(plan, notice, briefing, answer)
    built_in = wholes | leading_lines(briefing, values) | {"ref": "", "answer": answer}
    lines = templated_lines(plan, notice, "pager", values, built_in)
    page = lines and _joined(notice, lines.values())
    return page if page and len(page) <= _limit(notice) else None


def _fitted(notice: Notice, briefing: Briefing, wholes: Parts, answers: list[str]) -> str:
    """Offers the parts to the page, most important first."""
    limit, (readers, remarks) = _limit(notice), _readers_and_remarks(notice, briefing)
    page = _Page(
        notice,
        wholes | {"remarks": _sentences(remarks)},
        {"banner": wholes["banner"], "order": wholes["order_name"], "answer": answers[0]},
    )
    for answer in (answers[0], *_clipped_answers(notice)):
        page.replace(answer=answer)
        if page.share(_NAMES, LEAST_OF_A_NAME, LEAST_OF_A_NAME):
            break
    else:
        page.share(("stage", "location"), 0, LEAST_OF_A_NAME)
    page.offer(readers=readers)
    kept: list[str] = []
    for remark in reversed(remarks):  # the last are about the order
        if page.offer(remarks=_sentences((remark, *kept))):
            kept.insert(0, remark)
    page.share(_NAMES, LEAST_OF_A_NAME, limit)
    page.offer_each(*_ORDERS)
    texts = [name for name in _TEXTS if page.share([name], LEAST_OF_A_TEXT, LEAST_OF_A_TEXT)]
    page.share(texts, LEAST_OF_A_TEXT, FIRST_OF_A_TEXT)
    page.offer(stage=briefing.headline, location="")
    page.offer_each("phase", "explanation", "order")
    page.share(texts, FIRST_OF_A_TEXT, limit)
    for answer in answers[1:]:
        page.offer(answer=answer)
    page.offer_each("position", "radio")
    return page.worded()


def _wholes(plan: Plan, notice: Notice, briefing: Briefing) -> Parts:
    say, values = partial(phrase_for, notice.order, notice.language), template_variables(plan, notice, briefing)
    shows_stage = bool(briefing.headline) and KINDS[notice.kind].heading == "situation"
    parts = values | {
        "stage": f"{values['stage']} {values['colour']}" if shows_stage else "",
        "location": values["location"] if shows_stage else briefing.headline,
        "phase": briefing.phase,
        "explanation": briefing.explanation,
        "remarks": _sentences(briefing.remarks),
        "order_name": say("order.name") if briefing.order_line else "",
        "first_report": "; ".join(map(str, briefing.first_report)),
        **{name: say(f"sms.{name}", **values) if values[name] else "" for name in ("relays", "position", "radio")},
    }
    return {name: seven_bits(part) for name, part in parts.items()} | {"go_to_label": say("order.go_to", go_to="")}


def _readers_and_remarks(notice: Notice, briefing: Briefing) -> tuple[str, tuple[str, ...]]:
    """Splits off the line that says whom the page is for, which has to be read before "you"."""
    if any(remark.kind == "only_for" for remark in notice.remarks):
        return briefing.remarks[0], briefing.remarks[1:]
    return "", briefing.remarks


def _sentences(lines: Iterable[str]) -> str:
    """Full stops do the work of line breaks."""
    plain = filter(None, map(seven_bits, lines))
    return " ".join(line if line.endswith((*".:!?", LEFT_OUT)) else f"{line}." for line in plain)


def _limit(notice: Notice) -> int:
    return notice.max_length or USUAL_LENGTH


def _joined(notice: Notice, parts: Iterable[str]) -> str:
    *leading, last = (line for part in parts if part and (line := seven_bits(part)))
    return seven_bits(mark_drill(f"{_sentences(leading)} {last}".lstrip(), notice.language, notice.drill))


def _ways_to_answer(notice: Notice) -> Iterator[str]:
    """Yields the page's last words, shortest first. Each holds the ref."""
    say, request, (by_text, by_call) = partial(phrase, notice.language), request_of(notice), notice.answer_at
    ref = say("sms.ref", ref=notice.ref)
    if request in (None, "join"):
        yield ref
    elif by_text:
        yield say("pager.by_text", number=by_text, reply=f"{notice.ref} {_keys(notice)}")
        yield (in_full := say("pager.by_text", number=by_text, reply=how_to_reply(notice)))
        if by_call:
            yield f"{in_full}. {say('pager.by_call', number=by_call)}"
    else:
        yield f"{say('pager.by_call', number=by_call) if by_call else say('pager.elsewhere')}. {ref}"


def _clipped_answers(notice: Notice) -> Iterator[str]:
    """Yields last words for a page too short for both the place and our number, which people can keep as a contact."""
    if request_of(notice) not in (None, "join") and notice.answer_at[0]:
        yield f"SMS {notice.ref} {_keys(notice)}"
    yield notice.ref


def _keys(notice: Notice) -> str:
    request = request_of(notice)
    return phrase(notice.language, f"pager.{request if request in ('acknowledge', 'status') else 'answer'}")


def _cut(text: str, keep: int) -> str:
    """Cuts between words if it can, and never within a number."""
    if len(text) <= keep + len(CUT):
        return text
    kept = text[: keep + 1].rpartition(" ")[0] or re.sub(r"[\d.,:/-]+$", "", text[:keep])
    return kept.rstrip(" .,;:") + CUT
