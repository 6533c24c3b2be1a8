"""How large a roster file may be."""

from config.refusals import TooLarge
from config.sentences import sentence

MAX_BYTES = 20 * 1024 * 1024
MAX_ROWS = 200_000
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_CELLS = 10_000_000
HEADER_WITHIN_ROWS = 50


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise TooLarge(sentence("The roster has more than {limit} rows, which is the limit", limit=f"{MAX_ROWS:,}"))
