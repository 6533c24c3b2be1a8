"""Atom and RSS feeds, whose entries hold an alert or link to one."""

import hashlib
from xml.etree.ElementTree import Element, tostring

from msgspec import Struct

from adapters.cap.reading import document_of, is_alert, parse, read_document
from config.refusals import Invalid
from config.sentences import Words, sentence
from policies.cap.alert import Document

MAX_ENTRIES = 1000


class Entry(Struct, frozen=True):
    version: str  # changes whenever its alert may have
    held: Document | None = None
    link: str | None = None
    flaw: Words | None = None


def read_alert_or_feed(content: bytes) -> Document | list[Entry]:
    root = parse(content)
    if _name(root) not in ("feed", "rss", "RDF", "entry"):
        return document_of(root, content)
    entries = [one for one in root.iter() if _name(one) in ("entry", "item")]
    if len(entries) > MAX_ENTRIES:
        raise Invalid(
            "feed",
            sentence(
                "The feed has {count} entries; the limit is {limit}",
                count=f"{len(entries):,}",
                limit=f"{MAX_ENTRIES:,}",
            ),
        )
    of_feed = hashlib.sha256(content).hexdigest()
    return [_entry(one, of_feed) for one in entries]


def _entry(entry: Element, of_feed: str) -> Entry:
    """An entry with no date cannot show that its alert has changed, so it is read again whenever the feed changes."""
    is_dated = any(_name(child) in ("updated", "pubDate", "date") for child in entry)
    version, link = of_feed, _link(entry)
    try:
        version = hashlib.sha256(tostring(entry)).hexdigest() + ("" if is_dated else of_feed)
        if held := _held(entry):
            return Entry(version, held)
    except Invalid as error:
        return Entry(version, link=link, flaw=error.words)
    except RecursionError:
        return Entry(version, flaw=sentence("Its XML is nested too deeply"))
    return Entry(version, link=link, flaw=None if link else sentence("It neither holds an alert nor links to one"))


def _held(entry: Element) -> Document | None:
    if (alert := next(filter(is_alert, entry.iter()), None)) is not None:
        return document_of(alert, tostring(alert, "utf-8"))
    for text in ((child.text or "").strip() for child in entry):
        if text.startswith("<") and "urn:oasis:names:tc:emergency:cap:" in text:  # escaped, or in CDATA
            return read_document((text.partition("?>")[2] if text.startswith("<?xml") else text).encode())
    return None


def _link(entry: Element) -> str | None:
    """An entry often links to a web page as well, so the link that looks most like CAP is taken."""
    links = []
    for child in (one for one in entry if _name(one) in ("link", "enclosure", "content", "cap")):
        text = child.text if _name(child) != "content" else None
        if address := (child.get("href") or child.get("url") or child.get("src") or text or "").strip():
            kind, path = child.get("type", ""), address.partition("?")[0].lower()
            is_cap, is_xml = "cap" in kind or _name(child) == "cap", "xml" in kind or path.endswith((".xml", ".cap"))
            links.append(((is_cap, is_xml, not kind, child.get("rel", "alternate") == "alternate"), address))
    return max(links, key=lambda one: one[0])[1] if links else None


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
