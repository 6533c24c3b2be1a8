import pytest
from pydantic import ValidationError

from adapters.sip import digest
from adapters.sip.dialling import caller_in, dialled
from adapters.sip.settings import SipSettings

HOME, ABROAD = "+46701740621", "+3545550100"


def settings(**given):
    return SipSettings(**{"server": "127.0.0.1", "username": 201, "from_number": "+46 70 174 06 97"} | given)


@pytest.mark.parametrize(
    ("given", "home", "abroad"),
    [
        ({}, HOME, ABROAD),
        ({"number_format": "no_plus", "dial_prefix": "00"}, "0046701740621", "003545550100"),
        ({"number_format": "national"}, "0701740621", "003545550100"),
        ({"number_format": "national", "dial_prefix": "0"}, "00701740621", "0003545550100"),
    ],
)
def test_a_number_is_dialled_and_recognised_in_the_sites_form(given, home, abroad):
    sip = settings(**given)
    for number, digits in ((HOME, home), (ABROAD, abroad)):
        assert dialled(number, sip) == digits
        assert caller_in(f"sip:{digits}@pbx;user=phone", sip) == caller_in(f"sip:{number}@pbx", sip) == number
    assert caller_in("sip:anonymous@anonymous.invalid", sip) == "anonymous"


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"server": "sip:pbx.example.org"}, "host and port"),
        ({"listen": "localhost:5060"}, "IP address"),
        ({"username": "tocsin@pbx"}, "name alone"),
        ({"password": 'a"b'}, "double quote"),
        ({"dial_prefix": "9"}, "cannot go before a +"),
        ({"number_format": "national", "from_number": "201"}, "country code"),
    ],
)
def test_a_bad_setting_names_its_cause(given, words):
    with pytest.raises(ValidationError, match=words):
        settings(**given)


def test_a_challenge_with_no_qop_gets_the_answer_of_rfc_2069():
    head = 'SIP/2.0 407 No\r\nProxy-Authenticate: Digest realm="testrealm@host.com",\r\n'
    head += ' nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"'
    header = digest.answer(head, "GET", "/dir/index.html", "Mufasa", "CircleOfLife")
    assert header.startswith("Proxy-Authorization: Digest")
    assert 'response="1949323746fe6a43ef61f9606e7febea"' in header  # as corrected in its errata
