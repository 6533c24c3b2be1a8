"""What each kind of notice says. A new kind is a row here and a `banner` phrase in each language."""

from typing import Literal

from msgspec import Struct

from policies.exchange.notice import Notice, NoticeKind

# Each is the name of a phrase.
Request = Literal["answer", "acknowledge", "choose", "correct", "status", "join"]


class Kind(Struct, frozen=True):
    # A dismissal names only the place, since a stage and a colour would make it look like a call-out.
    heading: Literal["situation", "place", "none"] = "situation"
    briefs: bool = False  # gives the order, the operator's text, the first report, roles, duties, places and radio
    bannered: bool = True  # an SMS or a subject opens with the kind's banner
    request: Request | None = None  # asked whether or not the notice wants an answer


KINDS: dict[NoticeKind, Kind] = {
    "callout": Kind(briefs=True, bannered=False),
    "reminder": Kind(briefs=True),
    "update": Kind(briefs=True),
    "needed": Kind(briefs=True),
    "post": Kind(briefs=True),
    "overdue": Kind(),
    "release": Kind(heading="place"),
    "stand_down": Kind(heading="place"),
    "report": Kind(request="acknowledge"),
    "alarm": Kind(request="acknowledge"),
    "message": Kind(),
    "handover": Kind(),
    "assignment_list": Kind(heading="none"),
    "contact_list": Kind(heading="none"),
    "meeting": Kind(heading="none"),
    "meeting_off": Kind(heading="none"),
    "conference": Kind(heading="none", request="join"),
    "status_call": Kind(heading="none", request="status"),
    "help": Kind(request="acknowledge"),
    "patch": Kind(heading="none", request="acknowledge"),
    "test": Kind(heading="none", request="acknowledge"),
    "hint": Kind(heading="none", request="answer"),
    "which": Kind(heading="none", request="choose"),
    "read_back": Kind(heading="none", request="correct"),
}


def request_of(notice: Notice) -> Request | None:
    request = KINDS[notice.kind].request
    if notice.order == "inform" and request in (None, "answer", "correct"):
        return None
    return "answer" if notice.wants_answer and request in (None, "correct") else request
