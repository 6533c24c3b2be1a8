"""Which channels a plan names, and where."""

from collections.abc import Iterator

from config.sentences import Sentence, sentence
from policies.plan.schema import Plan


def channel_uses(plan: Plan) -> dict[str, list[Sentence]]:
    """For each channel, the ladders, groups, meetings, status calls and tests that name it."""
    uses: dict[str, list[Sentence]] = {}
    for channel, place in _uses(plan):
        if place not in (places := uses.setdefault(channel, [])):
            places.append(place)
    return uses


def _uses(plan: Plan) -> Iterator[tuple[str, Sentence]]:
    for key, role in plan.roles.items():
        for step in () if role.via else plan.ladder(key):
            for channel in step.channels:
                yield channel, sentence("the ladder {name}", name=role.escalation)
        for channel in role.groups:
            yield channel, sentence("the groups of {role}", role=role.label)
    for meeting in plan.meetings.values():
        for channel in meeting.channels:
            yield channel, sentence("the meeting {name}", name=meeting.title)
    for call in plan.status_calls.values():
        yield call.channel, sentence("the status call {name}", name=call.title)
    for name, test in plan.tests.items():
        # A test that names none goes by whichever have a provider.
        for channel in test.channels if "channels" in test.model_fields_set else ():
            yield channel, sentence("the test {name}", name=name)
