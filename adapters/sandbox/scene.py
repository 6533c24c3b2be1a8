"""What one simulated person does about one message or call."""

from copy import copy
from dataclasses import dataclass
from functools import partial

from adapters.sandbox import handset, own_page
from adapters.sandbox.cast import Cast
from adapters.sandbox.characters import Character, Saying, character_of
from adapters.sandbox.network import RADIO, Traffic
from channels.provider import CodedStatus
from channels.wording.notice_kinds import Request
from config.channels import CHANNELS, PHONE_TEXT, STATUS_CHANNELS, Traits
from config.languages import Language
from dispatcher.engine.attempt_ids import attempt_named
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.people.commitments import exclusive_roles
from policies.people.shared_phones import first_name, sharers
from policies.plan.schema import ORDERS, Order
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS
from policies.state.responder import Responder

# In seconds. Someone who is reached in several ways at once answers on the radio, or else the text.
RADIO_SOONER_BY = 2
OTHERS_LATER_BY = 2  # on a pager or in an app
CALL_TAKES = 3  # seconds to listen
UNSEEN_FOR = 30  # seconds, on a channel that wakes nobody
RINGS_FOR = 45
RELAYS_AFTER = 15

# What is said with a radio's status button. A yes is written, since it may have an ETA.
_BUTTONS: dict[Saying, CodedStatus] = {"declined": "declined", "arrived": "arrived", "all_well": "all_well"}


async def play(cast: Cast, item: Traffic) -> None:
    if scene := await cast.engine.run(partial(_set_scene, cast, item)):
        await scene.play()


async def _set_scene(cast: Cast, item: Traffic, work: UnitOfWork) -> "Scene | None":
    named = await attempt_named(work, item.attempt)
    if named is None or not named[1].people or not (named[0].active or item.takes_keys):
        return None
    incident, message, _ = named
    people = [incident.muster[number] for number in message.people]
    responder = max(people, key=lambda one: (bool(one.roles), ORDERS.index(one.order)))
    person = responder.person
    return Scene(
        cast,
        item,
        incident.overview.id,
        incident.overview.ref,
        responder.number,
        character_of(person.phone or person.email or next(iter(person.devices.values()), item.address)),
        _texts_from(item, responder),
        person.language or incident.plan.language,
        handset.request_in(incident, message),
        responder.order,
        signature=first_name(responder) if sharers(incident, responder) else "",
        is_briefing=message.kind in BRIEFINGS,
        is_chase=message.kind == "overdue",
        is_exclusive=incident.live and bool(exclusive_roles(incident, responder)),
        is_test=incident.overview.test is not None,
    )


def _texts_from(item: Traffic, responder: Responder) -> tuple[str, str] | None:
    """The address and channel from which they would write an answer. A page is answered from their mobile."""
    answered_by = CHANNELS[item.channel].answered_by
    if answered_by is None and responder.mobiles:
        return responder.mobiles[0], PHONE_TEXT
    return (item.address, item.channel) if answered_by == "text" else None


@dataclass
class Scene:
    cast: Cast
    item: Traffic
    incident_id: str
    ref: str
    number: int  # in the muster
    character: Character
    texts_from: tuple[str, str] | None
    language: Language
    request: Request | None
    order: Order  # as this message gives it
    signature: str  # someone who shares a handset signs their texts
    is_briefing: bool
    is_chase: bool  # they are overdue, and asked where they are
    is_exclusive: bool  # a yes would take them from any other live incident
    is_test: bool

    @property
    def _traits(self) -> Traits:
        return CHANNELS[self.item.channel]

    async def play(self) -> None:
        """Reports of alarms go unanswered: those are for the user to act on."""
        is_call, habit = self._traits.is_call, self.character.habit
        if habit != "silent" and (is_call or habit != "calls_only"):
            if self.is_test:
                await self._confirm_test()
            elif self.is_briefing:
                await self._take_call_out()
            elif self.is_chase:
                await self._turn_up()
            elif self.request in ("status", "join"):
                await self._report_in()
        if self.item.takes_keys:
            await self.cast.pause(self.item.at + RINGS_FOR - self.cast.engine.clock.now())
            await handset.ring_out(self.cast.sandbox, self.item)

    async def _take_call_out(self) -> None:
        line = (self.incident_id, self.number, self.item.channel, self.order)
        if line in self.cast.replying:
            return
        self.cast.replying.add(line)
        try:
            responder = await self._once_read()
            if responder is None or not responder.roles or (responder.committed_to and self.is_exclusive):
                return
            if responder.order != self.order:  # a later message gives the new one
                return
            answered = responder.is_awaited and await self._answer(responder)
        finally:
            self.cast.replying.remove(line)
        has_to_move = responder.answer == "coming" and responder.checked_in_at is not None
        if self.order == "go" and (answered or has_to_move):
            await self._turn_out()
        elif answered or responder.said_yes or self.order == "inform":
            await self._on_own_page(own_page.confirm_relays)  # an update may have added some

    async def _answer(self, responder: Responder) -> bool:
        """True if they said yes."""
        if self.character.habit == "unclear":
            if self.texts_from and not responder.doubt:
                await self._say("unclear")
            return False
        declines = self.character.habit == "declines"
        yes: Saying = "coming" if self.order == "go" and not responder.relief else "agreed"
        await (self._say("declined", key="2") if declines else self._say(yes, key="1"))
        return not declines

    async def _turn_out(self) -> None:
        promised = await self._after(0)
        if promised is None or promised.answer != "coming":
            return
        if await self._after(RELAYS_AFTER):
            await self._on_own_page(own_page.confirm_relays)
        until_due = promised.relief.due_at - self.cast.engine.clock.now() if promised.relief else 0
        responder = await self._after(max(60 * self.character.travel_minutes - RELAYS_AFTER, until_due))
        if responder is None or responder.order != "go":
            return
        if responder.state == "coming" and responder.answered_at == promised.answered_at:
            await self._say("arrived")

    async def _turn_up(self) -> None:
        responder = await self._once_read()
        if responder and responder.overdue:
            await self._say("arrived")

    async def _report_in(self) -> None:
        responder = await self._once_read()
        if responder and self.request == "join":
            await handset.press(self.cast.sandbox, self.item.id, "1")
        elif responder and responder.owes and self.item.channel in STATUS_CHANNELS:
            await self._say("all_well", key="5")

    async def _confirm_test(self) -> None:
        if not await self._once_read():
            return
        if self._traits.answered_by == "link":
            await self._on_own_page(partial(own_page.confirm_test, self.item.channel))
        elif self._traits.answered_by == "keys":
            await handset.press(self.cast.sandbox, self.item.id, "7")
        elif self.texts_from:
            await self._text("7", *self.texts_from)

    async def _once_read(self) -> Responder | None:
        if self._traits.is_call:
            return await self._after(self.character.reads_after + CALL_TAKES)
        otherwise = OTHERS_LATER_BY if self._traits.wakes else UNSEEN_FOR
        later_by = {PHONE_TEXT: 0, RADIO: -RADIO_SOONER_BY}.get(self.item.channel, otherwise)
        return await self._after(self.character.texts_after + later_by)

    async def _after(self, seconds: float) -> Responder | None:
        """Waits, then returns the responder as they are. None if the incident is over or a user plays them."""

        def standing(incident: Incident) -> Responder | None:
            responder = incident.muster[self.number]
            return copy(responder) if incident.active and responder.person.id not in self.cast.by_hand else None

        await self.cast.pause(seconds)
        return await self.cast.engine.read(self.incident_id, standing)

    async def _say(self, saying: Saying, key: str = "") -> None:
        if self.item.channel == RADIO and saying in _BUTTONS and not self._must_name_ref:
            await handset.send_status(self.cast.sandbox, self.item.address, _BUTTONS[saying])
        elif self.texts_from:
            await self._text(self.character.says(saying, self.language), *self.texts_from)
        elif key and self.item.takes_keys:
            await handset.press(self.cast.sandbox, self.item.id, key)
        elif self._traits.answered_by and not (self._traits.is_call and key) and saying in own_page.ANSWERS:
            await self._on_own_page(partial(own_page.answer, saying, self.character.travel_minutes))

    @property
    def _must_name_ref(self) -> bool:
        return len(self.cast.engine.state.active()) > 1

    async def _text(self, words: str, address: str, channel: str) -> None:
        text = " ".join(filter(None, (self.ref if self._must_name_ref else "", words, self.signature)))
        await handset.send_text(self.cast.sandbox, address, text, channel)

    async def _on_own_page(self, act: own_page.Act) -> None:
        await self.cast.engine.run(partial(own_page.visit, self.incident_id, self.number, act))
