"""The places that a plan names, to which someone may say that they are heading."""

from policies.plan.schema import Plan


def places_of(plan: Plan, location: str | None) -> dict[str, str]:
    """Return the words that name each place, and what to show for it."""
    places = {phrase.lower(): phrase for phrase in plan.vocabulary.get("places", ())}
    if listed := plan.locations.get(location or ""):
        places[listed.label.lower()] = listed.label
        for key, text in listed.places.items():
            places[key.lower()] = places[text.lower()] = text
    return places
