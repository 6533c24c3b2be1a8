"""Everything that one message has to say, before it is worded for a channel."""

from typing import Literal, NamedTuple

from msgspec import Struct

from config.languages import Language
from policies.plan.schema import Order
from policies.plan.situation import Situation

Answer = Literal["coming", "limited", "declined", "arrived"]

NoticeKind = Literal[
    "callout",
    "reminder",  # the call-out again, to someone who has not answered
    "update",  # the situation, or this person's part in it, has changed
    "needed",  # asked again: they come only if needed, or another incident has let them go
    "post",  # the one place that they fill
    "overdue",  # they should have arrived
    "release",  # this person is no longer needed; the incident goes on
    "stand_down",
    "report",  # to the `report_to` role: these roles are not filled
    "alarm",  # the same, with other alarms
    "message",  # a coordinator's own words
    "handover",  # a post has a new holder
    "assignment_list",  # a numbered issue of ICS 203
    "contact_list",  # a numbered issue of ICS 205A
    "meeting",
    "meeting_off",
    "conference",  # a call that joins them to a meeting
    "status_call",
    "help",  # to the `report_to` role: someone needs help
    "patch",  # to the role that makes a radio patch: it is not up
    "readiness",  # to the `readiness.tell` role: shortfalls have appeared or ended
    "test",  # a communications test, which asks only for a confirmation
    "hint",  # their reply was not understood
    "which",  # their reply could belong to any of `refs`
    "read_back",  # what their reply was taken to mean
]


RemarkKind = Literal[
    "needed",
    "post",
    "moved",  # they had arrived at a place that they no longer belong at
    "place_follows",  # their order names a place that this location lacks
    "for_holder",  # which of a shared phone's holders the order is for
    "order_raised",  # what they answered before is void
    "order_lowered",  # they were told to go, and are now to stand by
    "order_ended",  # they had an order, and are now only informed
    "relief",  # they are asked to take over at a later time
    "relief_now",  # they are asked to take over, and the time has come
    "relieved",  # their shift is over
    "committed",  # another incident counts them, which a yes here would end
    "taken",  # their yes here has ended their part in another incident
    "still_counted",  # another incident goes on, whatever this message says
    "still_awaited",
    "still_on",
    "sharer_stays",  # the release is not for everyone who holds this phone
    "sharer_counted",  # the holder who may have given this handset's yes
    "sign_yes",  # the holder who counts only if they give their name
    "only_for",  # others read the same device, and the message is not for them
    "pass_on_release",
    "role_released",  # one of the roles that share a group's address
    "answer_yourself",  # what is said to a group is no answer
    "provider_failed",
    "counted",  # these say what stands after a reply
    "counted_standing_by",
    "counted_at",
    "counted_if_confirmed",
    "not_counted",
    "only_if_needed",
    "too_late",
]


class Remark(Struct, frozen=True):
    """A line about where the reader stands."""

    kind: RemarkKind
    about: str = ""  # a role's label, a time or a number of minutes
    ref: str = ""  # of the incident that it is about, if that has to be said
    place: str = ""  # where that incident is, if the reader has to choose
    mode: Literal["live", "drill"] | None = None  # of that incident, if it is not the message's own
    order: Order | None = None  # the reader's order in that incident
    holders: str = ""  # whom it is about, where that is not everyone who reads the device


class AlarmLine(Struct, frozen=True):
    kind: str
    about: str  # names, labels and quotes, which read the same in every language


class Shortfall(Struct, frozen=True):
    role: str
    have: int
    need: int


class RelayOrder(Struct, frozen=True):
    """An order for the reader to pass on."""

    role: str  # or the name of someone who shares their phone
    order: Order = "go"
    text: str = ""
    go_to: str = ""  # in words; may be empty where it is the reader's own


class AnswerNumbers(NamedTuple):
    """The site's numbers that take an answer. Each is empty if there is none."""

    by_text: str = ""
    by_call: str = ""


class Notice(Struct, frozen=True):
    """Hashable, so that ten thousand people with the same notice cost one wording."""

    kind: NoticeKind
    language: Language
    ref: str
    drill: bool
    situation: Situation
    roles: tuple[str, ...] = ()  # what this person is called as
    radio: tuple[str, ...] = ()  # ids of their radio channels
    relays: tuple[RelayOrder, ...] = ()  # roles that they must notify themselves
    sharers: tuple[RelayOrder, ...] = ()  # by name: the phone's other holders, where their orders differ
    order: Order = "go"  # it also decides what a yes means
    order_text: str = ""
    go_to: str = ""  # in words; empty if they are sent nowhere
    first_report: tuple[tuple[str, str], ...] = ()  # the fields that the plan sends, by key
    wants_answer: bool = False  # say how to answer 1, 2 or 3
    note: str = ""  # the words given with a stand-down, release or message
    shortfalls: tuple[Shortfall, ...] = ()
    refs: tuple[str, ...] = ()
    remarks: tuple[Remark, ...] = ()
    alarms: tuple[AlarmLine, ...] = ()
    is_elsewhere: bool = False  # another incident has the reader, so this one must not send them anywhere
    takes_replies: bool = False  # email: a mailbox is read, so the reader may answer by replying
    to_group: bool = False  # it goes to a role's own address, so it holds nobody's link
    of_site: bool = False  # about no incident, so its situation says nothing
    answer_at: AnswerNumbers = AnswerNumbers()  # in a waking, and on a channel that cannot carry an answer
    max_length: int = 0  # in characters, on a channel whose provider sets one
