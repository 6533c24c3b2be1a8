"""Names for the things that people carry and may share: phones, radios and pagers.

A phone is named by its number on every channel. Any other handset is named by its channel and address, as in
`radio:2741001`, since the same digits may be one person's radio, another's pager and a third's phone number.
"""

from config.channels import CHANNELS, PHONE_TEXT, SHARED_CHANNELS, Channel

OTHER_THAN_PHONES = tuple(one for one in SHARED_CHANNELS if CHANNELS[one].roster_field not in ("mobiles", "phones"))


def handset_of(channel: Channel, address: str) -> str:
    """An address that is no handset's, such as a mailbox, is returned as it is."""
    return f"{channel}:{address}" if channel in OTHER_THAN_PHONES else address


def text_route(handset: str) -> tuple[Channel, str]:
    """Returns the channel and the address that take a text to a handset."""
    channel, colon, address = handset.partition(":")
    return (channel, address) if colon and channel in OTHER_THAN_PHONES else (PHONE_TEXT, handset)


def in_words(handset: str) -> str:
    """A phone's number, or such as `radio 2741001`."""
    return handset.replace(":", " ", 1)
