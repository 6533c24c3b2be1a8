"""Diagnostic logs: one JSON object a line on standard error, with no secret or full phone number in it."""

import logging
import re
import sys
from collections.abc import Mapping

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

MASK = "***"
_SECRET_NAME = r"(?:token|password|passwd|secret|signature|authorization|cookie|api[_-]?key)"
_SECRET_KEY = re.compile(_SECRET_NAME + "$", re.IGNORECASE)
_MASKS = [
    (re.compile(r"(://[^\s:/@]*:)[^\s/]*@"), rf"\1{MASK}@"),
    (re.compile(r"(/a/|%2Fa%2F)[\w.~=-]+", re.IGNORECASE), rf"\1{MASK}"),
    (re.compile(r"\b(Bearer|Basic) +[\w.~+/=-]{6,}", re.IGNORECASE), rf"\1 {MASK}"),
    (re.compile(rf"""({_SECRET_NAME}["']?(?:=|: ?| = ))("[^"]*"|'[^']*'|[^\s&,;]+)""", re.IGNORECASE), rf"\1{MASK}"),
    # International numbers however spaced, and bare runs of digits. Dates, decimals and ids are left readable.
    (re.compile(r"(\+|%2B)(?:[0-9][ ().-]{0,2}){5,14}([0-9][ -]?[0-9])", re.IGNORECASE), rf"\1{MASK}\2"),
    (re.compile(r"(?<![\w.-])[0-9]{5,13}([0-9]{2})(?![\w-]|\.[0-9])"), rf"{MASK}\1"),
]


def masked(text: str) -> str:
    """The text without secrets, responders' links, or more than the last two digits of a phone number."""
    for pattern, replacement in _MASKS:
        text = pattern.sub(replacement, text)
    return text


def _masked_value(value: object) -> object:
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, Mapping):
        return {masked(str(k)): MASK if _SECRET_KEY.search(str(k)) else _masked_value(v) for k, v in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [_masked_value(item) for item in value]
    return masked(value if isinstance(value, str) else repr(value))


def _mask(_logger: WrappedLogger, _method: str, event: EventDict) -> EventDict:
    return {key: MASK if _SECRET_KEY.search(key) else _masked_value(value) for key, value in event.items()}


def configure_logs(level: str = "info") -> None:
    """Send structlog's events, the standard library's and warnings through the same mask to standard error."""
    context: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.stdlib.add_logger_name,
        structlog.processors.TimeStamper(fmt="iso", utc=True),
        structlog.processors.format_exc_info,  # as plain text, which has no local variables
    ]
    structlog.configure(
        processors=[structlog.stdlib.filter_by_level, *context, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
    )
    stream = logging.StreamHandler(sys.stderr)
    stream.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            foreign_pre_chain=context,
            processors=[
                structlog.stdlib.ProcessorFormatter.remove_processors_meta,
                _mask,
                structlog.processors.JSONRenderer(),
            ],
        )
    )
    logging.basicConfig(handlers=[stream], level=level.upper(), force=True)
    logging.captureWarnings(True)
