"""Passwords, hashed with Argon2id on threads of their own, so that signing in never holds up a call-out."""

import asyncio
import unicodedata
from concurrent.futures import ThreadPoolExecutor

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from config.refusals import Invalid
from config.sentences import sentence

SHORTEST, LONGEST = 12, 1000

# RFC 9106's choice for little memory, 64 MiB a hash, but on one core.
HASHER = PasswordHasher(time_cost=3, memory_cost=64 * 1024, parallelism=1)
_THREADS = ThreadPoolExecutor(2, thread_name_prefix="argon2")


async def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise Invalid(
            "password",
            sentence("A password must have {least} to {most} characters", least=SHORTEST, most=f"{LONGEST:,}"),
        )
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in password):
        raise Invalid("password", sentence("A password must be one line of UTF-8 text, without control characters"))
    return await asyncio.get_running_loop().run_in_executor(_THREADS, HASHER.hash, _as_bytes(password))


async def password_matches(stored: str | None, password: str) -> bool:
    return await asyncio.get_running_loop().run_in_executor(_THREADS, _matches, stored, _as_bytes(password))


def _matches(stored: str | None, password: bytes) -> bool:
    if stored is None:
        HASHER.hash(password)  # so that the time taken does not tell which names exist
        return False
    try:
        return HASHER.verify(stored, password)
    except (VerificationError, InvalidHashError):
        return False


def _as_bytes(password: str) -> bytes:
    """Normalises the password, because keyboards differ in how they encode an accented letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
