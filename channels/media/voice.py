"""A notice as words to speak, one sentence a line."""

import re
from functools import partial
from typing import Literal

from channels.wording.briefing import Briefing, brief
from channels.wording.dictation import dictated, dictated_channel, dictated_position, spelled_ref
from channels.wording.notice_kinds import Request, request_of
from channels.wording.phrasebook import mark_drill, phrase, phrase_for
from channels.wording.remarks import remark_lines
from channels.wording.templated_lines import leading_lines, template_variables, templated_lines
from channels.wording.worded_message import WordedMessage
from config.languages import Language
from policies.exchange.notice import Answer, Notice
from policies.plan.schema import Order, Plan

Heard = (
    Answer
    | Literal["acknowledged", "confirmed", "all_well", "need_help", "joining"]
    | Literal["not_joined", "not_understood", "over", "no_callout", "unsigned"]
)

MOST_SHORTFALLS = 8
_LONGEST_ABBREVIATION = 4
_WORD = re.compile(r"\w+")
_PLAIN_WORDS = ("banner", "stage", "colour", "phase", "order")
_LABELS = (*_PLAIN_WORDS, "headline", "location", "area", "title", "roles", "order_text", "go_to", "muster", "relays")


def compose(plan: Plan, notice: Notice, _sample_link: str) -> WordedMessage:
    return WordedMessage(notice.kind, word_call(plan, notice), notice)


def word_call(plan: Plan, notice: Notice) -> str:
    briefing = brief(plan, notice)
    values = _spoken_variables(plan, notice, briefing)
    say = partial(phrase_for, notice.order, notice.language)
    labelled = ("roles", "position", "radio", "relays", "ref")
    lines = {
        "banner": values["banner"],
        "headline": values["headline"],
        "phase": values["phase"] if briefing.phase else "",
        **leading_lines(briefing, values),
        "go_to": say("order.go_to", **values) if briefing.go_to else "",
        "shortfalls": values["shortfalls"],
        **{name: say(f"voice.{name}", **values) for name in labelled if values[name]},
        "answer": values["answer"],
    }
    speech = "\n".join((templated_lines(plan, notice, "voice", values, lines) or lines).values()).strip()
    if not speech.endswith(values["answer"]):  # a template gave the keys early, but they must be heard last
        speech += "\n" + values["answer"]
    return word_aloud(speech, notice.language, notice.drill)


def word_announcement(plan: Plan, notice: Notice) -> str:
    """For a loudspeaker: the start of a call, with nothing to press or to write down."""
    briefing = brief(plan, notice)
    values = _spoken_variables(plan, notice, briefing)
    lines = (values["banner"], values["headline"], *leading_lines(briefing, values).values())
    return word_aloud("\n".join(lines), notice.language, notice.drill)


def word_aloud(text: str, language: Language, drill: bool) -> str:
    return _with_pauses(mark_drill(dictated(text, language), language, drill))


def word_key_response(
    language: Language, drill: bool, heard: Heard, *, request: Request = "answer", order: Order = "go"
) -> str:
    """What to say after a key press. After a wrong key, the request is repeated."""
    words = phrase_for(order, language, f"heard.{heard}")
    if heard == "not_understood":
        words += "\n" + phrase_for(order, language, f"voice.{request}")
    return _with_pauses(mark_drill(words, language, drill))


def _spoken_variables(plan: Plan, notice: Notice, briefing: Briefing) -> dict[str, str]:
    request = "answer" if request_of(notice) == "correct" else request_of(notice)
    keys = phrase_for(notice.order, notice.language, f"voice.{request}") if request and request != "choose" else ""
    values = template_variables(plan, notice, briefing, keys)
    plain_words = set(_WORD.findall(" ".join(values[name] for name in _PLAIN_WORDS)))
    return values | {
        **{name: _unshouted(values[name], plain_words) for name in _LABELS},
        "ref": "; ".join(spelled_ref(ref, notice.language) for ref in notice.refs or (notice.ref,)),
        "radio": "; ".join(dictated_channel(one.name, one.mhz, notice.language) for one in briefing.radio),
        "remarks": "\n".join(remark_lines(notice, spoken=True)),
        "position": dictated_position(*briefing.position, notice.language) if briefing.position else "",
        "shortfalls": _unshouted(_spoken_shortfalls(briefing), plain_words),
    }


def _unshouted(label: str, plain_words: set[str]) -> str:
    """Speech engines spell out capitals: right for JRCC, wrong for RED and DISTRESS."""

    def spoken(match: re.Match[str]) -> str:
        word = match[0]
        is_word = word in plain_words or len(word) > _LONGEST_ABBREVIATION
        return word.capitalize() if word.isupper() and word.isalpha() and is_word else word

    return _WORD.sub(spoken, label)


def _spoken_shortfalls(briefing: Briefing) -> str:
    say = partial(phrase, briefing.language)
    listed, unlisted = briefing.shortfalls[:MOST_SHORTFALLS], briefing.shortfalls[MOST_SHORTFALLS:]
    lines = [say("voice.shortfall", role=gap.label, have=gap.have, need=gap.need) for gap in listed]
    return "\n".join([*lines, say("voice.more", count=len(unlisted))] if unlisted else lines)


def _with_pauses(speech: str) -> str:
    """A full stop makes the voice pause where a reader would see a new line."""
    lines = (line.strip() for line in speech.splitlines())
    return "\n".join(line if line[-1] in ".!?:" else f"{line}." for line in lines if line)
