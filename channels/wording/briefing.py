"""The facts of a notice with their labels, for every medium and for the responder's page."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from channels.wording.notice_kinds import KINDS
from channels.wording.orders import order_line, place_line, relayed_order
from channels.wording.phrasebook import drill_mark, phrase, phrase_for, phrasebook, place_name
from channels.wording.remarks import alarm_lines, remark_lines
from channels.wording.templates import render, situation_variables
from config.languages import Language, pack_of
from policies.exchange.notice import Notice
from policies.plan.directives import places_in
from policies.plan.schema import MUSTER, Order, Plan, RadioChannel


class Place(Struct, frozen=True):
    key: str
    label: str
    address: str


class TalkGroup(Struct, frozen=True):
    name: str
    kind: str  # as a word in the reader's language
    mhz: float | None

    @property
    def detail(self) -> str:
        return self.kind if self.mhz is None else f"{self.kind}, {self.mhz} MHz"


class Relay(Struct, frozen=True):
    role: str
    label: str
    order: str = ""  # what to tell them, in words

    def __str__(self) -> str:
        return f"{self.label} ({self.order})" if self.order else self.label


class ReportField(NamedTuple):
    label: str
    value: str

    def __str__(self) -> str:
        return f"{self.label} {self.value}" if self.label.endswith(("?", ":")) else f"{self.label}: {self.value}"


class LabelledShortfall(Struct, frozen=True):
    label: str
    have: int
    need: int

    def __str__(self) -> str:
        return f"{self.label} {self.have}/{self.need}"


class Briefing(Struct, frozen=True, kw_only=True):
    """Plain text throughout: whoever shows it escapes it. Fields that this kind of notice omits are empty."""

    language: Language
    title: str
    ref: str
    drill_mark: str  # empty when live
    banner: str  # the kind of notice: CALL-OUT, UPDATE, STAND DOWN
    headline: str
    explanation: str
    remarks: tuple[str, ...]  # the reader's own position, in this incident and in others
    note: str
    relays: tuple[Relay, ...]
    shortfalls: tuple[LabelledShortfall, ...]
    phase: str = ""  # empty in the plan's first phase, which goes without saying
    order: Order = "go"
    order_line: str = ""  # STAND BY; empty where a call-out plainly means go
    order_text: str = ""
    go_to: str = ""
    place_line: str = ""  # `go_to` as an instruction: go there, or wait there
    text: str = ""
    first_report: tuple[ReportField, ...] = ()
    roles: tuple[str, ...] = ()
    duties: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    radio: tuple[TalkGroup, ...] = ()
    position: tuple[float, float] | None = None  # as the operator gave it
    map_position: tuple[float, float] | None = None  # `position`, or else the location's

    @property
    def order_lines(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.order_line, self.order_text, self.place_line)))

    @property
    def coordinates(self) -> str:
        """The position as a map's search box takes it. It has no degree sign, which is not in GSM-7."""
        return "{:.4f},{:.4f}".format(*self.position) if self.position else ""


def brief(plan: Plan, notice: Notice) -> Briefing:
    language, situation = pack_of(notice.language).code, notice.situation
    briefing = Briefing(
        language=language,
        title=plan.title,
        ref=notice.ref,
        drill_mark=drill_mark(language) if notice.drill else "",
        banner=phrase_for(notice.order, language, f"banner.{notice.kind}"),
        order=notice.order,
        headline=_headline(plan, notice),
        explanation=phrasebook(language).get(f"explanation.{notice.kind}", ""),
        remarks=remark_lines(notice),
        note="\n".join(alarm_lines(notice)) or notice.note,
        relays=tuple(Relay(one.role, _role_label(plan, one.role)) for one in notice.relays),
        shortfalls=tuple(
            LabelledShortfall(_role_label(plan, gap.role), gap.have, gap.need) for gap in notice.shortfalls
        ),
    )
    if not KINDS[notice.kind].briefs:
        return briefing
    location = plan.locations.get(situation.location or "")
    return replace(
        briefing,
        phase="" if situation.phase == next(iter(plan.phases), None) else plan.label("phase", situation.phase),
        order_line=order_line(notice),
        order_text=notice.order_text,
        go_to=notice.go_to,
        place_line=place_line(notice),
        text=situation.text,
        first_report=tuple(ReportField(plan.first_report[key].label, value) for key, value in notice.first_report),
        relays=tuple(
            Relay(one.role, _role_label(plan, one.role), relayed_order(plan, notice, one)) for one in notice.relays
        ),
        roles=tuple(_role_label(plan, role) for role in notice.roles),
        duties=_duties(plan, notice),
        places=() if notice.is_elsewhere else _places(plan, notice),
        radio=_talk_groups(language, (plan.radio.channels[channel] for channel in notice.radio)),
        position=situation.position,
        map_position=situation.position or (location.position if location else None),
    )


def _headline(plan: Plan, notice: Notice) -> str:
    labels = situation_variables(plan, notice)
    match "none" if notice.of_site else KINDS[notice.kind].heading:
        case "situation":
            own = render(plan, "headline", None, notice.language, labels)
            headline = own.text if own else f"{labels['stage']} {labels['colour']} {labels['location']}"
        case "place":
            headline = labels["location"] or plan.title
        case "none":
            headline = ""
    return " ".join(headline.split())


def _role_label(plan: Plan, role: str) -> str:
    return plan.roles[role].label if role in plan.roles else role


def _duties(plan: Plan, notice: Notice) -> tuple[str, ...]:
    roles = (plan.roles[role] for role in notice.roles if role in plan.roles)
    return tuple(dict.fromkeys(duty for role in roles for duty in role.duties.get(notice.situation.stage, ())))


def _places(plan: Plan, notice: Notice) -> tuple[Place, ...]:
    """The muster is named only to those who are sent to it, since anyone who reads of one will go there."""
    return tuple(
        Place(key, place_name(notice.language, key), address)
        for key, address in places_in(plan, notice.situation).items()
        if key != MUSTER or address == notice.go_to
    )


def _talk_groups(language: Language, channels: Iterable[RadioChannel]) -> tuple[TalkGroup, ...]:
    return tuple(TalkGroup(each.name, phrase(language, f"radio.{each.kind}"), each.mhz) for each in channels)
