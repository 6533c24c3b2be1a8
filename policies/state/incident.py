"""`Incident` holds all the state that rules change. `Moment` holds what they may read of the world outside it."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from copy import copy
from datetime import datetime
from zoneinfo import ZoneInfo

import msgspec
from msgspec import Struct

from config.channels import BROADCAST, Channel, in_use
from config.refusals import Conflict, NotFound
from config.sentences import Words, sentence
from policies.exchange.notice import AnswerNumbers
from policies.plan.schema import Plan
from policies.plan.situation import option_named
from policies.state.alarm import Alarm, Alarms
from policies.state.bulletin import Bulletins
from policies.state.gateway import Gateways
from policies.state.log import Details, LogEntry, new_entry
from policies.state.muster import Muster
from policies.state.outage import Outages, Records
from policies.state.outbox import Outbox
from policies.state.overview import Overview
from policies.state.patch import PatchCall
from policies.state.responder import Responder
from policies.state.role_call import RoleCall
from policies.state.sitting import Sittings
from policies.state.timers import Timers
from rosters.person import Person
from rosters.roster import Roster

DAEMON = "tocsin"


class Moment(Struct, frozen=True):
    """The time, the actor and the rest of the site, as one command sees them."""

    now: float  # Unix time
    roster: Roster
    actor: str = DAEMON
    opt_outs: Container[str] = frozenset[str]()  # the phones blocked by a provider that has opt-out words
    channels: Container[str] = ()  # those that have a provider
    incidents: Collection["Incident"] = ()  # every active one, and some that have finished; oldest first
    outages: Outages = {}
    roster_revision: int = 0
    serial: int = 0  # rises with every command, so it orders what happened at the same time
    records: Records = {}
    senders: Mapping[str, Sequence[str]] = {}  # each channel's providers, in order of preference
    ignoring_opt_outs: Collection[str] = ()  # the providers of texts that have no such words
    mailboxes: Container[str] = ()  # the channels whose replies are read from a mailbox
    answer_numbers: AnswerNumbers = AnswerNumbers()
    max_lengths: Mapping[str, int] = {}  # in characters, for the channels whose providers set one
    gateways: Gateways = {}
    actor_id: str = ""  # if the actor is someone on the roster

    @property
    def opted_out(self) -> Container[str]:
        """The phones that no provider will text."""
        return () if self.ignoring_opt_outs else self.opt_outs

    @property
    def mqtt(self) -> bool:
        return BROADCAST in self.channels

    def in_use(self, channels: Iterable[Channel]) -> list[Channel]:
        """Returns those that a rule may choose by itself."""
        return in_use(channels, self.channels)

    def others(self, incident: "Incident") -> list["Incident"]:
        """Returns the other active incidents, without communications tests."""
        return [
            one
            for one in self.incidents
            if one.active and not one.overview.test and one.overview.id != incident.overview.id
        ]


class Incident:
    def __init__(self, overview: Overview, plan: Plan) -> None:
        self.overview = overview
        self.plan = plan
        self.muster = Muster()
        self.outbox = Outbox()
        self.alarms = Alarms()
        self.sittings = Sittings()
        self.timers = Timers()
        self.bulletins = Bulletins()
        self.unsaved_log: list[LogEntry] = []
        self.priority = {role: place for place, role in enumerate(plan.roles)}

    def copy(self) -> "Incident":
        """Returns a copy to try a rule on. Records hold nothing mutable, so a shallow copy of each will do."""
        twin = Incident(msgspec.json.decode(msgspec.json.encode(self.overview), type=Overview), self.plan)
        for responder in self.muster.everyone:
            twin.muster.restore(copy(responder))
        for message in self.outbox.messages:
            twin.outbox.restore(copy(message))
        for alarm in self.alarms.all:
            twin.alarms.restore(copy(alarm))
        for sitting in self.sittings.all:
            twin.sittings.restore(copy(sitting))
        for bulletin in self.bulletins.all:
            twin.bulletins.restore(copy(bulletin))
        for timer in self.timers:
            twin.timers.restore(timer)
        return twin

    @property
    def active(self) -> bool:
        return self.overview.stood_down_at is None

    @property
    def live(self) -> bool:
        """Whether it is active and is no drill."""
        return self.active and not self.overview.drill

    def require_active(self) -> None:
        if not self.active:
            raise Conflict(sentence("Incident {ref} has been stood down", ref=self.overview.ref))

    def calls(self) -> Iterator[RoleCall]:
        """Yields the call of each role that has not been released, in the plan's order."""
        return (call for call in self.overview.roles.values() if call.state != "released")

    def call(self, role: str) -> RoleCall | None:
        """Returns a role's call, or None if the role was never called or has been released."""
        call = self.overview.roles.get(role)
        return call if call and call.state != "released" else None

    def called(self, name: str) -> RoleCall:
        """Returns the call of the role with this id or label. Refuses a role that is not called."""
        role = option_named("role", self.plan.roles, name)
        if call := self.call(role):
            return call
        raise Conflict(sentence("{role} is not called to incident {ref}", role=self.label(role), ref=self.overview.ref))

    def label(self, role: str) -> str:
        return self.plan.roles[role].label

    def clock_time(self, at: float, now: float) -> str:
        """Formats a time in the plan's zone, with the date if it is 12 hours or more from now."""
        local = datetime.fromtimestamp(at, ZoneInfo(self.plan.timezone))
        return f"{local:%H:%M}" if abs(at - now) < 12 * 3600 else f"{local:%Y-%m-%d %H:%M}"

    def radio_of(self, roles: tuple[str, ...]) -> tuple[str, ...]:
        """Returns the radio channels that these roles use now."""
        planned = (*self.plan.radio.initial, *(key for role in roles for key in self.plan.roles[role].radio))
        return tuple(dict.fromkeys(map(self.overview.channel_for, planned)))

    def channels_in_use(self) -> set[str]:
        patched = (key for patch in self.overview.patches.values() if patch.wanted for key in patch.join)
        return {*self.radio_of(tuple(call.role for call in self.calls())), *patched}

    def join_name(self, patch: PatchCall) -> str:
        return " + ".join(self.plan.radio.channels[key].name for key in patch.join)

    def responder(self, person_id: str) -> Responder:
        responder = self.muster.find(person_id)
        if responder is None or responder.asked_at is None:
            raise NotFound(
                sentence(
                    "Nobody with the id {id} has been called to incident {ref}",
                    id=repr(person_id[:80]),
                    ref=self.overview.ref,
                )
            )
        return responder

    def quoting(self, *alarms: Alarm) -> Details | None:
        """Returns the details of an entry that repeats these alarms' quotes."""
        numbers = (one.responder for one in alarms if one.quotes and one.responder is not None)
        ids = tuple(self.muster[number].person.id for number in numbers)
        return Details(quoted=ids) if ids else None

    def log(
        self,
        moment: Moment,
        kind: str,
        text: Words,
        actor: str | Person = DAEMON,
        details: Details | None = None,
        quote: str = "",
    ) -> None:
        """Adds an entry to the log. `quote` is appended to the text untranslated, and so is stored only once."""
        by = moment.actor_id if actor == moment.actor else ""
        if isinstance(actor, Person):
            by, actor = actor.id, actor.name
        if by:
            details = msgspec.structs.replace(details or Details(), by=by)
        self.overview.log_length += 1
        self.unsaved_log.append(new_entry(self.overview.log_length, moment.now, kind, actor, text, details, quote))
