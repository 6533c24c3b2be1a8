"""Telling apart those who held one id during an incident. What was written before it passed on has the plain id."""

from msgspec.structs import replace

from config.sentences import Sentence
from policies.record.subject import versions_of
from policies.state.incident import Incident
from policies.state.log import LogEntry
from rosters.holders import has_passed_on, roster_id
from rosters.mentions import Mention, people_in, rewritten


class LastHolders:
    """Gives them the id under which they carried on, going by the name that is stored beside each id."""

    def __init__(self, incident: Incident) -> None:
        self._ids = {
            (roster_id(one.person), version.name): one.person.id
            for one in incident.muster.everyone
            if has_passed_on(one.person)
            for version in versions_of(one)
        }

    def in_sentence(self, said: Sentence) -> Sentence:
        if not self._ids:
            return said
        ids = {key: self._ids[key, name] for key, name in people_in(said) if (key, name) in self._ids}
        return rewritten(said, self._person, lambda quote: (ids.get(quote[0], quote[0]), quote[1]))

    def in_entry(self, entry: LogEntry) -> LogEntry:
        if not (self._ids and (details := entry.details)):
            return entry
        named = {key: later for (key, name), later in self._ids.items() if name in entry.text}
        details = replace(
            details,
            said=details.said and self.in_sentence(details.said),
            by=self._person((details.by, entry.actor))[0],
            quoted=tuple(named.get(key, key) for key in details.quoted),
        )
        return replace(entry, details=details)

    def _person(self, mention: Mention) -> Mention:
        return self._ids.get(mention, mention[0]), mention[1]
