"""Parts of a plan whose keys are each valid, but which together would reach nobody or never run."""

from collections.abc import Iterator

from pydantic import TypeAdapter, ValidationError

from policies.plan.durations import BadDuration, parse_duration
from policies.plan.findings import Finding, Path, quoted
from policies.plan.outline import Node
from policies.plan.schema import MAX_STEPS

_YES_OR_NO = TypeAdapter(bool)


def completeness_errors(outline: Node) -> Iterator[Finding]:
    for path, ladder in outline.select("escalations.*"):
        if isinstance(ladder.value, list) and not any(step["channels"].value for step in ladder.value):
            yield outline.error("bad-ladder", path, "no step has channels, so this ladder would call nobody")
        if isinstance(ladder.value, list):
            yield from _bad_repeats(outline, path, ladder.value)
    for path, step in outline.select("escalations.*.*"):
        if isinstance(path[-1], int) and isinstance(step.value, dict) and (fault := _step_fault(step)):
            yield outline.error("bad-step", path, fault)
    for path, meeting in outline.select("meetings.*"):
        if meeting.entries and bool(meeting["at"].value) == bool(meeting["every"].value):
            yield outline.error("bad-meeting", path, "a meeting needs exactly one of 'at' and 'every'")
        if _is_yes(meeting["conference"]) and not meeting["roles"].value:
            yield outline.error("bad-meeting", (*path, "conference"), "a conference needs 'roles' to ring")
    for path, call in outline.select("status_calls.*"):
        every, answer_within = _seconds(call["every"]), _seconds(call["answer_within"])
        if every and answer_within and answer_within > every:
            message = "this is longer than 'every', so the next call would come before the answer is due"
            yield outline.error("bad-status-call", (*path, "answer_within"), message)
    yield from _relayed_relays(outline)
    yield from _alert_rules(outline)
    yield from _callout_rules(outline)
    yield from _shifts(outline)


def _callout_rules(outline: Node) -> Iterator[Finding]:
    for path, rule in outline.select("callouts.*"):
        if rule["need"].value and rule["order"].text.lower() == "inform":
            message = "those who are only informed fill nothing; remove 'need', or write order: stand-by"
            yield outline.error("bad-rule", (*path, "need"), message)
        short = _names(rule["when"]["short"])
        if len(short) == 1 and short == _names(rule["roles"]):
            message = f"{quoted(*short)} cannot come to its own aid; name another role, or give its ladder a tier 2"
            yield outline.error("bad-rule", (*path, "when", "short"), message)


def _names(one_or_many: Node) -> set[str]:
    return {one_or_many.text, *(item.text for _, item in one_or_many.children())} - {""}


def _shifts(outline: Node) -> Iterator[Finding]:
    for path, role in outline.select("roles.*"):
        shift, notice = _seconds(role["shift"]), _seconds(role["relief_notice"])
        if role["relief_notice"].value and not role["shift"].value:
            yield outline.error("bad-shift", (*path, "relief_notice"), "a relief needs a 'shift', like shift: 12h")
        elif shift and notice and notice >= shift:
            message = "this must be shorter than 'shift', or the relief would be called as the shift starts"
            yield outline.error("bad-shift", (*path, "relief_notice"), message)


def _bad_repeats(outline: Node, path: Path, steps: list[Node]) -> Iterator[Finding]:
    length = 0
    for index, step in enumerate(steps):
        times = step["repeat"].text
        if times and not any(above["channels"].value for above in steps[:index]):
            yield outline.error("bad-step", (*path, index), "there is no step with channels above this to repeat")
        length = length * (1 + int(times)) if times.isdecimal() and len(times) < 3 else length + 1
        if times and length > MAX_STEPS:
            yield outline.error("bad-ladder", path, f"its repeats make over {MAX_STEPS} steps; repeat fewer times")
            return


def _step_fault(step: Node) -> str | None:
    if step["repeat"].value:
        return "'repeat' is a step of its own, like {repeat: 2}" if len(step.entries) > 1 else None
    if step["channels"].value and step["report_to"].value:
        return "a step has either 'channels' or 'report_to'; make it two steps"
    if not step["channels"].value and not step["report_to"].value:
        return "a step needs either 'channels' or 'report_to', or else 'repeat'"
    if step["channels"].value and (not step["wait"].value or _seconds(step["wait"]) == 0):
        return "a step with channels needs a 'wait' longer than zero, like 2m, for people to answer in"
    return None


def _seconds(duration: Node) -> float | None:
    try:
        return parse_duration(duration.text)
    except BadDuration:
        return None  # left out, or the schema reports it


def _is_yes(flag: Node) -> bool:
    try:
        return _YES_OR_NO.validate_python(flag.text or False)
    except ValidationError:
        return False  # the schema reports it


def _relayed_relays(outline: Node) -> Iterator[Finding]:
    roles = outline["roles"]
    for name, role in roles.entries.items():
        relay = role["via"].text
        if roles[relay]["via"].text not in ("", name):
            message = (
                f"{quoted(relay)} has a 'via' of its own, so it gets no message that could ask it to notify anyone"
            )
            yield outline.error("bad-relay", ("roles", name, "via"), message)


def _alert_rules(outline: Node) -> Iterator[Finding]:
    for path, rule in outline.select("cap.rules.*"):
        for axis in ("colour", "location"):
            if rule.entries and outline[f"{axis}s"].entries and not rule[axis].value:
                yield outline.error("bad-cap-rule", path, f"an activation of this plan needs a '{axis}'")
        if _is_yes(rule["automatic"]) and not rule["match"]["sender"].value:
            message = "an automatic rule needs a 'sender' in its 'match', so that not every agency can call people out"
            yield outline.error("bad-cap-rule", (*path, "automatic"), message)
        for key, wanted in rule["match"].entries.items():
            if not wanted.value:
                message = "this is empty; give a value, or remove the key to match every alert"
                yield outline.error("bad-value", (*path, "match", key), message)
