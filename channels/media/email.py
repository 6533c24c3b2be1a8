"""A notice as a mail, in plain text and HTML."""

from functools import cache, partial
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template
from msgspec import Struct

from channels.media.sms import how_to_reply
from channels.wording.briefing import Briefing, brief
from channels.wording.notice_kinds import KINDS, request_of
from channels.wording.phrasebook import mark_drill, phrase, phrase_for
from channels.wording.shortening import clip
from channels.wording.templated_lines import leading_lines, template_variables, templated_lines
from channels.wording.worded_message import LINK_PLACEHOLDER, TOKEN_PLACEHOLDER, WordedMessage
from config.direction import contained_value
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

MAX_SUBJECT = 160


class Mail(Struct, frozen=True):
    subject: str
    text: str
    html: str


class _Section(Struct, frozen=True):
    heading: str
    items: list[str]


def compose(plan: Plan, notice: Notice, _sample_link: str) -> WordedMessage:
    mail = word_email(plan, notice, LINK_PLACEHOLDER if notice.roles or notice.kind == "test" else "")
    return WordedMessage(
        notice.kind, mail.text, notice, subject=mail.subject, html=mail.html, link_placeholder=LINK_PLACEHOLDER
    )


def word_email(plan: Plan, notice: Notice, link: str) -> Mail:
    """The link appears verbatim and nothing else is personal, so one wording serves everyone with this notice."""
    briefing = brief(plan, notice)
    request = _request(notice, link)
    values = template_variables(plan, notice, briefing, request)
    opening, sections = _opening(plan, notice, briefing, values), _sections(briefing)
    if notice.takes_replies:
        opening += filter(None, [how_to_reply(notice)])
    elif request_of(notice) == "acknowledge" and notice.kind != "test":
        opening.append(phrase(notice.language, "email.acknowledge", ref=notice.ref))
    footer = [phrase(notice.language, "email.reply" if notice.takes_replies else "email.no_reply")]
    if link:
        footer.append(phrase(notice.language, "email.personal"))
    token = TOKEN_PLACEHOLDER if notice.takes_replies else ""  # on the last line, so it shows where a quote ends
    paragraphs = [
        f"{briefing.banner}\n{briefing.headline}\n{briefing.phase}".strip(),
        *opening,
        f"{request}:\n{link}" if link else request,
        *("\n- ".join((f"{section.heading}:", *section.items)) for section in sections),
        "\n".join((f"{briefing.title}, {phrase(notice.language, 'sms.ref', ref=notice.ref)}", *footer, token)).strip(),
    ]
    subject = _subject(plan, notice, briefing, values)
    html = _layout().render(
        briefing=briefing,
        dismisses=KINDS[notice.kind].heading == "place",
        opening=opening,
        order_lines=briefing.order_lines,
        request=request,
        link=link,
        sections=sections,
        footer=footer,
        token=token,
    )
    return Mail(subject, mark_drill("\n\n".join(filter(None, paragraphs)), notice.language, notice.drill, "\n\n"), html)


def _subject(plan: Plan, notice: Notice, briefing: Briefing, values: dict[str, str]) -> str:
    lines = {
        "banner": briefing.banner if KINDS[notice.kind].bannered else "",
        "order": phrase_for(notice.order, notice.language, "order.name") if briefing.order_line else "",
        "headline": briefing.headline,
    }
    values = values | {"order": lines["order"]}
    lines = templated_lines(plan, notice, "subject", values, lines) or lines
    # Splitting also removes line breaks, which would end the header.
    subject = clip(" ".join(": ".join(filter(None, lines.values())).split()), MAX_SUBJECT)
    # The ref keeps mail programs from folding one incident into the thread of another.
    subject = subject if notice.ref in subject else f"{subject} ({notice.ref})"
    subject += f" {TOKEN_PLACEHOLDER}" if notice.takes_replies else ""
    return mark_drill(subject, notice.language, notice.drill, " - ")


def _opening(plan: Plan, notice: Notice, briefing: Briefing, values: dict[str, str]) -> list[str]:
    """Returns the only part of the body that a template replaces. The facts and the link always follow."""
    lines = leading_lines(briefing, values)
    return [line for line in (templated_lines(plan, notice, "email", values, lines) or lines).values() if line]


def _request(notice: Notice, link: str) -> str:
    """The words on the link, or what to do without one."""
    say, request = partial(phrase, notice.language), request_of(notice)
    if link:
        return say("email.answer" if request == "answer" else "email.open")
    return say("email.answer_elsewhere", ref=notice.ref) if request == "answer" and not notice.takes_replies else ""


def _sections(briefing: Briefing) -> list[_Section]:
    say = partial(phrase, briefing.language)
    items = {
        "email.shortfalls": [str(gap) for gap in briefing.shortfalls],
        "page.notify": [str(relay) for relay in briefing.relays],
        "page.your_role": list(briefing.roles),
        "page.your_duties": list(briefing.duties),
        "email.places": [f"{place.label}: {place.address}" for place in briefing.places],
        "page.position": [briefing.coordinates] if briefing.position else [],
        "page.talk_groups": [f"{group.name} ({group.detail})" for group in briefing.radio],
    }
    return [_Section(say(heading), listed) for heading, listed in items.items() if listed]


@cache
def _layout() -> Template:
    environment = Environment(
        autoescape=True, finalize=contained_value, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string((files("channels.media") / "email.html").read_text(encoding="utf-8"))
