"""A notice as a radio's short data message: an SMS without its link, since a radio opens none."""

from channels.media.sms import word_sms
from channels.wording.worded_message import WordedMessage
from policies.exchange.notice import Notice
from policies.plan.schema import Plan


def compose(plan: Plan, notice: Notice, _sample_link: str) -> WordedMessage:
    return WordedMessage(notice.kind, word_sms(plan, notice, media=("radio", "sms")), notice)
