"""Two-step sign-in for local users: turning it on and off, and taking each code only once."""

from collections.abc import Sequence

from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.access.users import CodeUse, User, change_details
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit

FREE_TRIES = 5
FIRST_WAIT, LONGEST_WAIT = 30, 600  # seconds
STEPS_KEPT = 200


async def turn_on(tx: Transaction, user: User, secret: str, steps: Sequence[int], now: float) -> None:
    if user.details.totp_secret:
        raise Conflict(sentence("Two-step sign-in is on already. Turn it off first"))
    await change_details(tx, user, totp_secret=secret, code_use=CodeUse(tuple(steps)))
    await audit(tx, now, user.name, "user", sentence("Turned on two-step sign-in for {name}", name=user.name))


async def turn_off(tx: Transaction, user: User, now: float, actor: str) -> None:
    if user.details.totp_secret:
        await change_details(tx, user, totp_secret=None, code_use=CodeUse())
        await audit(tx, now, actor, "user", sentence("Turned off two-step sign-in for {name}", name=user.name))


def must_wait(user: User, now: float) -> bool:
    """The wait is counted both ways from the last wrong code, so a clock that is set back does not prolong it much."""
    use = user.details.code_use
    excess = min(use.failures - FREE_TRIES, 10)
    return excess >= 0 and abs(now - use.failed_at) < min(FIRST_WAIT << excess, LONGEST_WAIT)


async def spend_steps(tx: Transaction, user: User, steps: Sequence[int], now: float) -> bool:
    """Takes the app's codes for these time steps, or counts a failure if there are none or one has been used."""
    use = user.details.code_use
    is_fresh = bool(steps) and set(steps).isdisjoint(use.steps)
    if is_fresh:
        use = CodeUse((*use.steps, *steps)[-STEPS_KEPT:], use.recovery_codes)
    else:
        use = CodeUse(use.steps, use.recovery_codes, use.failures + 1, now)
    await change_details(tx, user, code_use=use)
    if use.failures == FREE_TRIES:
        said = sentence("The password of {name} was given with {count} wrong codes", name=user.name, count=FREE_TRIES)
        await audit(tx, now, user.name, "user", said)
    return is_fresh


async def spend_recovery_code(tx: Transaction, user: User, number: int, now: float) -> bool:
    use = user.details.code_use
    if number in use.recovery_codes:
        return False
    await change_details(tx, user, code_use=CodeUse(use.steps, (*use.recovery_codes, number)))
    await audit(tx, now, user.name, "user", sentence("{name} signed in with a recovery code", name=user.name))
    return True
