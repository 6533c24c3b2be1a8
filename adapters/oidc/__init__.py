"""Single sign-on by OpenID Connect. Only `client` needs the `oidc` extra."""
