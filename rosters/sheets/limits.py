"""How large a roster file may be."""

from config.refusals import TooLarge

MAX_BYTES = 20 * 1024 * 1024
MAX_ROWS = 200_000
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_CELLS = 10_000_000
HEADER_WITHIN_ROWS = 50


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise TooLarge(f"The roster has more than {MAX_ROWS:,} rows, which is the limit")
