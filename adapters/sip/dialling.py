"""Phone numbers in the form that the site's PBX wants and gives."""

import re
from urllib.parse import quote, unquote

import phonenumbers

from adapters.sip.settings import SipSettings


def dialled(number: str, settings: SipSettings) -> str:
    """What to dial to reach an E.164 number."""
    if settings.number_format == "national":
        written = phonenumbers.format_out_of_country_calling_number(phonenumbers.parse(number), _home(settings))
        number = re.sub(r"[^0-9+]", "", written)
    elif settings.number_format == "no_plus":
        number = number.removeprefix("+")
    return (settings.dial_prefix or "") + number


def uri_of(digits: str, settings: SipSettings) -> str:
    return f"sip:{quote(digits, safe='+*')}@{settings.server};transport={settings.transport}"


def caller_in(uri: str, settings: SipSettings) -> str:
    """The caller's number: in E.164 if it is in the form that the site dials, or else as it was given."""
    found = re.search(r"(?:sips?|tel):([^@;>]*)", uri)
    given = unquote(found[1]) if found else ""
    if settings.number_format == "international" or not re.fullmatch(r"[0-9*#]+", given):
        return given
    # A PBX may or may not put the prefix before a caller's number.
    for digits in (given.removeprefix(settings.dial_prefix or ""), given):
        try:
            is_national = settings.number_format == "national"
            number = phonenumbers.parse(digits, _home(settings)) if is_national else phonenumbers.parse(f"+{digits}")
        except phonenumbers.NumberParseException:
            continue
        if phonenumbers.is_valid_number(number):
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    return given


def _home(settings: SipSettings) -> str:
    ours = settings.from_number or ""
    regions = (phonenumbers.region_code_for_country_code(int(ours[1:end])) for end in (2, 3, 4))
    return next((region for region in regions if region != phonenumbers.UNKNOWN_REGION), phonenumbers.UNKNOWN_REGION)
