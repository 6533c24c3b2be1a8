"""An incident's bulletins as CAP 1.2 messages, and as an Atom feed of them."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from msgspec import Struct

from adapters.cap.reading import NAMESPACES
from channels.wording.phrasebook import drill_mark, mark_drill, phrase
from policies.plan.schema import AXES, Plan
from policies.plan.situation import Situation
from policies.state.bulletin import Bulletin
from policies.state.overview import Overview

CAP_TYPE, ATOM_TYPE = "application/cap+xml", "application/atom+xml"
RESTRICTION = "For the services that take part in the response"


class Notification(Struct, frozen=True):
    """One message. It is made from stored facts alone, so it reads the same whenever it is fetched."""

    overview: Overview
    plan: Plan
    bulletin: Bulletin
    earlier: Sequence[Bulletin]

    @property
    def sender(self) -> str:
        return self.plan.cap.sender or f"{self.plan.id}@tocsin"

    @property
    def headline(self) -> str:
        plan, situation = self.plan, self.bulletin.situation
        words = " ".join(label for axis in AXES[:3] if (label := plan.label(axis, situation.on(axis))))
        if self.bulletin.kind == "Cancel":
            words = f"{phrase(plan.language, 'banner.stand_down')}: {words}"
        return mark_drill(words, plan.language, self.overview.drill, " ")

    def identifier(self, bulletin: Bulletin) -> str:
        return f"tocsin-{self.overview.id}-{bulletin.number + 1}"


def notifications(overview: Overview, plan: Plan, bulletins: Sequence[Bulletin]) -> list[Notification]:
    return [Notification(overview, plan, bulletin, bulletins[: bulletin.number]) for bulletin in bulletins]


def write_alert(notification: Notification) -> bytes:
    return _document(_alert(notification))


def write_feed(newest_first: Sequence[Notification], api_url: str, now: float) -> bytes:
    """Each entry holds its message as well as a link to it, so that a reader needs only one request."""
    feed, address = Element("feed", xmlns="http://www.w3.org/2005/Atom"), f"{api_url}/cap/feed"
    updated = newest_first[0].bulletin.at if newest_first else now
    _add(feed, [("id", address), ("title", "Tocsin"), ("updated", _time(updated, "Z"))])
    SubElement(feed, "link", rel="self", href=address)
    for one in newest_first:
        entry, link = SubElement(feed, "entry"), f"{api_url}/incidents/{one.overview.id}/cap/{one.bulletin.number + 1}"
        _add(entry, [("id", f"urn:tocsin:{one.identifier(one.bulletin)}"), ("title", one.headline)])
        _add(entry, [("updated", _time(one.bulletin.at, "Z"))])
        _add(SubElement(entry, "author"), [("name", one.plan.cap.sender_name or one.sender)])
        SubElement(entry, "link", rel="alternate", type=CAP_TYPE, href=link)
        SubElement(entry, "content", type=CAP_TYPE).append(_alert(one))
    return _document(feed)


def _alert(one: Notification) -> Element:
    """The schema fixes the order of the elements."""
    overview, plan, bulletin = one.overview, one.plan, one.bulletin
    references = " ".join(f"{one.sender},{one.identifier(old)},{_time(old.at)}" for old in one.earlier)
    alert = Element("alert", xmlns=NAMESPACES[0])
    facts = {
        "identifier": one.identifier(bulletin),
        "sender": one.sender,
        "sent": _time(bulletin.at),
        "status": "Exercise" if overview.drill else "Actual",
        "msgType": bulletin.kind,
        "scope": plan.cap.scope.capitalize(),
        "restriction": RESTRICTION if plan.cap.scope == "restricted" else "",
        "note": f"{drill_mark(plan.language)} {overview.ref}" if overview.drill else "",
        "references": references,
        "incidents": overview.id,
    }
    _add(alert, facts.items())
    alert.append(_info(one))
    return alert


def _info(one: Notification) -> Element:
    plan, situation, is_over = one.plan, one.bulletin.situation, one.bulletin.kind == "Cancel"
    levels, words = _levels(plan, situation), one.bulletin.note if is_over else situation.text
    info = Element("info")
    _add(info, [("language", plan.language), *(("category", _spelt(name)) for name in plan.cap.category)])
    facts = {
        "event": plan.cap.event or plan.title,
        "responseType": "AllClear" if is_over else "",
        "urgency": "Past" if is_over else levels["urgency"],
        "severity": levels["severity"],
        "certainty": levels["certainty"],
        "senderName": plan.cap.sender_name or "",
        "headline": one.headline,
        "description": words and mark_drill(words, plan.language, one.overview.drill),
    }
    _add(info, facts.items())
    for name, value in (("ref", one.overview.ref), ("plan", plan.id), *((axis, situation.on(axis)) for axis in AXES)):
        if value:
            _add(SubElement(info, "parameter"), [("valueName", name), ("value", value)])
    place = plan.locations.get(situation.location or "")
    position = situation.position or (place and place.position)
    point = "{:.5f},{:.5f}".format(*position) if position else ""
    if description := plan.label("location", situation.location) or point:
        _add(SubElement(info, "area"), [("areaDesc", description), ("circle", point and f"{point} 0")])
    return info


def _levels(plan: Plan, situation: Situation) -> dict[str, str]:
    """For each, the last of the plan's levels that matches and names it."""
    levels = dict.fromkeys(("urgency", "severity", "certainty"), "Unknown")
    for level in (one for one in plan.cap.levels if situation.matches(one.when)):
        levels |= {name: _spelt(value) for name in levels if (value := getattr(level, name))}
    return levels


def _spelt(value: str) -> str:
    return "CBRNE" if value == "cbrne" else value.capitalize()


def _add(parent: Element, children: Iterable[tuple[str, str]]) -> None:
    """Those that are empty are left out."""
    for name, text in children:
        if text:
            SubElement(parent, name).text = text


def _time(at: float, utc: str = "-00:00") -> str:
    return f"{datetime.fromtimestamp(at, UTC):%Y-%m-%dT%H:%M:%S}{utc}"


def _document(root: Element) -> bytes:
    indent(root)
    document: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return document + b"\n"
