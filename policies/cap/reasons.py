"""Why a message changed nothing."""

from config.sentences import Sentence, sentence
from policies.cap.alert import Alert
from policies.cap.areas import is_at
from policies.cap.chain import Chain, Message
from policies.cap.matching import clipped, meets_but_for_place
from policies.plan.schema import Plan


def why_nothing(plans: list[Plan], chain: Chain, one: Message, now: float, is_ours: bool) -> Sentence:
    """`is_ours` says whether the warning has led to a proposal or an incident."""
    alert, patterns = one.alert, [rule.match for plan in plans for rule in plan.cap.rules]
    if unreadable := next(filter(None, (unreadable_area(plan, alert) for plan in plans)), None):
        return unreadable
    if is_ours and alert.areas and not any(is_at(pattern, alert.areas) for pattern in patterns):
        return sentence("It speaks only for other areas")
    if any(chain.replaces(other, one) for other in chain.messages):
        return sentence("A later message has replaced it")
    if alert.message_type == "Cancel":
        return sentence("It cancels nothing that is proposed or active here")
    past_counts = any("past" in pattern.urgency for pattern in patterns)
    if alert.infos and all(info.is_over(now, past_counts) for info in alert.infos):
        return sentence("It has expired, or gives the all-clear")
    return sentence("It changes nothing here") if is_ours else sentence("No rule of any plan meets it")


def unreadable_area(plan: Plan, alert: Alert) -> Sentence | None:
    """Names an area that might have met a rule, had its shape been readable."""
    patterns = [rule.match for rule in plan.cap.rules if rule.match.covers]
    for info in alert.infos:
        if any(meets_but_for_place(one, alert.sender, info) and not is_at(one, info.areas) for one in patterns):
            for area in (one for one in info.areas if one.has_bad_shape):
                name = repr(clipped(area.description, 80))
                return sentence("The polygon or circle of the area {area} cannot be read", area=name)
    return None
