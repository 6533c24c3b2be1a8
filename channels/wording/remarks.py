"""The lines of a notice about its reader's own position, and about the alarms that they are woken for."""

from itertools import groupby

from channels.wording.dictation import spelled_ref
from channels.wording.orders import sharer_lines
from channels.wording.phrasebook import phrase, phrase_for
from channels.wording.shortening import clip
from policies.exchange.notice import Notice

MOST_OF_A_KIND = 5
LONGEST_SUBJECT = 160
# These come last, so that the order follows them directly.
_ABOUT_THE_ORDER = (
    "for_holder",
    "order_raised",
    "order_lowered",
    "order_ended",
    "relief",
    "relief_now",
    "place_follows",
)


def remark_lines(notice: Notice, *, spoken: bool = False) -> tuple[str, ...]:
    lines = sharer_lines(notice)
    ranks = {kind: rank for rank, kind in enumerate(_ABOUT_THE_ORDER)}
    for remark in sorted(notice.remarks, key=lambda remark: ranks.get(remark.kind, -1)):
        ref = spelled_ref(remark.ref, notice.language) if spoken else remark.ref
        if remark.mode:
            ref = phrase(notice.language, f"remark.{remark.mode}", ref=ref)
        line = phrase_for(
            remark.order or notice.order, notice.language, f"remark.{remark.kind}", about=remark.about, ref=ref
        )
        line = line if ref in line else f"{ref} {remark.place}".strip() + f": {line}"
        if remark.kind == "only_for":  # it applies to all the others
            lines.insert(0, line)
        else:
            lines.append(f"{remark.holders}: {line}" if remark.holders else line)
    return tuple(lines)


def alarm_lines(notice: Notice) -> list[str]:
    """Returns one line for each kind of alarm."""
    lines, most = [], len(notice.alarms) if notice.kind == "readiness" else MOST_OF_A_KIND
    for kind, alarms in groupby(notice.alarms, key=lambda alarm: alarm.kind):
        subjects = list(dict.fromkeys(clip(alarm.about, LONGEST_SUBJECT) for alarm in alarms if alarm.about))
        unlisted = len(subjects[most:])
        listed = "; ".join(subjects[:most]) + (f" +{unlisted}" if unlisted else "")
        lines.append(": ".join(filter(None, (phrase(notice.language, f"alarm.{kind}"), listed))))
    return lines
