"""Finds the module that words each channel of the table. A channel without one stops the daemon from starting."""

from collections.abc import Callable
from importlib import import_module

from channels.wording.worded_message import WordedMessage
from config.channels import PERSONAL_CHANNELS
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

# A module's `compose(plan, notice, sample_link)`. The sample is as long as the longest link, for media with a limit.
Compose = Callable[[Plan, Notice, str], WordedMessage]

COMPOSE: dict[str, Compose] = {
    channel: import_module(f"channels.media.{channel}").compose for channel in PERSONAL_CHANNELS
}
