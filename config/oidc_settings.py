"""The settings for single sign-on by OpenID Connect."""

import json
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator
from pydantic_settings import NoDecode

from config.hosts import is_local
from config.sections import Section, web_address

Role = Literal["viewer", "coordinator", "operator", "admin"]


class OidcSettings(Section):
    issuer: str
    client_id: str = Field(min_length=1)
    client_secret: SecretStr
    roles: Annotated[dict[str, Role], NoDecode] = Field(min_length=1)  # by group
    groups_claim: str = Field("groups", min_length=1)
    scopes: str = "openid profile email"
    ca_file: Path | None = None

    def roles_of(self, groups: Iterable[str]) -> set[Role]:
        """Case is ignored, since a group named in a variable's name loses it."""
        held = {group.casefold() for group in groups}
        return {role for group, role in self.roles.items() if group.casefold() in held}

    @field_validator("issuer")
    @classmethod
    def _safe_address(cls, issuer: str) -> str:
        if not is_protected(web_address(issuer)):
            raise ValueError("must begin with https://, unless the provider is on this machine")
        return web_address(issuer)

    @field_validator("roles", mode="before")
    @classmethod
    def _table_in_text(cls, roles: object) -> object:
        try:
            return json.loads(roles) if isinstance(roles, str) else roles
        except ValueError:
            raise ValueError('must give each group its role, as in {"duty-officers": "operator"}') from None

    @field_validator("scopes", mode="before")
    @classmethod
    def _with_openid(cls, scopes: object) -> object:
        names = scopes.replace(",", " ").split() if isinstance(scopes, str) else scopes
        return " ".join(dict.fromkeys(["openid", *map(str, names)])) if isinstance(names, list) else scopes

    @model_validator(mode="after")
    def _installed(self) -> Self:
        if not all(map(find_spec, ("authlib", "httpx2", "joserfc"))):
            raise ValueError("needs a package that is not installed. Run: pip install 'tocsin[oidc]'")
        return self


def is_protected(url: str) -> bool:
    return url.lower().startswith("https://") or is_local(url)
