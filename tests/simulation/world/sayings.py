"""What people write in their own words, by what they mean and how surely the manual says that it can be read."""

from typing import NamedTuple


class Saying(NamedTuple):
    meaning: str
    manner: str
    texts: tuple[str, ...]
    minutes: int | None = None


YES = Saying("coming", "plain", ("1", "yes", "Ja", "On my way"))
NO = Saying("declined", "plain", ("2", "no", "Nej", "can't come"))
REASONED_NO = Saying("declined", "reasoned", ("no, free from 16:00", "Kan inte, är sjuk"))
WITHDRAWAL = Saying("declined", "unclear", ("Sorry, car won't start", "Sorry meant 2", "Leider doch nicht"))
NEAR_YES = Saying("near_yes", "unclear", ("Yes - Tenerife", "Ja, från Teneriffa"))
QUESTION = Saying("question", "unclear", ("Which gate?", "Vilken grind?", "Wo ist das?"))
RECEIPT = Saying("receipt", "unclear", ("thanks", "tack", "noted", "Will reply in 5 min"))
OK = Saying("nod", "unclear", ("ok", "👍"))
TIME = Saying("nod", "unclear", ("15 min",), minutes=15)
REPORT = Saying("report", "unclear", ("no casualties here", "Two pumps running", "Vi står vid kajen"))
HELP = Saying("need_help", "plain", ("9", "HELP", "Mayday", "Hjälp!", "need help, I am injured"))
AUTOMATIC = Saying("automatic", "machine", ("Auto-reply: out of office", "I'm driving with Do Not Disturb turned on"))
# Machines that no word list knows.
GIBBERISH = Saying("gibberish", "machine", ("Your message could not be handled by this gadget", "Gateway 44 queue A"))

WHEN_ASKED = [YES, YES, NO, REASONED_NO, NEAR_YES, QUESTION, RECEIPT, OK, OK, TIME]
WITHDRAWALS = [NO, REASONED_NO, WITHDRAWAL, WITHDRAWAL]
CHATTER = [YES, NEAR_YES, QUESTION, QUESTION, RECEIPT, OK, TIME]
