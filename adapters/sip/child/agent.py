"""Our account at the PBX: its registration, and its calls in both directions."""

import asyncio
import secrets
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Self

from baresip import Account, BaresipError, Call, Event, RegistrationError, Runtime, StackEvent, UserAgent

from adapters.sip import wire
from adapters.sip.child.leg import Leg

REGISTRATION_LASTS = 120  # seconds; a PBX that restarts may forget it until it is renewed
REGISTER_AGAIN_AFTER = 5.0
REGISTER_AFTER_REFUSAL = 60.0  # a PBX may ban an address that keeps trying a wrong password
CLOSES_WITHIN = 1.0


class Agent:
    def __init__(self, user_agent: UserAgent, start: wire.Start, tell: Callable[[wire.Frame], None]) -> None:
        self._user_agent, self._start, self._tell = user_agent, start, tell
        self._legs: dict[str, Leg] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._lapsed = asyncio.Event()
        user_agent.on_incoming(self._incoming)
        user_agent.on(self._note_registration)
        self._registering = asyncio.create_task(self._stay_registered())

    @classmethod
    async def create(cls, runtime: Runtime, start: wire.Start, tell: Callable[[wire.Frame], None]) -> Self:
        account = Account(
            start.username,
            start.server,
            start.password,
            reg_interval=REGISTRATION_LASTS if start.registers else 0,
            transport=start.transport,
            audio_codecs=("pcma", "pcmu"),
            auth_user=start.auth_username,
            extra_params=("catchall=yes",),  # a trunk addresses a call to our number, not to our name
        )
        named = f'"{start.display_name}" {account.aor()}' if start.display_name else account
        # A transfer that the far end asks for would be a call at the site's expense.
        return cls(await UserAgent.create(runtime, named, transfer_policy="reject"), start, tell)

    def obey(self, command: wire.OfCall) -> None:
        if isinstance(command, wire.Dial):
            leg = self._legs[command.call] = Leg(command.call, self._tell)
            self._run(leg, self._dial(command))
        elif command.call in self._legs:
            self._legs[command.call].obey(command)

    async def close(self) -> None:
        self._registering.cancel()
        for leg in self._legs.values():
            leg.obey(wire.HangUp(leg.name))
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=CLOSES_WITHIN)
        with suppress(BaresipError):
            await self._user_agent.unregister(timeout=CLOSES_WITHIN)

    async def _dial(self, command: wire.Dial) -> tuple[Call, list[StackEvent]]:
        """A quick PBX may answer before `dial` returns, when nothing listens to the call yet."""
        events: list[StackEvent] = []

        def keep(event: StackEvent) -> None:
            events.append(event)

        self._user_agent.on(keep)
        try:
            call = await self._user_agent.dial(command.uri, command.headers)
        finally:
            self._user_agent.off(keep)
        return call, [event for event in events if event.call == call.handle]

    def _incoming(self, call: Call) -> None:
        leg = Leg(f"in-{secrets.token_hex(8)}", self._tell)
        has_room = sum(name.startswith("in-") for name in self._legs) < self._start.most_incoming
        self._legs[leg.name] = leg

        async def arrived() -> tuple[Call, list[StackEvent]]:
            return call, []

        self._run(leg, arrived())
        if self._start.registers and has_room:
            self._tell(wire.Incoming(leg.name, call.peer or ""))
        else:
            leg.obey(wire.HangUp(leg.name))

    def _run(self, leg: Leg, call: Coroutine[None, None, tuple[Call, list[StackEvent]]]) -> None:
        task = asyncio.create_task(leg.run(call))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: self._legs.pop(leg.name))

    def _note_registration(self, event: StackEvent) -> None:
        if event.event is Event.REGISTER_FAIL:
            self._lapsed.set()

    async def _stay_registered(self) -> None:
        """The stack renews a registration, but after a failure it waits for up to half an hour."""
        said = ""
        while self._start.registers:
            try:
                await self._user_agent.register(timeout=REGISTER_AGAIN_AFTER)
            except RegistrationError as error:
                trouble = f"SIP {error.status}" if error.status else "no answer"
                if trouble != said:
                    self._tell(wire.Trouble(f"Not registered with the PBX, so nobody can ring back: {trouble}"))
                said = trouble
                await asyncio.sleep(REGISTER_AFTER_REFUSAL if error.status in (401, 403, 407) else REGISTER_AGAIN_AFTER)
            else:
                said = ""
                self._lapsed.clear()
                await self._lapsed.wait()
