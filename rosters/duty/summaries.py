"""Whom a summary, or a cell with names in it, puts on duty and takes off."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from config.sentences import Sentence, sentence
from rosters.duty.codes import Codes
from rosters.duty.directory import Directory, words_of
from rosters.duty.findings import quoted
from rosters.duty.words import months, phrases, weekdays
from rosters.person import Person

_TOKEN = re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+|\w+|[?→←⇒➡↔❌🚫]|[-=]>|<-|\s>\s")
# Stricter than a cell of hours, since a text may also hold a phone number or a date.
_HOURS = re.compile(
    r"(?<![\d./+-])(?:\d\d?(?:[:.]\d\d)? ?[-–—] ?\d\d?(?:[:.]\d\d)?|\d{4}[-–]\d\d[03]0)(?![\d/-]|[. ]\d)"
)
_AROUND_COMMA = re.compile(r"\b(\w+), ?(?=(\w+))")
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_KINDS = ("fillers", "duty", "day", "night", "doubts", "stands_in", "replaced_by", "excuses", "cancels")
_REPLACING = {"stands_in", "replaced_by"}
_LONGEST_PHRASE = 8  # words
_LONGEST_SUMMARY = 2000


class Part(NamedTuple):
    kind: str  # "name", "unknown", or a key of duty.toml
    text: str
    people: Sequence[Person] = ()


class Reading(NamedTuple):
    on: tuple[str, ...] = ()
    off: tuple[str, ...] = ()
    cancelled: bool = False
    problems: Sequence[Sentence] = ()
    warnings: Sequence[Sentence] = ()


class Summaries:
    def __init__(self, directory: Directory, role: str, codes: Codes) -> None:
        self._directory, self._role = directory, role
        given = {words_of(code): "fillers" if one.hours else "excuses" for code, one in codes.given.items()}
        # "Fri" is a weekday in English and a day off in Danish.
        two_ways = {key: "doubts" for key in phrases("excuses") if " ".join(key) in weekdays()}
        self._phrases = {words_of(role.replace("_", " ")): "fillers"} | phrases(*_KINDS) | two_ways | given

    def parts(self, text: str) -> list[Part]:
        """The longest name wins, so Bo Lind Ek is not Bo Lind, and a name wins over a word."""
        text = unicodedata.normalize("NFKC", text[:_LONGEST_SUMMARY]).casefold()
        words, commas = tuple(_TOKEN.findall(text)), set(_AROUND_COMMA.findall(text))
        found = []
        while words:
            length, part = self._first_part(words[:_LONGEST_PHRASE], commas)
            found.append(part)
            words = words[length:]
        return found

    def shifts_in(self, text: str) -> list[str]:
        """The hours in a text, or else its words for day and night."""
        hours = _HOURS.findall(text[:_LONGEST_SUMMARY])
        return hours or [part.text for part in self.parts(text) if part.kind in ("day", "night")]

    def read(
        self,
        summary: str,
        attendees: tuple[str, ...] = (),
        organiser: str = "",
        declined: tuple[str, ...] = (),
        labels: tuple[str, ...] = (),
    ) -> Reading:
        """A label such as "Holiday" counts as if it ended the summary."""
        parts = self.parts(summary)
        named = [(part.text, part.people) for part in parts if part.kind == "name"]
        # Calendar programs list whoever drew up the rota among its attendees.
        invited = [email for email in attendees if email != organiser] or ([] if named else attendees)
        clues = [(email, self._directory.at_email(email)) for email in invited] + named
        crew = tuple(dict.fromkeys(people[0].id for _, people in clues if len(people) == 1))
        # A shared mailbox or name is settled when another clue picks out one of its holders.
        problems = [
            self._directory.why_unclear(clue, people)
            for clue, people in clues
            if all(one.id not in crew for one in people)
        ]
        if not clues:
            problems.append(
                sentence(
                    "{summary} has no attendee, and the full name of nobody in the role {role}",
                    summary=quoted(summary),
                    role=self._role,
                )
            )
        if problems:
            return Reading(problems=problems)
        reading = _sense(parts, crew)
        if reading and reading.on and any(map(self.excuses, labels)):
            reading = _sense([*parts, Part("excuses", "")], crew)
            summary = " ".join((summary, *filter(self.excuses, labels)))
        unwilling = {one.id for email in declined if email not in attendees for one in self._directory.at_email(email)}
        if reading is None or unwilling.intersection(reading.on) or self._has_aside(summary, reading.on):
            return Reading(problems=[unclear(summary)])
        if unknown := " ".join(part.text for part in parts if part.kind == "unknown"):
            warning = sentence("Read without the unknown words {words}. Check who is on duty", words=quoted(unknown))
            return reading._replace(warnings=[warning])
        return reading

    def excuses(self, text: str) -> bool:
        return any(part.kind in ("excuses", "cancels") for part in self.parts(text))

    def is_plain(self, text: str) -> bool:
        """Whether a heading such as "Name" or "Duty officer" says nothing of when or whether someone is on duty."""
        own = set(words_of(self._role.replace("_", " ")))
        rest = tuple(word for word in words_of(text.replace("_", " ")) if word not in own)
        return not rest or rest in phrases("fillers", "duty")

    def _has_aside(self, summary: str, crew: tuple[str, ...]) -> bool:
        """In "Bo Lind (Cia Holm)", Cia may be a reserve, a stand-in or the one replaced."""
        if len(crew) < 2:
            return False
        texts = summary, _BRACKETED.sub(" ", summary[:_LONGEST_SUMMARY])
        everyone, outside = ({one.id for part in self.parts(text) for one in part.people} for text in texts)
        return bool(outside and (everyone - outside).intersection(crew))

    def _first_part(self, words: tuple[str, ...], commas: set[tuple[str, str]]) -> tuple[int, Part]:
        word = words[0]
        if "@" in word:
            people = self._directory.at_email(word)
            return 1, Part("name" if people else "unknown", word, people)
        if not words_of(word):  # a question mark, an arrow or a cross
            return 1, Part("doubts", word)
        starts = [words[:length] for length in range(len(words), 0, -1)]
        for start in starts:
            if people := self._directory.with_words(start):
                return len(start), Part("name", people[0].name, people)
        for start in starts:  # "Lind, Bo"
            for cut in (cut for cut in range(1, len(start)) if start[cut - 1 : cut + 1] in commas):
                is_next_name = any(self._directory.with_words(longer[cut:]) for longer in starts)
                if not is_next_name and (people := self._directory.with_words(start[cut:] + start[:cut])):
                    return len(start), Part("name", people[0].name, people)
        for start in starts:
            if start in self._phrases:
                return len(start), Part(self._phrases[start], " ".join(start))
        is_date = word.isdigit() or word in months() or (len(word) > 2 and word in weekdays())
        return 1, Part("fillers" if is_date else "unknown", word)


def unclear(summary: str) -> Sentence:
    return sentence(
        "{summary} does not say clearly who is on duty. Reword it, or give a word's meaning as a code",
        summary=quoted(summary),
    )


def _sense(parts: list[Part], crew: tuple[str, ...]) -> Reading | None:
    """None if the parts can be read in more than one way."""
    kinds = [part.kind for part in parts]
    if "cancels" in kinds:
        return _cancellation(kinds, crew)
    if "doubts" in kinds:
        return None
    if _REPLACING.intersection(kinds):
        return _replacement(parts, crew)
    if "excuses" in kinds:
        # "Holiday duty" is duty, and of several people it is not known which is excused.
        return Reading(off=crew) if len(crew) == 1 and not {"duty", "day", "night"}.intersection(kinds) else None
    names = [place for place, kind in enumerate(kinds) if kind == "name"]
    # No list holds every way of saying that one person replaces another.
    return None if names and "unknown" in kinds[names[0] : names[-1]] else Reading(on=crew)


def _cancellation(kinds: list[str], crew: tuple[str, ...]) -> Reading | None:
    is_prefix = kinds[0] == "cancels"
    if {"doubts", "excuses", *_REPLACING}.intersection(kinds):
        return None  # either the shift or the change to it may be what is cancelled
    return Reading(off=crew, cancelled=True) if is_prefix or (len(crew) == 1 and "unknown" not in kinds) else None


def _replacement(parts: list[Part], crew: tuple[str, ...]) -> Reading | None:
    telling = [part for part in parts if part.kind in ("name", *_REPLACING)]
    if len(crew) != 2 or [len(part.people) for part in telling] != [1, 0, 1]:
        return None
    first, link, second = telling
    on, off = (first, second) if link.kind == "stands_in" else (second, first)
    between = parts[parts.index(first) : parts.index(second)]
    excused = [parts[:place] for place, part in enumerate(parts) if part.kind == "excuses"]
    # An excuse must follow the name of the one who is replaced.
    if any([part for part in before if part.people][-1:] != [off] for before in excused):
        return None
    if on.people == off.people or any(part.kind == "unknown" for part in between):
        return None
    return Reading((on.people[0].id,), (off.people[0].id,))
