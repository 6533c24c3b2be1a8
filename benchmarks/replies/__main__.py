"""`python -m benchmarks.replies [--wrong]`. Each text is read as a first reply, from a sender whose name is unknown."""

import csv
import sys
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

from channels.replies.reading import read_reply

SENT_AT = datetime(2027, 1, 15, 14, 0, tzinfo=UTC)  # as the labels assume
SHORT = 3  # words
OUTCOMES = ("counts", "no", "limited", "help", "asked", "other")
_OUTCOME_OF = {
    "coming": "counts",
    "arrived": "counts",
    "assent": "counts",
    "declined": "no",
    "limited": "limited",
    "need_help": "help",
    "unclear": "asked",
}
_RIGHT = {"yes": "counts", "arrived": "counts", "no": "no", "limited": "limited", "help": "help", "other": "other"}

table: Counter[tuple[str, str]] = Counter()
short: Counter[bool] = Counter()
etas: Counter[bool] = Counter()
with (Path(__file__).parent / "held_out.tsv").open(encoding="utf-8", newline="") as file:
    for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
        text, meant = row["text"].replace("\\n", "\n"), row["meant"]
        reading = read_reply(text, sent_at=SENT_AT, language=row["language"])
        outcome = _OUTCOME_OF.get(reading.meaning, "other")
        table[meant, outcome] += 1
        if meant in ("yes", "no") and len(text.split()) <= SHORT:
            short[outcome == "asked"] += 1
        if row["eta_minutes"] and outcome == "counts":
            etas[reading.eta_minutes == int(row["eta_minutes"])] += 1
        if "--wrong" in sys.argv and outcome != _RIGHT[meant] and (meant, outcome) != ("other", "asked"):
            print(f"{meant:<8}{reading.meaning:<10}{row['text']}")

print(f"{'Meant':<8}", *(f"{outcome:>8}" for outcome in OUTCOMES))
for meant in _RIGHT:
    print(f"{meant:<8}", *(f"{table[meant, outcome]:>8}" for outcome in OUTCOMES))
print(f"Yeses and noes of up to {SHORT} words that are asked about: {short[True]} of {short.total()}")
print(f"ETAs that are right, of yeses that count and state one: {etas[True]} of {etas.total()}")
