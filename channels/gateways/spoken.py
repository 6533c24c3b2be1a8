"""The words that a loudspeaker says, in the plan's language."""

import re
from contextlib import suppress
from typing import cast

from babel import Locale, UnknownLocaleError
from babel.units import format_unit

from channels.media.voice import word_aloud, word_announcement
from config.languages import pack_of
from policies.exchange.notice import Notice, NoticeKind
from policies.plan.schema import Order
from policies.state.incident import Incident
from policies.state.message import Message


def spoken_alert(incident: Incident, message: Message, order: Order | None, order_text: str, go_to: str) -> str:
    """It names no role, so that a bell can say it once for several."""
    overview = incident.overview
    is_release = message.kind == "stand_down" and incident.active
    notice = Notice(
        kind="release" if is_release else cast(NoticeKind, message.kind),
        language=incident.plan.language,
        ref=overview.ref,
        drill=overview.drill,
        situation=overview.situation,
        order=order or "inform",
        order_text=order_text,
        go_to=go_to,
        note=message.note,
    )
    return word_announcement(incident.plan, notice)


def spoken_bell(incident: Incident, words: str, minutes: int) -> str:
    """A voice reads "5 min" as it is written, so the unit is spelled out."""
    language = incident.plan.language
    with suppress(ValueError, UnknownLocaleError):
        in_full = format_unit(minutes, "duration-minute", locale=Locale.parse(pack_of(language).locale, sep="-"))
        words = re.sub(rf"\b{minutes} m[ií]n\.?$", in_full, words, flags=re.IGNORECASE)
    return word_aloud(words, language, incident.overview.drill)
