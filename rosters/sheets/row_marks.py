"""The rows of a workbook that are hidden or struck out, which calamine does not tell."""

import html
import re
import zipfile
from typing import IO

from config.sentences import Sentence, sentence

_HIDDEN = sentence("This row is hidden, but is imported. Delete it if the person should not be called")
_STRUCK = sentence("Text in this row is struck out, but is imported. Delete what no longer applies")

_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")
_ATTRIBUTE = re.compile(rb"""\s(?:\w+:)?(\w+)=["']([^"']*)""")
_STRING_NUMBER = re.compile(rb"<(?:\w+:)?v>(\d{1,9})<")


def row_marks(workbook: IO[bytes], sheet_name: str) -> dict[int, Sentence]:
    """What to say about each such row, by its number. The workbook's size must have been checked."""
    with zipfile.ZipFile(workbook) as archive:

        def part(name: str) -> bytes:
            if name not in archive.namelist():
                return b""
            with archive.open(name) as stream:
                return stream.read(archive.getinfo(name).file_size)

        sheet = part(_sheet_path(part("xl/workbook.xml"), part("xl/_rels/workbook.xml.rels"), sheet_name))
        styles, strings = _struck_styles(part("xl/styles.xml")), _struck(part("xl/sharedStrings.xml"), b"si")
    has_strikes = bool(styles or strings or _STRIKE.search(sheet))
    marks, number = {}, 0
    for row in _elements(sheet, b"row") if has_strikes or b"hidden=" in sheet else ():
        about = _attributes(row)
        number = int(about.get(b"r", number + 1))
        if has_strikes and any(_is_struck(cell, styles, strings) for cell in _elements(row, b"c")):
            marks[number] = _STRUCK
        elif about.get(b"hidden") in (b"1", b"true"):
            marks[number] = _HIDDEN
    return marks


def _sheet_path(workbook: bytes, relations: bytes, name: str) -> str:
    targets = {
        one.get(b"Id"): one.get(b"Target", b"") for one in map(_attributes, _elements(relations, b"Relationship"))
    }
    for sheet in map(_attributes, _elements(workbook, b"sheet")):
        if html.unescape(sheet.get(b"name", b"").decode(errors="replace")) == name:
            target = targets.get(sheet.get(b"id"), b"").decode(errors="replace")
            return target[1:] if target.startswith("/") else f"xl/{target}"
    return ""


def _struck_styles(styles: bytes) -> set[int]:
    fonts = _struck(_inside(styles, b"fonts"), b"font")
    formats = map(_attributes, _elements(_inside(styles, b"cellXfs"), b"xf"))
    return {number for number, one in enumerate(formats) if int(one.get(b"fontId", 0)) in fonts}


def _struck(xml: bytes, tag: bytes) -> set[int]:
    elements = _elements(xml, tag) if _STRIKE.search(xml) else []
    return {number for number, element in enumerate(elements) if _STRIKE.search(element)}


def _is_struck(cell: bytes, styles: set[int], strings: set[int]) -> bool:
    about = _attributes(cell)
    if about.get(b"t") == b"s" and (string := _STRING_NUMBER.search(cell)) and int(string[1]) in strings:
        return True
    is_filled = not cell.partition(b">")[0].endswith(b"/")
    return is_filled and (int(about.get(b"s", 0)) in styles or bool(_STRIKE.search(cell)))


def _elements(xml: bytes, tag: bytes) -> list[bytes]:
    """Each from its attributes to the start of the next. A parser would hold 200 MB of cells as objects."""
    return re.split(rb"<(?:\w+:)?%b(?=[\s/>])" % tag, xml)[1:]


def _inside(xml: bytes, tag: bytes) -> bytes:
    return re.split(rb"</(?:\w+:)?%b>" % tag, b"".join(_elements(xml, tag)[:1]))[0]


def _attributes(element: bytes) -> dict[bytes, bytes]:
    return dict(_ATTRIBUTE.findall(element.partition(b">")[0]))
