"""Finding the tokens by which a reply or a bounce names the mail that it is about."""

import re

MOST_TOKENS = 5

# The incident, the message's number and a signature. It has no hyphen, at which mail programs would break a line.
TOKEN = re.compile(r"([0-9a-f]{12})n([0-9]{1,9})x([0-9a-f]{12})", re.IGNORECASE)


def tokens_in(*texts: str) -> tuple[str, ...]:
    found = (match[0].lower() for text in texts for match in TOKEN.finditer(text))
    return tuple(dict.fromkeys(found))[:MOST_TOKENS]
