"""Phone numbers as people and carriers write them."""

import re

import phonenumbers

_E164 = re.compile(r"\+[1-9][0-9]{6,14}")


def sender_number(sender: str, region: str | None) -> str:
    """A carrier's idea of who sent a text, in E.164. What is no number, such as a sender's name, is kept as it is."""
    if _E164.fullmatch(sender):
        return sender
    digits = re.sub(r"[\s().-]", "", sender)
    # Carriers often drop the plus, or write it as 00.
    for spelling in (digits, "+" + digits.removeprefix("00")):
        try:
            number = phonenumbers.parse(spelling, region)
        except phonenumbers.NumberParseException:
            continue
        if phonenumbers.is_valid_number(number):
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    return sender
