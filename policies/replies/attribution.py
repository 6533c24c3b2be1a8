"""Which incident a text is about. Without a ref it is applied only where just one reading is possible."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from policies.delivery.last_word import departure
from policies.exchange.reply import Reading, Reply
from policies.outgoing.queueing import messages_to
from policies.people.answers import CLOCK_SLACK
from policies.people.notifications import was_reached
from policies.replies.senders import Sender
from policies.replies.status_replies import in_status_call
from policies.state.incident import Incident

FORGOTTEN_AFTER = 30 * 60


class Attribution(Struct):
    certain: list[Sender] = []  # the text is applied in these
    possible: list[Sender] = []  # it may be about any of these, so the sender is asked


def likeliest(known: Sequence[Sender], named: Sequence[Incident]) -> Sender | None:
    """Returns the sender in the likeliest incident, whose plan is used to read the text before it is attributed."""

    def likelihood(sender: Sender) -> tuple[bool, ...]:
        incident = sender.incident
        return incident in named, incident.active, bool(sender.responder.roles), not sender.is_interrupted

    return max(reversed(known), key=likelihood, default=None)


def is_on_scene(known: Sequence[Sender], named: Sequence[Incident]) -> bool:
    """Whether the sender has arrived in an incident that the text may be about."""
    there = (one.incident for one in known if one.incident.active and one.responder.state == "arrived")
    return any(incident in named or not named for incident in there)


def only_stands_by(known: Sequence[Sender], named: Sequence[Incident]) -> bool:
    """Whether every incident that the text may answer has asked them to stand by, and none to go."""
    called = (one for one in known if one.incident.active and one.responder.roles and not one.incident.overview.test)
    return {one.responder.order for one in called if one.incident in named or not named} - {"inform"} == {"stand-by"}


def attribute(known: Sequence[Sender], named: Sequence[Incident], reply: Reply, now: float) -> Attribution:
    """Decides which incidents a text is about.

    `known` holds the sender's part in each incident that knows their phone, oldest first. `named` holds the incidents
    whose refs are in the text.
    """
    called = [one for one in known if one.incident.active and one.responder.roles and not one.incident.overview.test]
    called = [one for one in called if one.responder.order != "inform"]
    if named:
        return _by_ref([one for one in known if one.incident in named], called, len(named), reply.reading)
    if addressees := _addressees(known, reply.reading):
        return Attribution(addressees)
    tests = [one for one in known if one.incident.active and one.incident.overview.test]
    if not called:
        return Attribution(tests or [one for one in known if one.incident.active][-1:] or list(known[-1:]))
    asked = [one for one in called if (one.responder.asked_at or 0) <= reply.given_at + CLOCK_SLACK]
    if not asked:  # written before the call-out, it answers something else, unless a clock is wrong
        return Attribution(tests, called)
    if _may_answer_readiness(known, reply):
        return Attribution(tests, asked)
    aware = [one for one in asked if was_reached(one.incident, one.responder)] or asked
    possible = _possible(_current(aware, reply), reply, now) if len(aware) > 1 else aware
    is_certain = len(possible) < 2 or reply.reading.meaning in ("opt_out", "opt_in", "automatic", "all_well")
    return Attribution(tests + possible) if is_certain else Attribution(tests, possible)


def _may_answer_readiness(known: Sequence[Sender], reply: Reply) -> bool:
    """Whether a yes or no in words follows a text about a shortfall. A digit can only answer a call-out."""
    reading = reply.reading
    is_answer = reading.is_yes or reading.meaning in ("declined", "limited", "assent")
    if reply.is_bare_digit or not is_answer or not any(one.incident.overview.holder for one in known):
        return False
    last = max((message for one in known for message in one.texts_sent()), key=departure, default=None)
    return last is not None and last.kind == "readiness" and departure(last)[0] <= reply.given_at + CLOCK_SLACK


def _by_ref(named: list[Sender], called: list[Sender], refs: int, reading: Reading) -> Attribution:
    addressed = [one for one in named if one in called]
    if addressed:
        return Attribution(addressed) if refs == 1 else Attribution([], addressed)
    # It names an incident that does not want them, which is an easy slip with an old text on the screen.
    if reading.may_withdraw:
        return Attribution(named, [one for one in called if one.responder.attends])
    return Attribution(named, [one for one in called if reading.is_yes and one.responder.is_awaited])


def _addressees(known: Sequence[Sender], reading: Reading) -> list[Sender]:
    """Returns where an acknowledgement or an "all well" is awaited.

    It goes there, whatever call-outs are unanswered.
    """
    if reading.meaning == "all_well":
        return [one for one in known if one.incident.active and one.responder.owes]
    if not (reading.meaning == "acknowledge" or reading.is_nod):
        return []
    woken = [one for one in known if one.alarms_told_of()]
    last = [one for one in woken if one.last_text()]
    # One acknowledgement covers one incident's text. Alarms of other incidents wake them again.
    return (last or woken)[-1:] if reading.meaning == "acknowledge" else last[-1:]


def _current(senders: list[Sender], reply: Reply) -> list[Sender]:
    """Leaves out the call-outs that the sender is ignoring, so that they do not make an answer ambiguous.

    Those are drills and incidents that they are too busy for, and they are left out only if a live incident remains.
    """

    def is_left_lying(one: Sender) -> bool:
        incident, responder = one.incident, one.responder
        if responder.attends or one.last_text() or not (incident.overview.drill or responder.committed_to):
            return False
        written_at = max((message.created_at for message in messages_to(incident, responder)), default=0)
        is_passed_over = responder.committed_to is not None and not reply.reading.may_withdraw
        return is_passed_over or reply.given_at > written_at + FORGOTTEN_AFTER

    current = [one for one in senders if not is_left_lying(one)]
    return current if any(one.incident.live for one in current) else senders


def _possible(senders: list[Sender], reply: Reply, now: float) -> list[Sender]:
    """Returns the incidents in which the text would change something, or whose last text it may answer."""
    reading = reply.reading

    def where(holds: Callable[[Sender], object]) -> list[Sender]:
        return [one for one in senders if holds(one)]

    def is_asked(one: Sender) -> bool:
        return one.responder.is_awaited or one.responder.overdue or one.responder.doubt is not None

    if reading.is_yes or reading.meaning == "assent":
        tells_more = reading.meaning == "arrived" or reading.eta_minutes is not None
        if reading.meaning == "assent" and not tells_more:
            return where(Sender.last_text) or where(is_asked)
        # "On my way" may be about the incident that has them, and must not take them from it.
        would_move = not reply.is_bare_digit and where(lambda one: one.incident.live and not one.responder.holds_yes)
        expecting = where(
            lambda one: (tells_more and one.responder.state == "coming") or (would_move and one.responder.holds_yes)
        )
        return where(lambda one: is_asked(one) or one.last_text() or one in expecting) or senders
    if reading.is_small_talk or reading.unclear_as == "near_yes":
        return where(lambda one: is_asked(one) or in_status_call(one, now)) or where(Sender.last_text) or senders[-1:]
    return where(lambda one: is_asked(one) or one.responder.attends or one.responder.answer == "limited") or senders
