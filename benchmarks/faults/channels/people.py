"""The people of one incident: what has really reached each, and what each has answered."""

import asyncio
import random
from collections import Counter
from collections.abc import Coroutine
from dataclasses import dataclass, field

ROLES = ("sms", "voice", "email", "email-then-sms")
IN_EACH_ROLE = 20
CALLED_AT = {"sms": ["sms"], "voice": ["voice"], "email": ["email"], "all": ["sms", "voice", "email-then-sms"]}
ANSWERS = {"1": "coming", "2": "declined"}

# Sweden keeps these numbers for fiction.
ROLE_OF = {f"+467017406{5 + place:02}": ROLES[place // IN_EACH_ROLE] for place in range(len(ROLES) * IN_EACH_ROLE)}


def mailbox(phone: str) -> str:
    return f"{phone[1:]}@example.org"


def roster() -> str:
    rows = (f"Responder {phone[-2:]},{role},{phone},{mailbox(phone)}\n" for phone, role in ROLE_OF.items())
    return "name,role,phone,email\n" + "".join(rows)


@dataclass
class Person:
    digit: str
    pause: float  # seconds before they answer
    call_outs: Counter[str] = field(default_factory=Counter)  # by the provider that brought them
    is_stood_down: bool = False  # by the last thing that reached them
    has_answered: bool = False  # so that it must not be lost

    @property
    def answer(self) -> str:
        return ANSWERS[self.digit]

    def is_called_out(self, provider: str) -> None:
        self.call_outs[provider] += 1
        self.is_stood_down = False

    def reads(self, words: str, provider: str) -> bool:
        """Takes a text, a mail or Twilio's speech. Returns whether it asks for an answer."""
        if "STAND DOWN" in words.upper():
            self.is_stood_down = True
        elif "Quay" in words:
            self.is_called_out(provider)
            return True
        return False


class People:
    def __init__(self, stage: str, chance: random.Random) -> None:
        called = (phone for phone, role in ROLE_OF.items() if role in CALLED_AT[stage])
        self.by_phone = {phone: Person(chance.choice(list(ANSWERS)), chance.uniform(0.2, 1.5)) for phone in called}
        self._acts: list[asyncio.Task[None]] = []

    @property
    def not_called_out(self) -> list[str]:
        return [phone for phone, person in self.by_phone.items() if not person.call_outs]

    @property
    def not_stood_down(self) -> list[str]:
        return [phone for phone, person in self.by_phone.items() if not person.is_stood_down]

    @property
    def reached(self) -> int:
        return len(self.by_phone) - len(self.not_called_out)

    @property
    def are_idle(self) -> bool:
        return all(act.done() for act in self._acts)

    def start(self, act: Coroutine[None, None, None]) -> None:
        self._acts.append(asyncio.create_task(act))

    async def leave(self) -> None:
        """Raises what an act raised, since that person may not have answered."""
        for act in self._acts:
            act.cancel()
        for ending in await asyncio.gather(*self._acts, return_exceptions=True):
            if isinstance(ending, Exception):
                raise ending
