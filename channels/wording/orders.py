"""The words for an order: the reader's own, and those that they pass on."""

from channels.wording.phrasebook import phrase_for
from config.languages import Language
from policies.exchange.notice import Notice, RelayOrder
from policies.plan.schema import Plan


def order_line(notice: Notice) -> str:
    """A call-out is an order to go unless it says otherwise, so `go` is spelt out only where it replaces another."""
    remarks = {remark.kind for remark in notice.remarks}
    is_said = notice.order != "go" or ("order_raised" in remarks and "relief" not in remarks)
    return phrase_for(notice.order, notice.language, "order.line") if is_said and not notice.is_elsewhere else ""


def place_line(notice: Notice) -> str:
    return phrase_for(notice.order, notice.language, "order.go_to", go_to=notice.go_to) if notice.go_to else ""


def relayed_order(plan: Plan, notice: Notice, relay: RelayOrder) -> str:
    """Returns the order that the reader passes on to a relayed role, or nothing if every order is a plain `go`."""
    orders = {notice.order, *(one.order for one in notice.relays), *(rule.order for rule in plan.callouts)}
    if orders == {"go"} and not (relay.text or relay.go_to):
        return ""
    return "; ".join(filter(None, _relayed_parts(notice.language, relay)))


def sharer_lines(notice: Notice) -> list[str]:
    """Each ends as a sentence does, lest it run into the next order where a medium has no line breaks."""
    lines = (f"{one.role}: {'; '.join(filter(None, _relayed_parts(notice.language, one)))}" for one in notice.sharers)
    return [line if line.endswith((".", "!", "?")) else f"{line}." for line in lines]


def _relayed_parts(language: Language, relay: RelayOrder) -> tuple[str, ...]:
    place = phrase_for(relay.order, language, "order.relayed_place", go_to=relay.go_to) if relay.go_to else ""
    return phrase_for(relay.order, language, "order.relayed"), relay.text, place
