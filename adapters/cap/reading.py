"""CAP 1.1 and 1.2 as agencies send them. What decides whether an alert is real is read strictly, the rest leniently."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any, get_args
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from config.refusals import Invalid
from config.sentences import sentence
from policies.cap.alert import Alert, Area, Document, Info, MessageType, Status
from policies.cap.geography import Point

NAMESPACES = ("urn:oasis:names:tc:emergency:cap:1.2", "urn:oasis:names:tc:emergency:cap:1.1")
MAX_NAME, MAX_INFOS, MAX_REFERENCES = 500, 500, 1000

_MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_OWN_IDENTIFIER = re.compile(r"tocsin-([0-9a-f]{12})-[0-9]+")


def read_document(content: bytes) -> Document:
    return document_of(parse(content), content)


def document_of(root: Element, content: bytes) -> Document:
    alert, declared = _alert(root), _DECLARED.match(content)
    own = _OWN_IDENTIFIER.fullmatch(alert.identifier)
    xml = content.decode(_marked_encoding(content) or (declared[1].decode() if declared else "utf-8"), "replace")
    return Document(alert, xml.replace("\0", ""), own[1] if own else None)


def is_alert(element: Element) -> bool:
    return element.tag in (f"{{{namespace}}}alert" for namespace in NAMESPACES)


def _alert(root: Element) -> Alert:
    if not is_alert(root):
        raise Invalid(
            "alert", sentence("This is not a CAP 1.1 or 1.2 alert: its root element is {tag}", tag=repr(root.tag[:100]))
        )
    infos, references = _children(root, "info"), _text(root, "references").split()
    for name, count, limit in (("info", len(infos), MAX_INFOS), ("references", len(references), MAX_REFERENCES)):
        if count > limit:
            raise Invalid(
                name,
                sentence(
                    "The alert has {count} of {tag}; the limit is {limit}",
                    count=f"{count:,}",
                    tag=f"<{name}>",
                    limit=f"{limit:,}",
                ),
            )
    return Alert(
        identifier=_required(root, "identifier"),
        sender=_required(root, "sender"),
        sent=_time("sent", _required(root, "sent")),
        status=_one_of(root, "status", get_args(Status)),
        message_type=_one_of(root, "msgType", get_args(MessageType)),
        note=_text(root, "note"),
        references=tuple(_reference(words) for words in references),
        infos=tuple(map(_info, infos)),
    )


def _marked_encoding(content: bytes) -> str | None:
    """An editor that saves with a byte order mark leaves the declared encoding as it was, so the mark decides."""
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def parse(content: bytes) -> Element:
    encoding = _marked_encoding(content)
    try:
        return fromstring((content.decode(encoding) if encoding else content).lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise Invalid(
            "alert", sentence("The XML has a DOCTYPE, which CAP does not use and Tocsin does not read")
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise Invalid(
            "alert", sentence("This is not well-formed XML in the encoding that it declares: {error}", error=str(error))
        ) from None


def _children(parent: Element, name: str) -> list[Element]:
    """Of the parent's own namespace, which leaves out signatures and other extensions."""
    tag = f"{parent.tag.partition('}')[0]}}}{name}"
    return [child for child in parent if child.tag == tag]


def _texts(parent: Element, name: str) -> tuple[str, ...]:
    return tuple(text for child in _children(parent, name) if (text := " ".join((child.text or "").split())))


def _text(parent: Element, name: str) -> str:
    return next(iter(_texts(parent, name)), "")


def _values(parent: Element, name: str) -> tuple[str, ...]:
    return tuple(_text(pair, "value") for pair in _children(parent, name))


def _required(root: Element, name: str) -> str:
    given = _texts(root, name)
    if not given:
        raise Invalid(name, sentence("The alert must have one {tag}, and has none", tag=f"<{name}>"))
    if len(given) > 1:
        raise Invalid(
            name, sentence("The alert must have one {tag}, and has {count}", tag=f"<{name}>", count=len(given))
        )
    if len(given[0]) > MAX_NAME:
        raise Invalid(
            name,
            sentence(
                "{tag} has {count} characters; the limit is {limit}",
                tag=f"<{name}>",
                count=f"{len(given[0]):,}",
                limit=MAX_NAME,
            ),
        )
    return given[0]


def _one_of(root: Element, name: str, allowed: tuple[str, ...]) -> Any:
    given = _required(root, name)
    if given.capitalize() not in allowed:
        raise Invalid(name, sentence("Unknown {tag} {value}", tag=f"<{name}>", value=repr(given[:40])), allowed)
    return given.capitalize()


def _time(name: str, text: str) -> float:
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and 1970 < moment.year < 9999:
            return moment.timestamp()
    except ValueError:
        pass
    raise Invalid(
        name,
        sentence(
            "{tag} is {value}; write it with its offset, like 2027-01-15T08:00:00-00:00",
            tag=f"<{name}>",
            value=repr(text[:40]),
        ),
    )


def _reference(words: str) -> tuple[str, str]:
    """`sender,identifier,sent`, or the bare identifier that some agencies give."""
    sender, *rest = words.split(",")
    return (sender, rest[0]) if rest else ("", sender)


def _info(info: Element) -> Info:
    expires = _text(info, "expires")
    return Info(
        language=_text(info, "language") or "en-US",
        categories=_texts(info, "category"),
        event=_text(info, "event"),
        event_codes=_values(info, "eventCode"),
        responses=_texts(info, "responseType"),
        urgency=_text(info, "urgency"),
        severity=_text(info, "severity"),
        certainty=_text(info, "certainty"),
        expires=_time("expires", expires) if expires else None,
        sender_name=_text(info, "senderName"),
        headline=_text(info, "headline"),
        description=" ".join(_texts(info, "description")),
        instructions=_texts(info, "instruction"),
        onset=_onset(info),
        areas=tuple(map(_area, _children(info, "area"))),
    )


def _onset(info: Element) -> float | None:
    """A start that cannot be read is no reason to refuse a warning."""
    for name in ("onset", "effective"):
        with suppress(Invalid):
            return _time(name, _text(info, name))
    return None


def _area(area: Element) -> Area:
    """A shape that cannot be read covers nothing. The alert may still match by its other areas or its words."""
    rings = (numbers for numbers in _shapes(area, "polygon") if len(numbers) >= 6 and len(numbers) % 2 == 0)
    polygons = [numbers for numbers in rings if all(abs(north) <= 90 for north in numbers[::2])]
    circles = [one for one in _shapes(area, "circle") if len(one) == 3 and abs(one[0]) <= 90 and one[2] >= 0]
    return Area(
        description=_text(area, "areaDesc"),
        geocodes=_values(area, "geocode"),
        polygons=tuple(tuple[Point, ...](zip(numbers[::2], numbers[1::2], strict=True)) for numbers in polygons),
        circles=tuple(((one[0], one[1]), one[2]) for one in circles),
        has_bad_shape=len(polygons) + len(circles) < len(_texts(area, "polygon") + _texts(area, "circle")),
    )


def _shapes(area: Element, name: str) -> Iterator[list[float]]:
    for text in _texts(area, name):
        try:
            numbers = [float(word) for word in re.split(r"[\s,]+", text)]
        except ValueError:
            continue
        if all(map(math.isfinite, numbers)):
            yield numbers
