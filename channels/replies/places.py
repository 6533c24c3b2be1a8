"""The places to which someone may say that they are heading."""

from collections.abc import Iterable
from functools import lru_cache

from channels.replies.listings import entries
from channels.replies.phrase_index import Phrases
from channels.replies.vocabulary import spelled_out
from channels.replies.words import words_of
from config.languages.in_use import forget_with_languages
from policies.plan.schema import Plan


def places_of(plan: Plan, location: str | None, given: Iterable[tuple[str, str]] = ()) -> dict[str, str]:
    """Return the words that name each place, and what to show for it.

    Places `given` in an incident replace the plan's. A yes that names the old address is then unclear, and is queried.
    """
    places = shown_names(plan.vocabulary.get("places", ()))
    listed = plan.locations.get(location or "")
    if label := plan.label("location", location):
        places[label.lower()] = label
    for key, text in ((listed.places if listed else {}) | dict(given)).items():
        for name in (key, text, text.partition(",")[0]):
            places[name.lower()] = text
    return places


def shown_names(phrases: Iterable[str]) -> dict[str, str]:
    return {phrase.lower(): phrase[:1].upper() + phrase[1:] for phrase in phrases}


@lru_cache(maxsize=64)
def gazetteer(places: tuple[tuple[str, str], ...]) -> Phrases[str]:
    """Return the built-in places and these. A name of digits alone would be taken for an answer or a time."""
    own = {tuple(words_of(name)): shown for name, shown in places if any(map(str.isalpha, name))}
    usual = {phrase: shown for shown, listing in entries("places") for phrase in spelled_out(listing)}
    return Phrases(usual | own)


forget_with_languages(gazetteer.cache_clear)
