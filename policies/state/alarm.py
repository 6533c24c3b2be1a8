"""An alarm, which is something that a person has to attend to, and the alarms of one incident."""

from heapq import nsmallest
from typing import Literal, get_args

from msgspec import Struct

from config.direction import contained
from config.sentences import Sentence, Words, sentence_of
from policies.state.numbered import Numbered

# The most pressing first.
AlarmKind = Literal[
    "need_help",
    "provider_down",
    "status_call_missed",
    "role_unfilled",
    "agency_proposal",
    "agency_alert",
    "unclear_reply",
    "status_report",
    "patch_unconfirmed",
    "gateway_down",
    "feed_down",
    "handover_overdue",
    "late_eta",
    "responder_overdue",
    "not_told",
    "opted_out",
    "internal_error",
]
RANKS = {kind: rank for rank, kind in enumerate(get_args(AlarmKind))}

# Subjects of `unclear_reply` and `need_help`, beside responders' numbers.
STRANGERS = "strangers"
GATEWAY = "gateway"


class Alarm(Struct, omit_defaults=True):
    number: int
    kind: AlarmKind
    subject: str  # an incident has one open alarm for each kind and subject
    text: str
    raised_at: float
    role: str | None = None
    responder: int | None = None
    said: Sentence | None = None  # the text without its quotes, for translation; set both with `reword`
    quotes: tuple[str, ...] = ()  # the sender's own words
    unit: str = ""  # the name of the unit that it is about
    of_site: bool = False  # it belongs to the site, since its incident is not active
    quiet: bool = False  # it wakes nobody, whatever its kind
    renewed_at: float | None = None  # when it got worse, if those woken have not heard that yet
    report_to: tuple[str, ...] = ()  # the roles that the short role's ladder has reported to
    reports: int = 0  # how many times people have been woken
    woken: tuple[int, ...] = ()
    woken_at: float | None = None
    wake_at: float | None = None
    acknowledged_at: float | None = None
    acknowledged_by: str | None = None
    cleared_at: float | None = None

    @property
    def needs_attention(self) -> bool:
        return self.cleared_at is None and self.acknowledged_at is None

    def reword(self, words: Words, with_quotes: bool = False) -> None:
        """Sets the text and its sentence together, so that they never differ."""
        self.text, self.said = str(words), sentence_of(words)
        if with_quotes:
            self.text += ": " + ", ".join(f"“{contained(one)}”" for one in self.quotes)

    def words_and_quotes(self) -> tuple[Words, str]:
        """Splits the text into the part that can be translated and the rest."""
        if self.said and self.text.startswith(english := str(self.said)):
            return self.said, self.text[len(english) :]
        return self.text, ""

    @property
    def is_site_wide(self) -> bool:
        """Whether it concerns the whole site, so that several incidents may each have a copy of it."""
        return self.kind == "provider_down" or self.is_from_strangers

    @property
    def is_from_strangers(self) -> bool:
        return self.subject.partition(" ")[0] == STRANGERS and self.kind in ("unclear_reply", "need_help")

    @property
    def urgency(self) -> tuple[bool, int]:
        """A sort key: unacknowledged alarms come first, and then the most pressing kind."""
        return self.acknowledged_at is not None, RANKS[self.kind]


class Alarms(Numbered[Alarm]):
    def __init__(self) -> None:
        super().__init__()
        self.open: dict[tuple[AlarmKind, str], Alarm] = {}
        self.touched: dict[int, None] = {}  # since the last review
        # The numbers of open alarms: those due to wake somebody, those of the site, of providers and of strangers.
        self.waking: set[int] = set()
        self.of_site: set[int] = set()
        self.of_providers: set[int] = set()
        self.of_strangers: set[int] = set()

    def most_pressing(self, count: int) -> list[Alarm]:
        """Returns the most pressing open alarms. Within a kind, the oldest is first."""
        return nsmallest(count, self.open.values(), key=lambda one: one.urgency)

    def site_wide(self) -> list[Alarm]:
        """Returns the open alarms about providers and strangers."""
        return [self.all[number] for number in (*sorted(self.of_providers), *sorted(self.of_strangers))]

    def save(self, alarm: Alarm) -> None:
        super().save(alarm)
        self.touched[alarm.number] = None

    def restore(self, alarm: Alarm) -> None:
        super().restore(alarm)
        key, is_open = (alarm.kind, alarm.subject), alarm.cleared_at is None
        if is_open:
            self.open[key] = alarm
        elif key in self.open and self.open[key].number == alarm.number:
            del self.open[key]
        for numbers, belongs in (
            (self.waking, alarm.wake_at is not None),
            (self.of_site, alarm.of_site),
            (self.of_providers, alarm.kind == "provider_down"),
            (self.of_strangers, alarm.is_from_strangers),
        ):
            (numbers.add if is_open and belongs else numbers.discard)(alarm.number)
