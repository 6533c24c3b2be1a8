"""What each kind of notice says. A new kind is a row here and a `banner` phrase in each language."""

from typing import Literal

from msgspec import Struct

from policies.exchange.notice import Notice, NoticeKind

# What a notice asks its reader to do. Each is also the key of the phrase that asks it.
Request = Literal["answer", "acknowledge", "choose", "correct", "status", "join"]


class Contents(Struct, frozen=True):
    # A release or a stand-down names only the place, since a stage and a colour would make it look like a call-out.
    heading: Literal["situation", "place", "none"] = "situation"
    briefs: bool = False  # gives the order, the operator's text, the first report, roles, duties, places and radio
    bannered: bool = True  # an SMS or a subject opens with the kind's banner
    request: Request | None = None  # asked whether or not the notice wants an answer
    urgent: bool = False  # worth waking someone for, if it is live


KINDS: dict[NoticeKind, Contents] = {
    "callout": Contents(briefs=True, bannered=False, urgent=True),
    "reminder": Contents(briefs=True, urgent=True),
    "update": Contents(briefs=True, urgent=True),
    "needed": Contents(briefs=True, urgent=True),
    "post": Contents(briefs=True),
    "overdue": Contents(),
    "release": Contents(heading="place"),
    "stand_down": Contents(heading="place"),
    "report": Contents(request="acknowledge", urgent=True),
    "alarm": Contents(request="acknowledge", urgent=True),
    "message": Contents(),
    "handover": Contents(),
    "assignment_list": Contents(heading="none"),
    "contact_list": Contents(heading="none"),
    "meeting": Contents(heading="none"),
    "meeting_off": Contents(heading="none"),
    "conference": Contents(heading="none", request="join"),
    "status_call": Contents(heading="none", request="status"),
    "help": Contents(request="acknowledge", urgent=True),
    "patch": Contents(heading="none", request="acknowledge", urgent=True),
    "readiness": Contents(heading="none"),
    "test": Contents(heading="none", request="acknowledge"),
    "hint": Contents(heading="none", request="answer"),
    "which": Contents(heading="none", request="choose"),
    "read_back": Contents(heading="none", request="correct"),
}


def is_urgent(notice: Notice) -> bool:
    """A briefing is not, if it only informs or another incident has the reader."""
    kind = KINDS[notice.kind]
    only_informs = kind.briefs and (notice.order == "inform" or notice.is_elsewhere)
    return kind.urgent and not notice.drill and not only_informs


def request_of(notice: Notice) -> Request | None:
    request = KINDS[notice.kind].request
    if notice.order == "inform" and request in (None, "answer", "correct"):
        return None
    return "answer" if notice.wants_answer and request in (None, "correct") else request
