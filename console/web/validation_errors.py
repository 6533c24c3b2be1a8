"""What is wrong with a request's fields, as sentences that can be translated."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from config.sentences import Sentence, Words, sentence

MOST_REPORTED = 20

# Pydantic's commonest messages, word for word. Their fields are named as in the error's context.
_COMMON = (
    sentence("Field required"),
    sentence("Input should be a valid string"),
    sentence("Input should be a valid integer"),
    sentence("Input should be a valid integer, unable to parse string as an integer"),
    sentence("Input should be a valid number"),
    sentence("Input should be a valid number, unable to parse string as a number"),
    sentence("Input should be a valid boolean"),
    sentence("Input should be a valid list"),
    sentence("Input should be greater than {gt}"),
    sentence("Input should be greater than or equal to {ge}"),
    sentence("Input should be less than or equal to {le}"),
    sentence("Input should be {expected}"),
    sentence("String should have at least 1 character"),
    sentence("String should have at most {max_length} characters"),
    sentence("String should match pattern '{pattern}'"),
    sentence("List should have at least 1 item after validation, not 0"),
    sentence("List should have at most {max_length} items after validation, not {actual_length}"),
)


class Fault(NamedTuple):
    field: str
    words: Words
    allowed: list[str]


def faults_in(errors: Iterable[Mapping[str, Any]]) -> list[Fault]:
    """Takes Pydantic's errors as FastAPI reports them: each location starts with the part of the request."""
    return [_fault(error) for error in list(errors)[:MOST_REPORTED]]


def _fault(error: Mapping[str, Any]) -> Fault:
    if error["type"] == "json_invalid":
        return Fault("body", sentence("not valid JSON ({reason})", reason=str(error["ctx"]["error"])), [])
    if isinstance(error.get("input"), bytes):
        return Fault("body", sentence("send JSON, with the header Content-Type: application/json"), [])
    name = ".".join(map(str, error["loc"][1:])) or error["loc"][0]
    allowed = str(error["ctx"]["expected"]).split("'")[1::2] if error["type"] == "literal_error" else []
    return Fault(name[:80].encode(errors="replace").decode(), _words(error), allowed)


def _words(error: Mapping[str, Any]) -> Words:
    """A message that is neither Tocsin's own sentence nor a common one stays in English."""
    if error["type"] == "extra_forbidden":
        return sentence("no such field")
    message: str = error["msg"].removeprefix("Value error, ")
    context = error.get("ctx", {})
    if isinstance(raised := context.get("error"), Exception):
        return next((words for words in raised.args if isinstance(words, Sentence) and str(words) == message), message)
    # The context holds 0.0 where the message says 0.
    values: dict[str, Words | int] = {name: str(value).removesuffix(".0") for name, value in context.items()}
    for common in _COMMON:
        has_values = common.template.count("{") == sum(f"{{{name}}}" in common.template for name in values)
        if has_values and str(filled := Sentence(common.template, values)) == message:
            return filled
    return message
