"""An HTML mail as plain text, with its quotes marked by `>` and its signature by `-- `, as plain mails have them."""

import re
from html.parser import HTMLParser

_BLOCKS = frozenset({"p", "div", "br", "tr", "li", "hr", "blockquote", "table", "pre", "h1", "h2", "h3"})
_UNSEEN = frozenset({"style", "script", "title", "s", "strike", "del"})
_QUOTES = frozenset({"gmail_attr", "moz-cite-prefix", "yahoo_quoted", "protonmail_quote"})
_SIGNATURES = frozenset({"gmail_signature", "moz-signature"})


def text_of_html(html: str) -> str:
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return "\n".join(line.strip() for line in reader.lines)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines = [""]
        self._open: list[tuple[str, bool, bool]] = [("", False, False)]  # tag, is quoted, is unseen

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        classes = set((dict(attrs).get("class") or "").split())
        if tag == "br" or (tag in _BLOCKS and self.lines[-1].strip()):
            self.lines.append("")
        _, is_quoted, is_unseen = self._open[-1]
        if classes & _SIGNATURES and not is_quoted:
            self.lines += ["--", ""]
        if tag not in ("br", "hr") and (tag in _BLOCKS or tag in _UNSEEN):
            is_quoted = is_quoted or tag == "blockquote" or bool(classes & _QUOTES)
            self._open.append((tag, is_quoted, is_unseen or tag in _UNSEEN))

    def handle_endtag(self, tag: str) -> None:
        if tag in _BLOCKS and self.lines[-1].strip():
            self.lines.append("")
        for depth in range(len(self._open) - 1, max(len(self._open) - 20, 0), -1):
            if self._open[depth][0] == tag:
                del self._open[depth:]
                break

    def handle_data(self, data: str) -> None:
        tag, is_quoted, is_unseen = self._open[-1]
        for number, piece in enumerate(() if is_unseen else data.split("\n") if tag == "pre" else (data,)):
            if number:
                self.lines.append("")
            if is_quoted and piece.strip() and not self.lines[-1].strip():
                self.lines[-1] = "> "
            self.lines[-1] += re.sub(r"\s+", " ", piece)
