"""A plan's own wording: which template applies, what it may say, and the check made at load."""

import re
from collections.abc import Iterator, Mapping

from msgspec import Struct

from channels.wording.notice_kinds import KINDS
from channels.wording.template_sandbox import BadTemplate, compile_template
from config.channels import PERSONAL_CHANNELS
from config.languages import LANGUAGES, Language, from_languages, pack_of
from config.languages.in_use import folders_in_use
from policies.exchange.notice import Notice
from policies.plan.findings import quoted, suggestion
from policies.plan.schema import AXES, Plan

MEDIA = (*PERSONAL_CHANNELS, "subject")  # what a template can be written for

HEADLINE_VARIABLES = (*AXES, *(f"{axis}_id" for axis in AXES), "area", "title", "ref")
VARIABLES = (
    *HEADLINE_VARIABLES,
    *("banner", "headline", "text", "note", "roles", "position", "muster", "radio", "relays", "shortfalls", "answer"),
    *("remarks", "order", "order_id", "order_text", "go_to", "first_report", "duties"),
)
# Variables that authors often try, for which suggesting the nearest spelling would not help.
_ADVICE = {
    name: advice
    for names, advice in {
        "time date now hour timestamp started": "There is no variable for a time: the phone or mailbox shows it",
        "name person recipient": "There is no variable for the reader's name; 'roles' is what they are called as",
        "place address destination": "The reader's own place is 'go_to', and the incident's is 'location'",
        "link url": "The link is added after the template",
    }.items()
    for name in names.split()
}

_STEMS = ("headline", *KINDS, *(f"{kind}.{medium}" for kind in KINDS for medium in MEDIA))

# Carriers keep these replies for themselves, and all but HELP block later call-outs to whoever sends one.
_RESERVED = "STOP|STOPALL|UNSUBSCRIBE|CANCEL|END|QUIT|REVOKE|OPTOUT|HELP"


class Rendered(Struct, frozen=True):
    text: str
    variables: frozenset[str]  # those that the template names


def situation_variables(plan: Plan, notice: Notice) -> dict[str, str]:
    situation = notice.situation
    location = plan.locations.get(situation.location or "")
    return {
        **{axis: plan.label(axis, situation.on(axis)) for axis in AXES},
        **{f"{axis}_id": situation.on(axis) or "" for axis in AXES},
        "area": location.area if location else "",
        "title": plan.title,
        "ref": notice.ref,
    }


def render(plan: Plan, name: str, medium: str | None, language: Language, values: Mapping[str, str]) -> Rendered | None:
    """Returns None if the template is missing, fails or is blank. The built-in wording is then sent instead."""
    key = next((key for key in _keys_by_precedence(plan, name, medium, language) if key in plan.messages), None)
    if key is None:
        return None
    try:
        compiled = compile_template(plan.messages[key])
        lines = (line.strip() for line in compiled.fill(values).splitlines())
    except BadTemplate:
        return None
    text = "\n".join(line for line in lines if line)
    return Rendered(text, compiled.variables) if text else None


def check_templates(plan: Plan) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """Yields each fault in `messages`, with its path in the plan."""
    for key, source in plan.messages.items():
        for fault in _faults(key, source):
            yield ("messages", key), fault


def message_keys() -> tuple[str, ...]:
    return (*_STEMS, *(f"{stem}.{language}" for stem in _STEMS for language in LANGUAGES))


def invited_keyword(text: str) -> str | None:
    """The words, if any, that invite a reply such as STOP."""
    found = _invitation().search(text)
    return found[0] if found else None


@from_languages
def _invitation() -> re.Pattern[str]:
    listed = [folder.about.inviting for folder in folders_in_use()]
    verbs = "|".join(word.replace("*", r"\w*") for one in listed for word in one.get("verbs", ()))
    links = "|".join(word.replace("*", r"\w*") for one in listed for word in one.get("links", ()))
    return re.compile(rf"\b(?:{_RESERVED})\b|(?i:\b(?:{verbs})(?:\W+(?:{links}))?[ :'\"“„]+(?:{_RESERVED})\b)")


def _keys_by_precedence(plan: Plan, name: str, medium: str | None, language: Language) -> list[str]:
    language = pack_of(language).code
    stems = [f"{name}.{medium}"] if medium else []
    if medium != "subject":
        stems.append(name)
    # Without a suffix a template is in the plan's language, and others are better served by words they can read.
    # A headline is made of the plan's labels, which everyone gets untranslated anyway.
    unsuffixed = stems if language == plan.language or name == "headline" else []
    return [f"{stem}.{language}" for stem in stems] + unsuffixed


def _advice(name: str, known: tuple[str, ...]) -> str:
    if name in VARIABLES:
        return f"A headline is the same for every reader, and may use only: {', '.join(known)}"
    if advice := _ADVICE.get(name.casefold()):
        return f"{advice}. Allowed: {', '.join(known)}"
    return suggestion(name, known)


def _faults(key: str, source: str) -> Iterator[str]:
    keys = message_keys()
    if key not in keys:
        yield f"Unknown message {quoted(key)}. {suggestion(key, keys)}"
    if not source.strip():
        yield "The template is empty; remove it to get the built-in wording"
    known = HEADLINE_VARIABLES if key.partition(".")[0] == "headline" else VARIABLES
    try:
        compiled = compile_template(source)
        if unknown := sorted(compiled.variables.difference(known)):
            yield from (f"Unknown variable {quoted(name)}. {_advice(name, known)}" for name in unknown)
        else:
            compiled.fill(dict.fromkeys(known, "sample"))
    except BadTemplate as error:
        yield str(error)
        return
    if invitation := invited_keyword(compiled.fixed_words):
        yield (
            f"{invitation!r} invites a reply that carriers keep for opting out or help, "
            "which can block later call-outs; use another word"
        )
