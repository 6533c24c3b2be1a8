"""What is to go from one incident's texts: everybody's names and words, or one person's."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from config.sentences import Sentence
from policies.record.last_holders import LastHolders
from policies.record.patterns import REMOVED, Name, Patterns, words_of
from policies.record.subject import Subject, addresses_of, alias_of, versions_of
from policies.state.incident import DAEMON, Incident
from policies.state.log import LogEntry
from policies.state.responder import Responder
from rosters.mentions import Mention, quotations_in, rewritten
from rosters.person import Person


class Eraser(ABC):
    everyone: bool
    text: Patterns

    def __init__(self, incident: Incident, responders: Iterable[Responder]) -> None:
        self.responders = {one.number: one for one in responders}
        self.last_holders = LastHolders(incident)
        self._aliases = {one.person.id: alias_of(one) for one in self.responders.values()}
        # A post's phone is listed under the post's name, and the plan's own words say nothing about anyone.
        own_words = incident.plan.model_dump_json(include={"roles", "units", "locations", "radio", "title"})
        self._plan_words = {*words_of(own_words), "person", "removed"}

    @abstractmethod
    def covers(self, person_id: str) -> bool: ...

    @abstractmethod
    def is_author(self, entry: LogEntry) -> bool: ...

    @abstractmethod
    def quote(self, words: str) -> str:
        """For words that are not known to be a covered person's."""

    def mentions(self, text: str) -> bool:
        return self.text(text) != text

    def person(self, mention: Mention) -> Mention:
        return self._aliases.get(mention[0], ("", REMOVED)) if self.covers(mention[0]) else mention

    def sentence(self, said: Sentence) -> Sentence:
        return rewritten(self.last_holders.in_sentence(said), self.person, self._quotation, self.text)

    def _quotation(self, mention: Mention) -> Mention:
        key, words = mention
        return ("", REMOVED) if self.covers(key) else (key, self.text(words) if key else self.quote(words))

    def _names(self, others: Iterable[str]) -> dict[Name, str | None]:
        names = dict.fromkeys(others, REMOVED)
        for responder in self.responders.values():
            for person in versions_of(responder):
                names |= dict.fromkeys(_called(person), alias_of(responder)[1])
        return {words_of(name): alias for name, alias in names.items() if set(words_of(name)) - self._plan_words}


class EveryoneEraser(Eraser):
    everyone = True

    def __init__(self, incident: Incident, others: Iterable[str]) -> None:
        super().__init__(incident, incident.muster.everyone)
        names = self._names(set(others) - {DAEMON})
        parts = {word for name in names for word in name} - self._plan_words
        people = (person for one in incident.muster.everyone for person in versions_of(one))
        self.text = Patterns(names, parts, addresses_of(people), strangers=True)

    def covers(self, person_id: str) -> bool:
        return True

    def is_author(self, entry: LogEntry) -> bool:
        return entry.actor != DAEMON

    def quote(self, words: str) -> str:
        return REMOVED


class PersonEraser(Eraser):
    everyone = False

    def __init__(self, incident: Incident, subject: Subject, log: Iterable[LogEntry]) -> None:
        super().__init__(incident, filter(subject.took_part_as, incident.muster.everyone))
        rest = [one for one in incident.muster.everyone if one.number not in self.responders]
        self._subject, self._others = subject, [person for one in rest for person in versions_of(one)]
        self._ids = subject.ids - {one.person.id for one in rest}
        self._other_names = {one.name for one in self._others} - subject.names
        self._has_namesake = any(one.name in subject.names for one in self._others)
        self._names_are_theirs = bool(self.responders) or not subject.has_namesake
        self.shared = subject.addresses & addresses_of(self._others) if self.responders else subject.shared
        self.text = self._patterns()
        self.words = {words for entry in log for words in self._words_in(self.last_holders.in_entry(entry))}

    def covers(self, person_id: str) -> bool:
        return person_id in self._ids

    def person(self, mention: Mention) -> Mention:
        """An id may have passed from one person to another during the incident."""
        key, name = mention
        if name in self._subject.names and not self._subject.has_namesake and not self.covers(key):
            return "", REMOVED
        return mention if name in self._other_names else super().person(mention)

    def is_author(self, entry: LogEntry) -> bool:
        if entry.details and entry.details.by:
            return self.covers(entry.details.by)
        actor = entry.actor.removesuffix(", not called")
        if actor in self._subject.names:
            return self._names_are_theirs and not self._has_namesake
        return actor.casefold() in self._subject.addresses - self.shared

    def quote(self, words: str) -> str:
        """A text from a shared phone is also kept with the others who may have sent it."""
        return REMOVED if self.mentions(words) or (self.shared and words in self.words) else words

    def _patterns(self) -> Patterns:
        theirs = {name for one in self._subject.versions for name in _called(one)} if self._names_are_theirs else ()
        names, others = self._names(theirs), {words_of(name) for one in self._others for name in _called(one)}
        # A first name alone is taken to be theirs only where they took part, and nobody else there has it.
        parts = {word for name in self._subject.names for word in words_of(name)} if self.responders else set()
        parts -= {word for name in others for word in name} | self._plan_words
        ids = self._ids - self._plan_words if self.responders else set()  # a gateway's report may hold one
        addresses = (self._subject.addresses - self.shared) | ids
        return Patterns(dict.fromkeys(others) | names, parts, addresses, strangers=False)

    def _words_in(self, entry: LogEntry) -> list[str]:
        if entry.kind == "reply":
            return [entry.text] if self.is_author(entry) else []
        said = entry.details and entry.details.said
        return [words for key, words in quotations_in(said) if self.covers(key)] if said else []


def _called(person: Person) -> Iterable[str]:
    return filter(None, (person.call_sign, person.name))
