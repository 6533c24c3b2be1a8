"""The codes of an authenticator app (RFC 6238), and the recovery codes that stand in for them."""

import base64
import hmac
import re

import pyotp

STEP = 30  # seconds
CLOCK_ERROR = 26 * 3600  # covers a clock that is set to the wrong zone or day
RECOVERY_CODES = 8

SECRET = r"^[A-Z2-7]{32}$"


def new_secret() -> str:
    return pyotp.random_base32()


def address_for_app(secret: str, name: str, site: str) -> str:
    return pyotp.TOTP(secret).provisioning_uri(f"{name}@{site}".replace(":", " "), issuer_name="Tocsin")


def tidied(typed: str) -> str:
    return re.sub(r"[^a-z0-9]", "", typed[:100].lower())


def steps_shown(secret: str, code: str, earlier: str, now: float) -> tuple[int, ...]:
    """The time steps that the codes belong to, or none. This can take a tenth of a second.

    One code must be of the present step or a neighbour. Two in a row may be far off, so a wrong clock locks nobody out.
    """
    codes, present, far = pyotp.HOTP(secret), int(now // STEP), CLOCK_ERROR // STEP

    def is_at(step: int, typed: str) -> bool:
        return step >= 0 and hmac.compare_digest(codes.at(step), typed)

    for step in range(present - 1, present + 2):
        if is_at(step, code):
            return (step,)
    for step in range(present - far, present + far) if earlier else ():
        if is_at(step, code):
            for before in (step - 1, step - 2):
                if is_at(before, earlier):
                    return before, step
    return ()


def recovery_codes(secret: str) -> list[str]:
    """Derived from the secret, so that only their use needs storing."""
    seals = (hmac.digest(secret.encode(), b"recovery %d" % number, "sha256") for number in range(RECOVERY_CODES))
    return ["-".join(re.findall("....", base64.b32encode(seal[:10]).decode().lower())) for seal in seals]


def recovery_number(secret: str, code: str) -> int | None:
    matches = (hmac.compare_digest(tidied(one), code) for one in recovery_codes(secret))
    return next((number for number, is_it in enumerate(matches) if is_it), None)
