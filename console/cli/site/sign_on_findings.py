"""What `tocsin doctor` finds about single sign-on. A call-out does not need it, so nothing here is a failure."""

from collections.abc import Iterator

from msgspec import Struct

from adapters.oidc.exchange import SignOnFailed
from config.oidc_settings import OidcSettings
from dispatcher.access.users import User


class ProbedSignOn(Struct):
    trouble: str | None
    has_local_operator: bool


async def probe_sign_on(settings: OidcSettings, users: list[User]) -> ProbedSignOn:
    from adapters.oidc.client import OidcClient  # it needs the extra

    has_local_operator = any(user.password_hash and user.caller.may("operator") for user in users)
    try:
        await OidcClient(settings).probe()
    except SignOnFailed as failure:
        return ProbedSignOn(str(failure), has_local_operator)
    return ProbedSignOn(None, has_local_operator)


def sign_on_findings(probed: ProbedSignOn) -> Iterator[tuple[str, str]]:
    yield "warning" if probed.trouble else "ok", f"Single sign-on: {probed.trouble or 'the provider answers'}"
    if not probed.has_local_operator:
        yield (
            "warning",
            "No operator or administrator has a local password, so nobody could sign in to call out while the "
            "provider is down; see `tocsin user add`",
        )
