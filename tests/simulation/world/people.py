"""What people do with their phones, radios, pagers and pages, and what they mean by it."""

from functools import partial

from tests.simulation.world import sayings
from tests.simulation.world.incidents import Word
from tests.simulation.world.messages import CALLS, FAREWELLS, QUESTIONS, WAKINGS, banner_of, written

DIGITS = {"coming": "1", "declined": "2", "limited": "3", "all_well": "5", "acknowledge": "7", "need_help": "9"}
INTENTIONS = ["coming"] * 6 + ["declined"] * 2 + ["limited"] * 2
STATUSES = {meaning: str(code) for code, meaning in enumerate([*DIGITS, "arrived"], 32770)}  # of a radio
ETAS = [None, None, None, 5, 5, 15, 30, 120]  # minutes


class People:
    def __init__(self, world):
        self._world = world
        self.asleep = False
        self.machines = {}  # the saying with which a phone answers every SMS

    def notice(self, message):
        """A message has arrived. One of those who have that address may act on it."""
        world = self._world
        readers = world.roster.at(message.address)
        if readers and message.channel == "sms" and (saying := self.machines.get(message.address)):
            world.after(2, partial(self.write, readers[0], message.incident, saying, saying.texts[0]))
        if self.asleep or not readers:
            return
        dice = world.dice("notice", message.address)
        person = dice.choice(readers)
        if dice.random() >= person.keenness or not (meaning := _meaning(message, dice)):
            return
        by = "radio" if message.channel == "radio" else None
        if message.channel == "voice":
            world.after(dice.uniform(3, 20), partial(self._press_in_call, person, message, meaning))
        elif by and dice.random() < 0.5:
            world.after(dice.uniform(5, 100), partial(self.send_status, person, message.incident, meaning))
        elif message.channel in ("sms", "radio") and meaning in INTENTIONS and dice.random() < 0.25:
            write = partial(self.write_any, person, message.incident, sayings.WHEN_ASKED, dice, by)
            world.after(dice.uniform(5, 100), write)
        elif message.channel in ("sms", "radio", "pager") or meaning in INTENTIONS:
            minutes = dice.choice(ETAS) if meaning == "coming" else None
            delay = dice.uniform(20, 200) if dice.random() < 0.1 else 0
            speak = partial(self.say, person, message.incident, meaning, minutes, delay, by)
            if message.channel == "push" and message.link:
                speak = partial(self._open_page, person, message, meaning, minutes, delay)
            world.after(dice.uniform(5, 100), speak)
            if meaning == "coming" and message.order == "go" and dice.random() < 0.5:
                arrive = partial(self._arrive, person, message.incident)
                world.after(100 + 60 * (minutes or 5) * dice.uniform(0.5, 1.2), arrive)

    async def say(self, person, incident, meaning, minutes=None, delay=0, by=None):
        """By a text, which the carrier may hold up; or to the coordinator, if they have no phone and no radio."""
        world, voice = self._world, _voice(person, by)
        delay = delay if voice == person.phone else 0  # a radio's text does not say when it was written
        # While a status may be owed, words are a report, and only a digit is an answer.
        in_words = meaning == "arrived" or minutes
        if not voice or (in_words and incident.has_status_calls):
            if meaning in (*INTENTIONS, "arrived"):
                await self.enter(person, incident, meaning, minutes)
            return
        word = Word(incident, person.id, meaning, world.now, world.step, minutes and 60 * minutes, voice)
        text = DIGITS.get(meaning, "on scene") + (f" {minutes} min" if minutes else "")
        if incident and (delay or len(world.incidents) > 1):
            text, word.quoted = f"{incident.ref} {text}", incident
        world.tell(f"{person.name} {_verb(voice)} {text!r}" + (", which is held up" if delay else ""))
        deliver = partial(self._deliver, word, text)
        if delay:
            world.after(delay, deliver)
        else:
            await deliver()

    async def send_status(self, person, incident, meaning):
        """A radio's status has no ref and no time."""
        world, code = self._world, STATUSES[meaning]
        if person.radio:
            word = Word(incident, person.id, meaning, world.now, world.step, phone=person.radio)
            word.text = f"#{code} ({meaning.replace('_', ' ')})"  # as the board quotes it
            word.manner = None if meaning in ("acknowledge", "all_well") else "plain"
            world.tell(f"{person.name} sends a radio's status: {meaning}, of {incident or 'the site'}")
            await world.daemon.take_status(world.new_id(), person.radio, code, meaning)
            await world.hear(word)

    async def write_any(self, person, incident, choice, dice, by=None):
        saying = dice.choice(choice)
        await self.write(person, incident, saying, dice.choice(saying.texts), dice.random() < 0.35, by)

    async def write(self, person, incident, saying, text, with_ref=False, by=None):
        """In their own words, and whether or not it can be told which incident they mean."""
        world, eta = self._world, saying.minutes and 60 * saying.minutes
        if voice := _voice(person, by):
            word = Word(incident, person.id, saying.meaning, world.now, world.step, eta, voice)
            word.manner, word.quoted = saying.manner, incident if with_ref else None
            text = f"{incident.ref} {text}" if with_ref else text
            world.tell(f"{person.name} {_verb(voice)} {text!r} ({saying.meaning}, of {incident or 'the site'})")
            await self._deliver(word, text)

    async def enter(self, person, incident, meaning, minutes=None):
        world = self._world
        if await world.request("answer", incident, person=person.id, answer=meaning, eta_minutes=minutes):
            await world.hear(Word(incident, person.id, meaning, world.now, world.step, minutes and 60 * minutes))

    async def ring_back(self, person, meaning):
        world = self._world
        speech = await world.daemon.take_call(person.phone)
        text = written(speech.text)
        world.tell(f"{person.name} rings back, and hears: {' / '.join(text.splitlines())}")
        reference = text.rpartition("Reference: ")[2]
        incident = next((one for one in world.incidents.values() if reference.startswith(one.ref)), None)
        await world.did("ring back", incident, phone=person.phone, text=text, kind=banner_of(text))
        if speech.keys_for and meaning:
            meaning = "acknowledge" if "Press 7" in text else "all_well" if "Press 5" in text else meaning
            await self._press(person, speech.keys_for, incident, meaning)

    async def _deliver(self, word, text):
        world = self._world
        word.text = text
        word.step = world.step  # of two things said in one instant, nobody can tell which was first
        if age := world.now - word.at:
            world.tell(f"{word.speaker.title()}'s {text!r} gets through")
        if _is_a_phone(word.phone):
            await world.daemon.take_text(world.new_id(), word.phone, text, world.clock.now() - age)
        else:
            await world.daemon.take_text(world.new_id(), word.phone, text, None, "radio")
        await world.hear(word)

    async def _open_page(self, person, push, meaning, minutes, delay):
        """It does not update by itself, so what it asks may be out of date when they press."""
        page = await self._world.daemon.open_page(push.link)
        if page.heading not in (None, "inform") and not page.ended:
            minutes = minutes if page.asks_eta else None
            self._world.after(delay, partial(self._post_page, person, push, page, meaning, minutes))

    async def _post_page(self, person, push, page, meaning, minutes):
        world = self._world
        await world.look_if_stale()
        world.tell(f"{person.name} answers {meaning} on a page of {push.incident} that says {page.heading}")
        if await world.daemon.post_page(push.link, page, meaning, minutes):
            eta = minutes and 60 * minutes
            await world.hear(Word(push.incident, person.id, meaning, world.now, world.step, eta, page=page.question))
        else:
            details = {"person": person.id, "meaning": meaning, "page": page.question}
            await world.did("refused", push.incident, request="page", **details)

    async def _press_in_call(self, person, call, meaning):
        if not call.hung_up and person.phone == call.address:
            await self._press(person, call.attempt, call.incident, meaning, call)

    async def _press(self, person, attempt, incident, meaning, call=None):
        world = self._world
        world.tell(f"{person.name} presses {DIGITS[meaning]} in the call about {incident or 'the site'}")
        await world.daemon.take_key(attempt, world.new_id(), DIGITS[meaning])
        await world.hear(Word(incident, person.id, meaning, world.now, world.step, phone=person.phone, call=call))

    async def _arrive(self, person, incident):
        told = [one for one in self._world.network.arrivals if one.incident is incident and person.id in one.people]
        if not self.asleep and not (told and told[-1].kind in FAREWELLS):
            await self.say(person, incident, "arrived")


def _voice(person, by):
    return (by and person.address(by)) or next(iter(person.voices), None)


def _is_a_phone(voice):
    return voice.startswith("+")


def _verb(voice):
    return "texts" if _is_a_phone(voice) else "radios"


def _meaning(message, dice):
    if message.kind in WAKINGS:
        return "acknowledge"
    if message.kind == "STATUS CALL":
        return "need_help" if dice.random() < 0.1 else "all_well"
    if message.asks and (message.kind in (*CALLS, *QUESTIONS, "OVERDUE") or dice.random() < 0.2):
        return dice.choice(INTENTIONS)
    return None
