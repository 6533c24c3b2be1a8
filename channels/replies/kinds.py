"""The kinds of meaning that a word or phrase in a reply can have."""

from enum import StrEnum, auto


class Kind(StrEnum):
    """These are the keys of a language's `[phrases]`. A phrase listed under two has the later, more cautious one."""

    # Grammar
    LINK = auto()  # "to", "be", "the"
    SELF = auto()  # "I"
    BE = auto()  # "I am"
    THING = auto()  # "it", "that is"
    WHERE = auto()  # "at"
    MODAL = auto()  # "can", "going to": a yes with a verb or a place
    PLEDGE = auto()  # "I will": the same, and a yes alone
    VERB = auto()  # "come", "make it"
    # Yeses
    ARRIVED = auto()
    COMING = auto()
    LEAVING = auto()  # from home it is a yes, from the scene a withdrawal
    FREE = auto()  # "available": a yes, but a time after it is no ETA
    YES = auto()
    SURE = auto()  # "definitely": a yes alone, and as good in a no
    ARRIVING = auto()  # "ETA": coming, but only with a time
    ASSENT = auto()
    AGREED = auto()  # "correct": assent, and a no when negated
    ALL_WELL = auto()
    ACKNOWLEDGE = auto()
    # Words that change no answer
    SIGN_OFF = auto()
    FILLER = auto()
    STRESS = auto()  # "really"
    NOW = auto()
    SOON = auto()  # whoever is there "soon" has not arrived
    DETAIL = auto()  # "by car": only those who come say it
    THANKS = auto()
    UNTROUBLED = auto()  # "no problem"
    RECEIPT = auto()
    PROGRESS = auto()  # "not there yet": no answer, and no misgiving if it is all that the clause says
    # Other answers
    LIMITED = auto()
    DECLINED = auto()
    NO = auto()  # the English word, which also begins "no signal"
    WITHDRAWN = auto()  # a no that holds even from someone on scene
    ABSENT = auto()  # "off sick": a no, unless anything speaks against it
    HELP = auto()  # the bare word, which may be a call or an offer
    CRY = auto()  # "112": a call only in a clause of its own
    INJURY = auto()  # "hurt": a call, unless it comes with a no, an apology or an absence
    MISHAP = auto()  # "crashed": a call, unless it comes with a no
    PERIL = auto()  # "trapped": a call even then
    NEED_HELP = auto()
    STOCK = auto()  # "out of office": a machine's, unless it comes with an answer
    AUTOMATIC = auto()
    # Words that spoil a yes
    QUESTION = auto()
    NEGATABLE = auto()  # "interested": a no when negated, and otherwise nothing
    TOPIC = auto()  # "kids": may be a reason, or part of a signature
    EXCUSE = auto()
    APOLOGY = auto()
    REGRET = auto()  # "unfortunately": an apology, and a no alone
    TODAY = auto()
    FROM = auto()
    UNTIL = auto()
    LATER = auto()
    CONTRAST = auto()
    LIKELY = auto()  # "probably", "think": a no may be hedged so
    DOUBT = auto()
    UNABLE = auto()  # a negation and a modal in one word
    NEGATION = auto()
    TRAILING_NEGATION = auto()  # one that may follow its verb: "kommer ikke"
    CANCEL = auto()  # "oops": spoils a no as well
    # These are found in a text, and never listed.
    DURATION = auto()
    DISTANCE = auto()  # "50 min away", "give me 5": an ETA only after a yes
    CLOCK = auto()
    VAGUE_TIME = auto()  # it can be read two ways
    FAR_TIME = auto()  # it is past, or too far off
    NUMBER = auto()
    PLACE = auto()
    SIGNATURE = auto()
    ALIEN = auto()  # a quotation or a wrong ref: the text may be about something else
    PAUSE = auto()
    UNKNOWN = auto()


GLUE = frozenset({Kind.LINK, Kind.SELF, Kind.BE, Kind.THING})
COURTESY = frozenset({Kind.FILLER, Kind.STRESS, Kind.THANKS, Kind.SIGN_OFF, Kind.SIGNATURE, Kind.PAUSE})
HARMLESS = GLUE | COURTESY | {Kind.NOW}
SORRY = frozenset({Kind.APOLOGY, Kind.REGRET})
REASONS = frozenset({Kind.ABSENT, Kind.EXCUSE, Kind.TOPIC})
TROUBLES = frozenset({Kind.INJURY, Kind.MISHAP, Kind.PERIL})
NEGATIONS = frozenset({Kind.NEGATION, Kind.TRAILING_NEGATION, Kind.UNABLE})
NOES = frozenset({Kind.DECLINED, Kind.NO, Kind.WITHDRAWN})
YESES = frozenset({Kind.YES, Kind.COMING, Kind.LEAVING, Kind.ARRIVED})
ETAS = frozenset({Kind.DURATION, Kind.DISTANCE, Kind.CLOCK})
TIMES = ETAS | {Kind.VAGUE_TIME, Kind.FAR_TIME}
ANSWERS = YESES | NOES | {Kind.LIMITED, Kind.ALL_WELL, Kind.ACKNOWLEDGE, Kind.NEED_HELP}
DOUBTS = frozenset({Kind.DOUBT, Kind.LIKELY, Kind.CANCEL, Kind.CONTRAST, Kind.LIMITED, Kind.LATER, Kind.UNTIL})
MISGIVINGS = NEGATIONS | NOES | SORRY | REASONS | DOUBTS | {Kind.FAR_TIME}
