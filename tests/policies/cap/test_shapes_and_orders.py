"""One warning, written in many shapes and arriving in any order, stands the same or is refused with the cause."""

import random
import re
from xml.sax.saxutils import escape

import pytest

from adapters.cap.feeds import read_alert_or_feed
from config.refusals import Invalid
from policies.cap.chain import Chain, Message
from policies.cap.standing import standing_of
from policies.plan.reading import read_plan
from tests.site.alerts import HARBOUR_PLAN, OFFICE, alert, atom, surge

PLANS = [
    read_plan(HARBOUR_PLAN.replace(", covers: [64.5, -21.5]", place))
    for place in (", covers: [64.5, -21.5]", ", area: harbour")
]
WRAPPERS = [
    lambda xml: xml,
    lambda xml: xml.replace("<", "<c:").replace("<c:/", "</c:").replace("xmlns", "xmlns:c"),
    lambda xml: atom(f'<content type="text/xml">{xml}</content>'),
    lambda xml: atom(f"<content>{escape(xml)}</content>"),
    lambda xml: f"<rss><channel><item><description><![CDATA[{xml}]]></description></item></channel></rss>",
]
FLAWS = {"DOCTYPE": lambda xml: f"<!DOCTYPE x>{xml}", "not well-formed": lambda xml: xml[:-3]}


def history(dice):
    """Returns a warning's messages, and the headline that stands at the harbour; None if it is cancelled there."""
    both = ["Harbour", "Fjord"]
    messages = [("w0", "Alert", both, [], 0)]
    lines, standing, going = {name: ["w0"] for name in both}, "Flóð w0", list(both)
    for step in range(1, dice.randint(2, 6)):
        for name in [name for name in going if dice.random() < 0.7]:
            key, kind, line = f"w{step}{name}", dice.choice(["Update", "Update", "Cancel"]), lines[name]
            areas = [] if len(line) > 1 and dice.random() < 0.4 else [name]
            cites = dice.choice([line[-1:], list(line), line[:1]])
            messages.append((key, kind, areas, cites if areas else line[-1:], step))
            line.append(key)
            if kind == "Cancel":
                going.remove(name)
            if name == "Harbour":
                standing = f"Flóð {key}" if kind == "Update" else None
    return messages, standing


def written(dice, key, kind, areas, cites, step):
    part = surge(*areas or ["Fjord"], shapes=kind == "Alert" or dice.random() < 0.5, headline=f"Flóð {key}")
    if not areas:
        part = "" if kind == "Cancel" and dice.random() < 0.5 else re.sub("<area>.*</area>", "", part)
    xml = alert(key, part, kind=kind, sent=f"07:0{step}", version=dice.choice(["1.1", "1.2"]))
    cited = " ".join(dice.choice([f"{OFFICE},{one},2027-01-15T07:00:00-00:00", one]) for one in cites)
    return dice.choice(WRAPPERS)(xml.replace("</scope>", f"</scope><references>{cited}</references>"))


@pytest.mark.parametrize("seed", range(5))
def test_a_warning_stands_the_same_in_every_shape_and_order(seed):
    dice = random.Random(seed)
    for _ in range(40):
        messages, expected = history(dice)
        dice.shuffle(messages)
        received = []
        for number, message in enumerate(messages):
            xml, encoding = written(dice, *message), dice.choice(["utf-8", "iso-8859-1", "utf-16"])
            cause = dice.choice(list(FLAWS))
            with pytest.raises(Invalid, match=cause):
                read_alert_or_feed(FLAWS[cause](xml).encode())
            found = read_alert_or_feed(f'<?xml version="1.0" encoding="{encoding}"?>{xml}'.encode(encoding))
            one = (found[0].held if isinstance(found, list) else found).alert
            received.append(Message(number, one, one.sent))
        standing = standing_of(dice.choice(PLANS), Chain(received), now=0)
        text = standing.found and standing.found.situation.text
        assert (text, standing.is_cancelled) == (expected, expected is None), messages
