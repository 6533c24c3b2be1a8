"""One person's part in one incident."""

from typing import Literal

from msgspec import Struct

from config.channels import PersonalChannel
from config.sentences import Sentence
from policies.exchange.notice import Answer
from policies.plan.schema import Order
from rosters.person import Person

Status = Literal["all_well", "need_help", "report"]
ResponderState = Literal["waiting", "coming", "limited", "declined", "arrived", "unreachable", "released", "informed"]
NotCounted = Literal["late", "silent", "elsewhere", "doubt"]


class Asked(Struct, frozen=True):
    """When one person was asked for one role. The role's `within` runs from then."""

    role: str
    asked_at: float


class Doubt(Struct, frozen=True, omit_defaults=True):
    """Unclear texts that their sender has been asked to confirm."""

    texts: tuple[str, ...]
    began_at: float
    last_given_at: float  # an answer given before this does not settle it
    counts_until: float | None = None  # when a yes stops counting; None if these texts cast no doubt on one
    reminded: bool = False
    settled_at: float | None = None
    meant: Answer | None = None  # None, once settled: they were about another incident


class Relief(Struct, frozen=True):
    """A request to take a post over at a later time, instead of coming at once."""

    role: str
    due_at: float


class Responder(Struct, omit_defaults=True, gc=False):  # it is in no reference cycle
    number: int
    person: Person  # as they were when first contacted
    asked_at: float | None = None  # None: only kept informed, as a duty chief is
    since_message: int = 0  # lower-numbered messages belong to a call-out that they were released from
    roles: tuple[str, ...] = ()
    former_roles: tuple[str, ...] = ()  # for the record
    released_from: tuple[str, ...] = ()  # roles whose ladders must not call them back

    link_serial: int = 0  # how many times their link to this incident alone has been revoked

    # What they are asked to do.
    order: Order = "go"  # the strongest of their roles', unless they have been given a post that stands by
    raised_at: float | None = None  # when a stronger order voided their answer
    lowered_at: float | None = None
    held_from: tuple[str, ...] = ()  # their roles whose order is stronger than that of their post
    bound_for: tuple[str, str] | None = None  # the location and the place that their yes is about
    moved_at: float | None = None  # when they were last sent to another place
    relief: Relief | None = None

    # Reaching them.
    readdressed: Person | None = None  # as the roster has them now, if their addresses have changed
    tries_from: int = 0  # lower-numbered messages neither use up a turn nor rule out a channel
    unreachable: str | None = None  # why they cannot be reached
    unreachable_said: Sentence | None = None  # the latest such reason, for translating
    cut_off: bool = False  # a provider failed to carry their call-out
    dormant: tuple[str, ...] = ()  # roles whose ladder is not asking them: it has restarted, or they left the roster
    owed_call: bool = False  # to be asked as soon as one of their roles wants people
    asked_anew: bool = False  # their earlier answer no longer settles the question
    summoned: bool = False  # they answered "only if needed", and have been told that they are needed
    missed_release: bool = False  # they were asked afresh, and the last that they had heard was an earlier call-out
    # Their handsets whose last text was about another incident. Older formats stored one flag for all of them.
    interrupted: tuple[str, ...] | bool = ()

    # What they said.
    answer: Answer | None = None
    answered_at: float | None = None  # when it was given, not when it reached us
    answer_serial: int = 0
    answer_is_dated: bool = False  # by a provider's or a gateway's clock
    first_answered_at: float | None = None
    voices: tuple[str, ...] = ()  # the handsets that have answered for them
    answered_by_phone: bool = False  # their latest answer came from a handset
    unsigned_on: str | None = None  # their yes rests only on this shared handset, and did not name them
    eta_minutes: int | None = None
    eta_given_at: float | None = None  # if not with the latest answer
    heading_to: str = ""
    note: str = ""  # what they wrote below a digit
    doubt: Doubt | None = None
    settled: tuple[Doubt, ...] = ()
    checked_in_at: float | None = None
    checked_out_at: float | None = None
    confirmations: tuple[tuple[PersonalChannel, float], ...] = ()  # of a communications test
    owes: tuple[str, ...] = ()  # the status calls that they have not answered
    status: Status | None = None
    status_at: float | None = None
    status_call_at: float | None = None  # when they last answered one

    # Whether they are in time.
    timed: tuple[Asked, ...] = ()  # when they were asked for each role, where that is not `asked_at`
    accepted_until: float | None = None  # a late arrival that a coordinator has accepted
    chased_at: float | None = None  # when they were asked where they are
    overdue: bool = False  # they were asked where they are, and have not answered
    lapsed: bool = False  # they stayed silent for longer than their role allows, and no longer count

    # Their shift, in a role that has them.
    on_duty_at: float | None = None
    took_over_at: float | None = None  # as a relief, who may have arrived well before
    outgoing: bool = False  # it is time to find their relief
    rests_until: float | None = None  # after this, the ladders that they were released from may call them again

    # Other live incidents, by ref.
    holds_yes: bool = False  # their latest yes is to this incident
    committed_to: str | None = None
    left_for: str | None = None  # their yes here was replaced by one there, and has to be given again
    taken_from: str | None = None

    # What the review derives from the fields above.
    counts_for: tuple[str, ...] = ()  # the roles that they could fill
    post: str | None = None  # the one role that they do fill
    told_post: str | None = None
    post_is_unsaid: bool = False  # no message need name `told_post`: they had no choice, or have since lost it
    no_hope_for: tuple[str, ...] = ()  # roles that must not wait for their answer

    def addresses(self, channel: str) -> tuple[str, ...]:
        return (self.readdressed or self.person).addresses(channel)

    @property
    def mobiles(self) -> tuple[str, ...]:
        return (self.readdressed or self.person).mobiles

    @property
    def phones(self) -> tuple[str, ...]:
        return (self.readdressed or self.person).phones

    @property
    def handsets(self) -> tuple[str, ...]:
        return (self.readdressed or self.person).handsets

    @property
    def said_yes(self) -> bool:
        return self.answer in ("coming", "arrived")

    @property
    def attends(self) -> bool:
        """Whether the person is on their way here or has arrived, in time or not."""
        return self.said_yes and (self.post is not None or not (self.left_for or self.doubt))

    @property
    def is_awaited(self) -> bool:
        """Whether the person has been asked to come, and that question is still open."""
        is_open = self.answer is None or self.asked_anew or (self.said_yes and self.doubt is not None)
        return bool(self.roles) and self.post is None and is_open and self.order != "inform"

    @property
    def is_sought(self) -> bool:
        """Whether a call-out has to reach the person, for an answer or only to inform them."""
        return self.is_awaited or (bool(self.roles) and self.order == "inform")

    @property
    def state(self) -> ResponderState:
        if self.asked_at is None:
            return "informed"
        if not self.roles:
            return "released"
        if self.answer and (self.attends or not self.said_yes):
            return self.answer
        return "unreachable" if self.unreachable else "informed" if self.order == "inform" else "waiting"

    @property
    def not_counted(self) -> NotCounted | None:
        """Why the person's yes fills no place. None if it does, or if there is no yes."""
        if not (self.roles and self.said_yes) or self.post:
            return None
        return "elsewhere" if self.left_for else "doubt" if self.doubt else "silent" if self.lapsed else "late"

    @property
    def expected_at(self) -> float | None:
        if self.answered_at is None or self.eta_minutes is None:
            return None
        return (self.eta_given_at or self.answered_at) + 60 * self.eta_minutes
